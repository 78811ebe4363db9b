import { FIXED_BYTES, HEAD_LENGTH_AT } from "../../core/dense/layout.ts";
import { DROP, MAX_SYMBOLS } from "../../core/dense/tokens.ts";
import { Dict } from "../../core/mod.ts";
import { join, varint } from "../../tools/fuzz/forge/bytes.ts";
import { denseFile, PHRASES, sealHead } from "../../tools/fuzz/forge/dense.ts";
import { Symbols } from "../../tools/fuzz/forge/dense_symbols.ts";
import { assertFault, bucketFile, bucketParts, repeat } from "./support.ts";

const PARTS = bucketParts([DROP]);
const open = (changes) => () => Dict.open(denseFile({ ...PARTS, ...changes }));

/** A file of only a head, with these bytes for its section table. */
function headOf(table, length = FIXED_BYTES + table.length + 4) {
  const file = join(denseFile(PARTS).subarray(0, FIXED_BYTES), table, repeat(0, 4));
  new DataView(file.buffer).setUint32(HEAD_LENGTH_AT, length);
  return () => Dict.open(sealHead(file));
}

Deno.test("dense: a head of a false length is refused", () => {
  assertFault(headOf([0, 0], 15), "head at byte 8 gives its length as 15");
  assertFault(headOf([0, 0], 2 ** 32 - 1), "cut off", "TRUNCATED");
});

Deno.test("dense: a count of keys that its blocks could not hold is refused", () => {
  assertFault(open({ keys: 2 ** 32 + 1 }), "head at byte 12 counts 4294967297 keys");
  assertFault(open({ sections: [] }), "head at byte 12 counts 1 keys");
});

Deno.test("dense: a varint that is too long, too large or cut off is refused", () => {
  for (const keys of [varint(0, 11), varint(2 ** 53), varint(2n ** 64n), [0x80]]) {
    assertFault(headOf(join(keys, [0])), "has a number that is cut off or too large");
  }
  assertFault(headOf(join([0], varint(2 ** 52))), "head at byte 21 has a number that is cut off");
});

Deno.test("dense: a section of a false length is refused", () => {
  for (const length of [1, 2 ** 32, 2 ** 53 - 1]) {
    assertFault(headOf(join([0, 1, PHRASES], varint(length))), "0 bytes of checksums for");
  }
});

Deno.test("dense: required sections that repeat or are out of order are refused", () => {
  assertFault(open({ sections: PARTS.sections.toReversed() }), "lists section 1 after section 5");
  assertFault(
    open({ sections: [PARTS.sections[0], ...PARTS.sections] }),
    "lists section 1 after section 1",
  );
});

Deno.test("dense: a page size out of range is refused", () => {
  for (const pageShift of [9, 31, 255]) {
    assertFault(open({ pageShift }), "head at byte 7 gives pages of 2^");
  }
});

Deno.test("dense: a phrase table with an impossible code is refused", () => {
  const withPhrases = (bytes) => open({ sections: PARTS.sections.with(0, [PHRASES, bytes]) });
  assertFault(withPhrases(repeat(0xff, 8)), "has a width of 31 bits");
  assertFault(withPhrases([0]), "runs past the end of its section");
  for (const [codeBits, count] of [[1, 2], [17, MAX_SYMBOLS]]) {
    const symbols = new Symbols(codeBits);
    symbols.of(DROP);
    for (let i = 0; i < count; i++) symbols.definitions.push(DROP);
    assertFault(() => Dict.open(bucketFile([DROP], { symbols })), "codes, too many");
  }
});
