import { assertEquals, assertThrows } from "@std/assert";
import { TriePackError } from "../../bitstream/mod.ts";
import { decodeTcv3, encodeTcv3, formatTcv3Text, parseTcv3Text } from "../../codecs/mod.ts";
import { fromHex, utf8 } from "../support/bytes.ts";
import { Random } from "../support/random.ts";
import { codeOf, samples, vectors } from "./support.ts";

for (const { name, input, file } of vectors("tcv3", ".tcv3")) {
  Deno.test(`TCV3 matches the original on ${name}`, () => {
    assertEquals(encodeTcv3(parseTcv3Text(input)), file);
    assertEquals(formatTcv3Text(decodeTcv3(file)), input);
  });
}

Deno.test("TCV3 round-trips, with and without escapes", () => {
  const random = new Random(4);
  const entries = [...samples(4)].map((data) => ({
    label: random.bytes(random.pick([0, 3, 255])),
    trits: Int8Array.from(data, (byte) => byte % 3 - 1),
  }));
  for (const some of [[], entries, ...entries.map((entry) => [entry])]) {
    assertEquals(decodeTcv3(encodeTcv3(some)), some);
  }
});

Deno.test("TCV3 text reads the same however it was saved", () => {
  const clean = "é\t+0-\n\t0\n";
  const utf16 = (littleEndian: boolean) =>
    Uint8Array.from([..."\ufeff" + clean].flatMap((letter) => {
      const pair = [letter.charCodeAt(0) >> 8, letter.charCodeAt(0) & 255];
      return littleEndian ? pair.reverse() : pair;
    }));
  const forms = ["\ufeff" + clean, "é\t+0-\r\n\t0\r\n", "é\t+0-\r\t0", "\né\t+0-\n\n\t0\n\n"];
  for (const form of [...forms, utf16(true), utf16(false)]) {
    assertEquals(formatTcv3Text(parseTcv3Text(form)), utf8(clean));
  }
});

Deno.test("TCV3 text keeps any label but one with a line break", () => {
  for (const label of [utf8("a\tb"), utf8("\ufeffa"), Uint8Array.of(0xff, 0xfe, 0)]) {
    const entries = [{ label, trits: Int8Array.of(1) }];
    assertEquals(parseTcv3Text(formatTcv3Text(entries)), entries);
  }
  assertThrows(() => formatTcv3Text([{ label: "a\nb", trits: [] }]), TriePackError, "line break");
});

Deno.test("a fault in TCV3 text names its line", () => {
  assertThrows(() => parseTcv3Text("a\t+\r\n\r\nb +"), TriePackError, "line 3 has no tab");
  assertThrows(() => parseTcv3Text("a\t+1"), TriePackError, "trit 2 of line 1");
});

for (
  const [hex, cause] of [
    ["81", "129 values"],
    ["01 f3 00000000", "243"],
    ["00 01000000 05000000 0200 00f3 00", "243"],
    ["01 79 01000000 05000000 0100 02 00", "above the escape"],
    ["01 79 01000000 05000000 0100 01 00", "ends with an escape"],
    ["01 79 01000000 05000000 0200 0000 00", "does not have 1 values"],
    ["01 79 01000000 06000000 0200 0179 00", "does not have 2 values"],
    ["01 79 01000000 ffffffff 0100 00 00", "does not have"],
    ["00 ffffffff", "cut off"],
  ]
) {
  Deno.test(`TCV3 file ${hex} is rejected: ${cause}`, () => {
    const file = fromHex("54435633" + hex.replaceAll(" ", ""));
    assertThrows(() => decodeTcv3(file), TriePackError, cause);
  });
}

Deno.test("TCV3 ignores fill trits and bytes after the last entry", () => {
  const file = fromHex("54435633" + "01f2" + "01000000" + "010000000100" + "0000" + "ffff");
  assertEquals(decodeTcv3(file)[0].trits, Int8Array.of(1));
});

Deno.test("TCV3 refuses what its fields cannot hold", () => {
  const entry = (label: number, trits: number) => ({
    label: new Uint8Array(label),
    trits: new Int8Array(trits),
  });
  const largest = entry(255, 0xffff * 5);
  assertEquals(decodeTcv3(encodeTcv3([largest])), [largest]);
  assertEquals(codeOf(() => encodeTcv3([entry(256, 0)])), "LIMIT");
  assertEquals(codeOf(() => encodeTcv3([entry(0, 0xffff * 5 + 1)])), "LIMIT");
  assertEquals(codeOf(() => encodeTcv3(Array(52).fill(largest))), "LIMIT");
  assertThrows(() => encodeTcv3([{ label: "", trits: [2] }]), RangeError);
});
