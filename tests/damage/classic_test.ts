import { assertEquals } from "@std/assert";
import { BRANCH, END, END_VAL, HEADER_BYTES, SKIP } from "../../core/classic/layout.ts";
import { Dict } from "../../core/mod.ts";
import { MAX_KEY_BYTES } from "../../core/store.ts";
import { BLOB, BOOL, NULL, UINT } from "../../core/tags.ts";
import { varint } from "../../tools/fuzz/forge/bytes.ts";
import { classicFile, sealClassic } from "../../tools/fuzz/forge/classic.ts";
import { assertDamaged, assertFault, get, list, repeat } from "./support.ts";

const [A, B] = [0x61, 0x62];
const PAIR = [BRANCH, varint(2), [A, END], B, END];

/** A file of the keys "a" and "b", which point to these places among these values. */
const pairWith = (values, places = [0, 1]) =>
  classicFile({
    keys: 2,
    trie: [BRANCH, varint(2), [A, END_VAL, varint(places[0])], B, END_VAL, varint(places[1])],
    values,
  });

Deno.test("classic: a header with false counts or offsets is refused on opening", () => {
  for (
    const [fields, words, code] of [
      [{ keys: 2 ** 32 - 1 }, "header at byte 8 counts 4294967295 keys"],
      [{ keys: 0 }, "header at byte 8 counts 0 keys"],
      [{ trieStart: 2 ** 31 }, "header at byte 12 puts the trie from bit 2147483648"],
      [{ trieEnd: 2 ** 32 - 1 }, "to 4294967295 of"],
      [{ trieStart: 20 }, "alphabet at byte 34 runs past the end of its section"],
      [{ dataEnd: 2 ** 32 - 1 }, "cut off", "TRUNCATED"],
      [{ dataEnd: 8 }, "its header says"],
    ]
  ) {
    const file = sealClassic(classicFile({ keys: 2, trie: PAIR }), fields);
    assertFault(() => Dict.open(file), words, code);
  }
});

Deno.test("classic: an alphabet that is ambiguous or too wide is refused on opening", () => {
  for (
    const [choices, words] of [
      [{ bps: 9 }, "symbols of 9 bits"],
      [{ alphabet: [A, B, A] }, "repeats a code or a byte"],
      [{ alphabet: [A, B, 256] }, "has 256 for a byte"],
      [{ controls: [0, 1, 2, 3, 4, 0] }, "repeats a code or a byte"],
      [{ controls: [0, 1, 2, 3, 4, 6] }, "repeats a code or a byte"],
    ]
  ) assertFault(() => Dict.open(classicFile({ keys: 2, trie: PAIR, ...choices })), words);
  const file = classicFile({ keys: 2, trie: PAIR });
  file[HEADER_BYTES] &= 0x0f;
  assertFault(() => Dict.open(sealClassic(file)), "alphabet at byte 33 has 8 symbols of 0 bits");
});

Deno.test("classic: a count of keys that is one off is found", () => {
  const at = (dict) => dict.at(0);
  assertDamaged(classicFile({ keys: 1, trie: PAIR }), "goes on after the 1 keys", at);
  assertDamaged(classicFile({ keys: 3, trie: PAIR }), "runs past the end of its section", at);
});

Deno.test("classic: a false count of children is found", () => {
  const withCount = (count) => classicFile({ keys: 2, trie: PAIR.with(1, varint(count)) });
  assertDamaged(withCount(0), "a branch with no children", list);
  assertDamaged(withCount(1), "first bytes do not rise", list);
  assertDamaged(withCount(2n ** 63n), "a child with no length", list);
});

Deno.test("classic: a child's length that would wrap round in 32 bits leads nowhere", () => {
  for (const length of [2 ** 31, 2 ** 32 - 8, 2 ** 32 + 6, 2n ** 64n + 6n]) {
    const trie = [BRANCH, varint(2), SKIP, varint(length), A, END, B, END];
    const file = classicFile({ keys: 2, trie });
    assertDamaged(file, "runs past the end of its section", get("b"));
    assertDamaged(file, "longer than its parent", list);
  }
});

Deno.test("classic: children that repeat or fall are found", () => {
  for (const first of [A, B]) {
    const trie = [BRANCH, varint(2), [first, END], A, END];
    assertDamaged(classicFile({ keys: 2, trie }), "first bytes do not rise", list);
  }
});

Deno.test("classic: a varint may have ten groups, but no more", () => {
  const withGroups = (groups) => classicFile({ keys: 2, trie: PAIR.with(1, varint(2, groups)) });
  assertEquals([...Dict.open(withGroups(10)).keys()], ["a", "b"]);
  assertDamaged(withGroups(11), "varint of more than 10 bytes", list, get("a"));
  assertDamaged(
    pairWith([[UINT, varint(2n ** 64n)], [NULL]]),
    "integer of more than 64 bits",
    get("a"),
  );
});

Deno.test("classic: a lookup does not pass over an endless varint", () => {
  assertDamaged(
    pairWith([[UINT, varint(0, 5000)], [NULL]]),
    "varint of more than 10 bytes",
    get("a"),
    get("b"),
  );
});

Deno.test("classic: a value's false length or unknown tag is found", () => {
  for (const length of [2, 2 ** 29, 2 ** 32 + 1, 2n ** 61n + 1n]) {
    const values = [[NULL], [BLOB, varint(length), Uint8Array.of(7)]];
    assertDamaged(pairWith(values), "runs past the end of its section", get("b"));
  }
  assertDamaged(pairWith([[8], [NULL]]), "unknown type 8", get("a"), get("b"));
  assertDamaged(pairWith(repeat([BOOL, [1]], 3)), "goes on after its last value");
});

Deno.test("classic: a key that points to another's value, or past them all, is found", () => {
  const values = repeat([BOOL, [1]], 2);
  assertDamaged(pairWith(values, [1, 0]), "does not point key 0 to its own value");
  for (const place of [2, 2 ** 32 + 1]) {
    const indexOf = (dict) => dict.indexOf("b");
    assertDamaged(pairWith(values, [0, place]), "points to value", get("b"), indexOf);
  }
});

Deno.test("classic: 100,000 nested branches are walked without recursion", () => {
  const depth = 100_000;
  const trie = [...repeat([END, BRANCH, varint(1), A], depth).flat(), END];
  const dict = Dict.open(classicFile({ keys: depth + 1, trie }));
  const last = "a".repeat(depth);
  dict.validate();
  assertEquals([dict.indexOf(last), dict.at(depth)], [depth, [last, null]]);
  assertEquals([...dict.keys({ reverse: true, limit: 2 })], [last, last.slice(1)]);
});

Deno.test("classic: a walk stops at the limit of a key, and so takes bounded memory", () => {
  const dict = Dict.open(classicFile({ keys: 1, trie: [...repeat(A, MAX_KEY_BYTES + 1), END] }));
  assertFault(() => dict.validate(), "limit is 1048576", "LIMIT");
  assertFault(() => list(dict), "limit is 1048576", "LIMIT");
});
