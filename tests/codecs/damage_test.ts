import { assertEquals, assertInstanceOf, assertThrows } from "@std/assert";
import { TriePackError } from "../../bitstream/mod.ts";
import * as codecs from "../../codecs/mod.ts";
import { utf8 } from "../support/bytes.ts";
import { Random } from "../support/random.ts";
import { codeOf } from "./support.ts";

const TEXT = utf8("carton car  carts cart aaaaaaaa car");
const TRITS = [{ label: "a", trits: Int8Array.from(TEXT, (byte) => byte % 3 - 1) }];

const CASES = [
  ["TreeZip", codecs.encodeTreezip(TEXT, { historyBits: 3 }), codecs.decodeTreezip, TEXT.length],
  ["radix", codecs.encodeRadix(TEXT), codecs.decodeRadix, TEXT.length],
  ["TCV3", codecs.encodeTcv3(TRITS), codecs.decodeTcv3, 64 + 1 + TEXT.length],
  ["traksht2", codecs.encodeTraksht2(TEXT), codecs.decodeTraksht2, TEXT.length],
] as const;

for (const [name, file, decode, size] of CASES) {
  Deno.test(`${name} decodes under a cap of its exact size, and not one less`, () => {
    assertEquals(decode(file, { maxBytes: size }), decode(file));
    assertEquals(codeOf(() => decode(file, { maxBytes: size - 1 })), "LIMIT");
    assertThrows(() => decode(file, { maxBytes: NaN }), RangeError);
  });

  Deno.test(`${name} tells a file of another kind from misuse`, () => {
    assertEquals(codeOf(() => decode(TEXT)), "BAD_MAGIC");
    assertThrows(() => decode("text" as never), TypeError);
  });

  Deno.test(`a damaged ${name} file gives an answer or a TriePackError`, () => {
    const random = new Random(7);
    for (let round = 0; round < 2000; round++) {
      const damaged = [...file];
      for (let edits = 1 + random.below(3); edits > 0; edits--) {
        const byte = random.pick([0, 0xff, random.below(256), random.pick(file)]);
        damaged.splice(random.below(file.length), random.below(2), byte);
      }
      try {
        decode(Uint8Array.from(damaged), { maxBytes: 4096 });
      } catch (error) {
        assertInstanceOf(error, TriePackError);
      }
    }
  });

  // A traksht2 file has no length, so a cut between tokens leaves a valid file.
  if (name === "traksht2") continue;
  Deno.test(`a ${name} file cut at any byte is TRUNCATED`, () => {
    for (let length = 0; length < file.length; length++) {
      assertEquals(codeOf(() => decode(file.subarray(0, length))), "TRUNCATED", `at ${length}`);
    }
  });
}
