import { assertEquals } from "@std/assert";
import { MAX_LABEL_BYTES } from "../../core/dense/layout.ts";
import { DROP } from "../../core/dense/tokens.ts";
import { Dict } from "../../core/mod.ts";
import { MAX_KEY_BYTES } from "../../core/store.ts";
import { join } from "../../tools/fuzz/forge/bytes.ts";
import { Symbols } from "../../tools/fuzz/forge/dense_symbols.ts";
import { layOut, nodeBytes, toBlock, toUpper } from "../../tools/fuzz/forge/dense_trie.ts";
import {
  assertDamaged,
  assertFault,
  assertSound,
  get,
  list,
  repeat,
  trieFile,
  upTo,
} from "./support.ts";

const [A, B, C] = [0x61, 0x62, 0x63];
const symbols = new Symbols();
/** A bucket of one byte, whose one key is the way to it. */
const LEAF = { coded: symbols.code([DROP]), count: 1 };

/** The keys "", "a" and "b", each in a bucket of its own, with some of the root's fields changed. */
function threeKeys(changes, isUpper = true) {
  const alter = (fields) => ({ ...fields, ...changes });
  const root = { isUpper, separators: [A, B], children: repeat(LEAF, 3), alter };
  return trieFile({ keys: 3, symbols, ...layOut(root) });
}

const upper = (fields) => nodeBytes({ isUpper: true, ...fields });

Deno.test("dense: fields of any width up to 50 bits are read", () => {
  for (const width of [8, 25, 26, 32, 33, 50]) {
    assertSound(threeKeys({ width }), [["", null], ["a", null], ["b", null]]);
  }
  assertDamaged(threeKeys({ width: 51 }), "fields of more than 50 bits", list, get("a"));
});

Deno.test("dense: a node that refers to itself is refused", () => {
  const blocks = upper({ references: [toBlock(0, true)] });
  assertDamaged(
    trieFile({ keys: 1, symbols, blocks }),
    "is marked as in the index",
    list,
    get("a"),
  );
});

Deno.test("dense: a reference past its section is refused, and does not wrap round", () => {
  for (const reference of [toBlock(7), toBlock(2 ** 32 + 2), toUpper(4), toUpper(2 ** 32 - 40)]) {
    const file = threeKeys({ width: 50, references: [toBlock(0), toBlock(1), reference] });
    assertDamaged(file, "past the end of its", list, get("b"));
  }
  assertDamaged(
    threeKeys({ references: [0, 2, 2 * 7] }, false),
    "bucket at byte 86 lies past the end",
    get("b"),
  );
  assertDamaged(
    threeKeys({ references: [0, 2, 2 * 4 + 1] }, false),
    "runs past the end of its space",
    get("b"),
  );
});

Deno.test("dense: buckets that go back or are shared are refused", () => {
  for (const offsets of [[0, 2, 1], [0, 1, 1]]) {
    const references = offsets.map((offset) => toBlock(offset));
    assertDamaged(threeKeys({ references }), "is reached after the one at byte", list);
  }
});

Deno.test("dense: shared nodes cannot make a small file pass for 100 million keys", () => {
  const fan = (count, reference) =>
    upper({
      width: 28,
      separators: upTo(100).map((i) => i + 1),
      counts: upTo(100).map((i) => 1 + count * i),
      references: [toBlock(0), ...repeat(reference, 100)],
    });
  const levels = [1_010_101, 10_101, 101].map((count) => fan(count, toUpper(0)));
  const draft = { keys: 101_010_101, symbols, index: join(...levels, fan(1, toBlock(0))) };
  assertFault(
    () => Dict.open(trieFile({ ...draft, blocks: LEAF.coded })),
    "more than the file can hold",
  );

  const padded = trieFile({ ...draft, blocks: new Uint8Array(25_000) });
  const scans = [
    list,
    (dict) => [...dict.match("*z!")],
    (dict) => dict.fuzzy("zz", { distance: 4 }),
  ];
  assertDamaged(padded, "is reached after the one at byte", ...scans);
});

Deno.test("dense: counts that do not rise, or that pass their node's, are refused", () => {
  for (const counts of [[0, 2], [2, 1], [1, 1], [1, 3], [1, 2 ** 32 + 2]]) {
    assertDamaged(threeKeys({ width: 40, counts }), "no entries, or too many", list, get("a"));
  }
});

Deno.test("dense: separators that do not rise are found by validate", () => {
  assertDamaged(threeKeys({ separators: [B, A] }), "separator that is not above");
  assertDamaged(threeKeys({ separators: [C, C] }), "separator that is not above");
});

Deno.test("dense: nodes cannot nest without making the key longer", () => {
  const index = join(...repeat(upper({ references: [toUpper(0)] }), 5000));
  const blocks = join(nodeBytes({ references: [0] }), LEAF.coded);
  const draft = { keys: 1, symbols, blocks };
  const file = trieFile({
    ...draft,
    index: join(index, upper({ references: [toBlock(0, true)] })),
  });
  assertDamaged(file, "first child with no label", list);
});

Deno.test("dense: neither labels nor a bucket can make a key pass its limit", () => {
  const withLength = (inLabels, inBucket) => {
    const label = repeat(A, MAX_LABEL_BYTES);
    const index = join(
      ...repeat(upper({ label, references: [toUpper(0)] }), Math.floor(inLabels / label.length)),
      upper({ label: repeat(A, inLabels % label.length), references: [toBlock(0)] }),
    );
    const blocks = symbols.code([...repeat(A, inBucket), DROP]);
    return Dict.open(trieFile({ keys: 1, symbols, index, blocks }));
  };
  assertEquals(withLength(MAX_KEY_BYTES - 1, 1).at(0)[0].length, MAX_KEY_BYTES);
  assertFault(
    () => withLength(MAX_KEY_BYTES + 1, 0).validate(),
    "makes a key longer than 1048576 bytes",
  );
  assertFault(() => withLength(MAX_KEY_BYTES, 1).validate(), "a key that is too long");
});
