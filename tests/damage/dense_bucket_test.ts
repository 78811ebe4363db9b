import { assertEquals } from "@std/assert";
import { MAX_CODED_VALUE_BYTES } from "../../core/dense/layout.ts";
import * as tokens from "../../core/dense/tokens.ts";
import { BUMP, DROP, VALUE_BYTE, VALUE_KIND } from "../../core/dense/tokens.ts";
import * as tags from "../../core/tags.ts";
import { Dict } from "../../core/mod.ts";
import { Symbols, tokensOf } from "../../tools/fuzz/forge/dense_symbols.ts";
import { layOut } from "../../tools/fuzz/forge/dense_trie.ts";
import {
  assertDamaged,
  assertFault,
  assertSound,
  bucketFile,
  get,
  list,
  repeat,
  trieFile,
  upTo,
} from "./support.ts";

const [A, B] = [0x61, 0x62];
const value = (kind, text) => [VALUE_KIND + kind, ...tokensOf(text, VALUE_BYTE)];

/** A file whose one key is "a". */
const valueFile = (kind, text, options?) =>
  bucketFile([A, ...value(kind, text), DROP], { hasValues: true, ...options });

/** A file whose bucket starts with symbol 0, given the definitions of all symbols. */
function definedAs(definitions) {
  const symbols = new Symbols(14);
  const file = () => bucketFile([A], { symbols });
  file();
  symbols.definitions.splice(0, 1, ...definitions);
  return file();
}

Deno.test("dense: a phrase that contains itself is refused", () => {
  const ring = (length) => upTo(length).map((symbol) => repeat((symbol + 1) % length, 255));
  for (const length of [1, 2, 300]) {
    assertDamaged(definedAs(ring(length)), "contains itself", list, get("a"));
  }
});

Deno.test("dense: phrases that double 200 times are refused, not expanded", () => {
  const definitions = [...upTo(200).map((symbol) => [symbol + 1, symbol + 1]), A];
  assertDamaged(definedAs(definitions), "more than 255 tokens", list, get("a"));
});

Deno.test("dense: a phrase with too many parts, or of what does not exist, is refused", () => {
  assertDamaged(definedAs([repeat(1, 256), A]), "more than 255 parts", list);
  assertDamaged(definedAs([[1, 2], A]), "a code that no symbol has", list);
  assertDamaged(definedAs([tokens.TOKEN_COUNT]), "unknown token 3072", list);
  assertDamaged(
    definedAs([repeat(1, 5), DROP + tokens.MAX_TAIL]),
    "drops more than a key can have",
    list,
  );
});

Deno.test("dense: the phrases of a file expand to a bounded size", () => {
  const long = tokens.MAX_TABLE_TOKENS / 240;
  const definitions = [DROP, A, repeat(1, 127), ...repeat([2, 2], Math.ceil(long))];
  assertDamaged(definedAs(definitions), "more than 2097152 tokens in all");
});

Deno.test("dense: a search ends in a bucket whose key grows without end", () => {
  for (const count of [40, 9000]) {
    const text = [...repeat(repeat(A, 255), count), repeat(B, 200), DROP];
    assertDamaged(bucketFile(text), "a key that is too long", list, get("b"));
  }
});

Deno.test("dense: a bucket with fewer entries than its count is refused", () => {
  const symbols = new Symbols(1);
  assertDamaged(
    bucketFile([A, DROP], { keys: 2, symbols }),
    "runs past the end of its space",
    list,
    get("b"),
  );
  assertDamaged(bucketFile([A, DROP], { keys: 4097 }), "is given 4097 entries", list);
});

Deno.test("dense: a valid bucket hides no key after its last", () => {
  assertDamaged(bucketFile([[A, DROP + 1, B, DROP]]), "goes on after its last entry", list);
  assertSound(bucketFile([[A, DROP + 1], [B, DROP]]), [["a", null]]);
});

Deno.test("dense: a bucket has at most 4,096 tokens, which keeps validate linear", () => {
  const withTokens = (count) => {
    const blob = (length) => [...value(tags.BLOB, "x".repeat(length)), BUMP];
    const text = [A, ...repeat(blob(1000), 4).flat(), ...blob(count - 4011)];
    return bucketFile(text, { keys: 5, hasValues: true });
  };
  Dict.open(withTokens(4096)).validate();
  assertDamaged(withTokens(4097), "more than 4096 tokens", list);
});

