import { assertEquals, assertThrows } from "@std/assert";
import { BitWriter, TriePackError } from "../../bitstream/mod.ts";
import { decodeTreezip, encodeTreezip } from "../../codecs/mod.ts";
import { utf8 } from "../support/bytes.ts";
import { Random } from "../support/random.ts";
import { codeOf, samples, vectors } from "./support.ts";

/** A file whose body is given as fields of `[value, width]`. */
function forge(length: number, addressBits: number, body: number[][]) {
  const writer = new BitWriter({ order: "lsb" });
  writer.writeBytes(utf8("TREEZIP\x07"));
  writer.writeBigUint64(BigInt(length));
  writer.writeBytes(Uint8Array.of(1, 0, addressBits, 0, ...new Uint8Array(12)));
  for (const [value, width] of body) writer.writeBits(value, width);
  return writer.toBytes();
}

for (const { name, input, file } of vectors("treezip", ".tz")) {
  Deno.test(`TreeZip matches the original on ${name}`, () => {
    const historyBits = Number(/-p(\d+)$/.exec(name)?.[1] ?? 0);
    assertEquals(encodeTreezip(input, { historyBits }), file);
    assertEquals(decodeTreezip(file), input);
  });
}

Deno.test("TreeZip round-trips with any number of features", () => {
  const random = new Random(1);
  for (const data of samples(1)) {
    const addressBits = random.pick([undefined, 13, 40, 255]);
    const historyBits = random.pick([0, 1, 7, 16, 255]);
    assertEquals(decodeTreezip(encodeTreezip(data, { addressBits, historyBits })), data);
  }
});

Deno.test("TreeZip stores 4,096 bytes of the Thue-Morse sequence in 55", () => {
  const parity = (i: number): number => i === 0 ? 0 : i & 1 ^ parity(i >> 1);
  const data = new Uint8Array(4096).map((_, i) => parity(i) ? 0x69 : 0x96);
  assertEquals(encodeTreezip(data, { historyBits: 1 }).length, 55);
});

Deno.test("TreeZip reads position bit 32 as zero, and ignores what follows the tree", () => {
  const file = forge(2, 40, [[1, 1], [32, 6], [0, 1], [1, 1], [0, 1], [0xffff, 16]]);
  assertEquals(decodeTreezip(file), Uint8Array.of(0xff, 0xff));
});

Deno.test("TreeZip rejects a branch on a feature that is not left, and another version", () => {
  assertEquals(codeOf(() => decodeTreezip(forge(1, 0, [[1, 8]]))), "CORRUPT");
  assertEquals(codeOf(() => decodeTreezip(forge(1, 3, [[1, 1], [3, 2]]))), "CORRUPT");
  assertEquals(codeOf(() => decodeTreezip(encodeTreezip(utf8("A")).with(16, 2))), "VERSION");
});

Deno.test("TreeZip stops a huge length, and a deep tree over a long output", () => {
  const huge = forge(2 ** 60, 0, [[0, 2]]);
  assertEquals(codeOf(() => decodeTreezip(huge, { maxBytes: Infinity })), "LIMIT");
  // Each branch asks for the last feature, always 0, and so leads on to the next.
  const branches = Array.from({ length: 200 }, (_, i) => {
    return [[1, 1], [254 - i, Math.ceil(Math.log2(255 - i))]];
  }).flat();
  const body = [...branches, ...Array(402).fill([0, 1])];
  assertEquals(decodeTreezip(forge(9, 255, body)), new Uint8Array(9));
  assertThrows(() => decodeTreezip(forge(2 ** 20, 255, body)), TriePackError, "more work");
});

Deno.test("TreeZip takes input up to its limit, which falls as features are added", () => {
  for (const [historyBits, limit] of [[0, 2 ** 16], [107, 2 ** 14]]) {
    const encode = (length: number) =>
      encodeTreezip(new Uint8Array(length), { addressBits: 21, historyBits });
    assertEquals(decodeTreezip(encode(limit)).length, limit);
    assertEquals(codeOf(() => encode(limit + 1)), "LIMIT");
  }
});

Deno.test("TreeZip says when its features cannot describe the input", () => {
  const data = utf8("Hello");
  assertThrows(() => encodeTreezip(data, { addressBits: 2 }), TriePackError, "6 address bits");
  assertThrows(() => encodeTreezip(data, { historyBits: 256 }), RangeError);
});
