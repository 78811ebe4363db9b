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
      [{ keys: 2 ** 32 - 1 }, "invalid key count"],
      [{ keys: 0 }, "invalid key count"],
      [{ trieStart: 2 ** 31 }, "invalid section table"],
      [{ trieEnd: 2 ** 32 - 1 }, "invalid section table"],
      [{ trieStart: 20 }, "invalid field length"],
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
      [{ bps: 9 }, "invalid alphabet"],
      [{ alphabet: [A, B, A] }, "invalid alphabet"],
      [{ alphabet: [A, B, 256] }, "invalid alphabet"],
      [{ controls: [0, 1, 2, 3, 4, 0] }, "invalid alphabet"],
      [{ controls: [0, 1, 2, 3, 4, 6] }, "invalid alphabet"],
    ]
  ) assertFault(() => Dict.open(classicFile({ keys: 2, trie: PAIR, ...choices })), words);
  const file = classicFile({ keys: 2, trie: PAIR });
  file[HEADER_BYTES] &= 0x0f;
  assertFault(() => Dict.open(sealClassic(file)), "invalid alphabet");
});

Deno.test("classic: a count of keys that is one off is found", () => {
  const at = (dict) => dict.at(0);
  assertDamaged(classicFile({ keys: 1, trie: PAIR }), "invalid key count", at);
  assertDamaged(classicFile({ keys: 3, trie: PAIR }), "invalid field length", at);
});

Deno.test("classic: a false count of children is found", () => {
  const withCount = (count) => classicFile({ keys: 2, trie: PAIR.with(1, varint(count)) });
  assertDamaged(withCount(0), "invalid child count", list);
  assertDamaged(withCount(1), "invalid key order", list);
  assertDamaged(withCount(2n ** 63n), "invalid symbol", list);
});

Deno.test("classic: a child's length that would wrap round in 32 bits leads nowhere", () => {
  for (const length of [2 ** 31, 2 ** 32 - 8, 2 ** 32 + 6, 2n ** 64n + 6n]) {
    const trie = [BRANCH, varint(2), SKIP, varint(length), A, END, B, END];
    const file = classicFile({ keys: 2, trie });
    assertDamaged(file, "invalid field length", get("b"));
    assertDamaged(file, "invalid subtree length", list);
  }
});

Deno.test("classic: children that repeat or fall are found", () => {
  for (const first of [A, B]) {
    const trie = [BRANCH, varint(2), [first, END], A, END];
    assertDamaged(classicFile({ keys: 2, trie }), "invalid key order", list);
  }
});

Deno.test("classic: a varint may have ten groups, but no more", () => {
  const withGroups = (groups) => classicFile({ keys: 2, trie: PAIR.with(1, varint(2, groups)) });
  assertEquals([...Dict.open(withGroups(10)).keys()], ["a", "b"]);
  assertDamaged(withGroups(11), "invalid varint", list, get("a"));
  assertDamaged(pairWith([[UINT, varint(2n ** 64n)], [NULL]]), "invalid integer", get("a"));
});

Deno.test("classic: a lookup does not pass over an endless varint", () => {
  assertDamaged(pairWith([[UINT, varint(0, 5000)], [NULL]]), "invalid varint", get("a"), get("b"));
});

Deno.test("classic: a value's false length or unknown tag is found", () => {
  for (const length of [2, 2 ** 29, 2 ** 32 + 1, 2n ** 61n + 1n]) {
    const values = [[NULL], [BLOB, varint(length), Uint8Array.of(7)]];
    assertDamaged(pairWith(values), "invalid field length", get("b"));
  }
  assertDamaged(pairWith([[8], [NULL]]), "invalid value type", get("a"), get("b"));
  assertDamaged(pairWith(repeat([BOOL, [1]], 3)), "invalid value count");
});

Deno.test("classic: a key that points to another's value, or past them all, is found", () => {
  const values = repeat([BOOL, [1]], 2);
  assertDamaged(pairWith(values, [1, 0]), "invalid value index");
  for (const place of [2, 2 ** 32 + 1]) {
    const indexOf = (dict) => dict.indexOf("b");
    assertDamaged(pairWith(values, [0, place]), "invalid value index", get("b"), indexOf);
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