Deno.test("dense: keys that repeat, fall or cut back too far are refused", () => {
  for (const text of [[A, DROP, DROP], [B, DROP + 1, A, DROP], [0xff, BUMP, DROP]]) {
    assertDamaged(bucketFile(text, { keys: 2 }), "keys out of order", list);
  }
  const at = (dict) => dict.at(2);
  assertDamaged(
    bucketFile([[A, DROP + 2, B, BUMP, DROP]], { keys: 3 }),
    "cuts into its parent's",
    list,
    at,
  );
});

Deno.test("dense: a query that has failed leaves no trace on the next", () => {
  const symbols = new Symbols();
  const text = [A, DROP + 9, B, DROP, A, DROP];
  const { blocks } = layOut({ label: [A], children: [{ coded: symbols.code(text), count: 3 }] });
  const dict = Dict.open(trieFile({ keys: 3, symbols: symbols, blocks }));
  assertFault(() => dict.at(1), "cuts into its parent's");
  assertEquals(dict.longestPrefix("aa"), ["aa", null]);
});

Deno.test("dense: a value that does not fit its kind is refused", () => {
  for (
    const [kind, text, words] of [
      [tags.INT, "", "not 1 to 20 digits"],
      [tags.INT, "1e3", "not 1 to 20 digits"],
      [tags.INT, "1".repeat(21), "not 1 to 20 digits"],
      [tags.INT, String(2n ** 63n), "int 9223372036854775808, which is out of range"],
      [tags.UINT, String(2n ** 64n), "uint 18446744073709551616, which is out of range"],
      [tags.UINT, "-1", "uint -1, which is out of range"],
      [tags.FLOAT64, "four", "float64 of 4 bytes"],
      [tags.BLOB, "x".repeat(tokens.MAX_INLINE_BYTES + 1), "value that is too long"],
    ]
  ) assertDamaged(valueFile(kind, text), words, get("a"));
  assertDamaged(
    valueFile(tokens.TRUE, "", { hasValues: false }),
    "head at byte 6 says that there are no values",
  );
});

Deno.test("dense: a decimal's digits must be exact as a float", () => {
  const most = Number.MAX_SAFE_INTEGER;
  for (const sign of [1, -1]) {
    assertSound(valueFile(tokens.DECIMAL + 1, String(sign * most)), [["a", sign * most / 10]]);
    assertDamaged(
      valueFile(tokens.DECIMAL + 1, String(sign * 2 ** 53)),
      "2^53 or more",
      get("a"),
    );
  }
  assertDamaged(valueFile(tokens.DECIMAL, "9".repeat(20)), "2^53 or more", get("a"));
});

Deno.test("dense: a large value's false length is refused before memory is taken for it", () => {
  const claiming = (length, piece = VALUE_BYTE) => {
    const symbols = new Symbols();
    const large = [[symbols.code(repeat(repeat(piece, 200), 10)), length]];
    return valueFile(tokens.LARGE_BLOB, "0", { symbols, large });
  };
  assertSound(claiming(2000), [["a", new Uint8Array(2000)]]);
  assertDamaged(claiming(9), "a length of 9", get("a"));
  assertDamaged(claiming(2 ** 48 - 1), "a length of 281474976710655", get("a"));
  assertDamaged(claiming(MAX_CODED_VALUE_BYTES), "runs past the end of its space", get("a"));
  assertDamaged(claiming(2000, DROP), "no byte of a value", get("a"));
});

Deno.test("dense: the number of a large value that does not exist is refused", () => {
  const large = [[new Uint8Array(1025), 1025]];
  for (const number of ["-1", "1", "4294967296", String(2 ** 53 - 1)]) {
    const text = [A, ...value(tokens.LARGE_BLOB, "0"), BUMP, ...value(tokens.LARGE_BLOB, number)];
    const file = bucketFile([...text, DROP], { keys: 2, hasValues: true, large });
    assertDamaged(file, "large value", get("b"));
  }
});

Deno.test("dense: an error in one entry leaves the others readable", () => {
  const text = [A, ...value(tags.INT, "?"), BUMP, ...value(tags.INT, "7"), DROP];
  const dict = Dict.open(bucketFile(text, { keys: 2, hasValues: true }));
  for (let round = 0; round < 2; round++) {
    assertFault(() => dict.at(0), "not 1 to 20 digits");
    assertEquals([dict.get("b"), dict.at(1)], [7, ["b", 7]]);
  }
});
