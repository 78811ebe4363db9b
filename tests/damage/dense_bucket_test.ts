import { assertEquals } from "@std/assert";
import { MAX_CODED_VALUE_BYTES } from "../../core/dense/layout.ts";
import * as tokens from "../../core/dense/tokens.ts";
import { BUMP, DROP, VALUE_BYTE, VALUE_KIND } from "../../core/dense/tokens.ts";
import { Dict } from "../../core/mod.ts";
import { Symbols, tokensOf } from "../../tools/fuzz/forge/dense_symbols.ts";
import {
  assertDamaged,
  assertFault,
  assertSound,
  bucketFile,
  get,
  list,
  repeat,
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
    assertDamaged(definedAs(ring(length)), "invalid phrase nesting", list, get("a"));
  }
});

Deno.test("dense: phrases that double 200 times are refused, not expanded", () => {
  const definitions = [...upTo(200).map((symbol) => [symbol + 1, symbol + 1]), A];
  assertDamaged(definedAs(definitions), "invalid phrase length", list, get("a"));
});

Deno.test("dense: a phrase with too many parts, or of what does not exist, is refused", () => {
  assertDamaged(definedAs([repeat(1, 256), A]), "invalid phrase length", list);
  assertDamaged(definedAs([[1, 2], A]), "invalid code", list);
  assertDamaged(definedAs([tokens.TOKEN_COUNT]), "invalid token", list);
  assertDamaged(definedAs([repeat(1, 5), DROP + tokens.MAX_TAIL]), "invalid phrase length", list);
});

Deno.test("dense: the phrases of a file expand to a bounded size", () => {
  const long = tokens.MAX_TABLE_TOKENS / 240;
  const definitions = [DROP, A, repeat(1, 127), ...repeat([2, 2], Math.ceil(long))];
  assertDamaged(definedAs(definitions), "invalid phrase length");
});

Deno.test("dense: a search ends in a bucket whose key grows without end", () => {
  for (const count of [40, 9000]) {
    const text = [...repeat(repeat(A, 255), count), repeat(B, 200), DROP];
    assertDamaged(bucketFile(text), "invalid key length", list, get("b"));
  }
});

Deno.test("dense: a bucket with fewer entries than its count is refused", () => {
  const symbols = new Symbols(1);
  assertDamaged(
    bucketFile([A, DROP], { keys: 2, symbols }),
    "invalid bucket length",
    list,
    get("b"),
  );
  assertDamaged(bucketFile([A, DROP], { keys: 4097 }), "invalid key count", list);
});

Deno.test("dense: a valid bucket hides no key after its last", () => {
  assertDamaged(bucketFile([[A, DROP + 1, B, DROP]]), "invalid bucket length", list);
  assertSound(bucketFile([[A, DROP + 1], [B, DROP]]), [["a", null]]);
});

Deno.test("dense: a bucket has at most 4,096 tokens, which keeps validate linear", () => {
  const withTokens = (count) => {
    const blob = (length) => [...value(tokens.BLOB, "x".repeat(length)), BUMP];
    const text = [A, ...repeat(blob(1000), 4).flat(), ...blob(count - 4011)];
    return bucketFile(text, { keys: 5, hasValues: true });
  };
  Dict.open(withTokens(4096)).validate();
  assertDamaged(withTokens(4097), "invalid bucket length", list);
});

Deno.test("dense: keys that repeat, fall or cut back too far are refused", () => {
  for (const text of [[A, DROP, DROP], [B, DROP + 1, A, DROP], [0xff, BUMP, DROP]]) {
    assertDamaged(bucketFile(text, { keys: 2 }), "invalid key order", list);
  }
  const at = (dict) => dict.at(2);
  assertDamaged(
    bucketFile([[A, DROP + 2, B, BUMP, DROP]], { keys: 3 }),
    "invalid key length",
    list,
    at,
  );
});

Deno.test("dense: a value that does not fit its kind is refused", () => {
  for (
    const [kind, text, words] of [
      [tokens.INT, "", "invalid number"],
      [tokens.INT, "1e3", "invalid number"],
      [tokens.INT, "1".repeat(21), "invalid number"],
      [tokens.INT, String(2n ** 63n), "invalid integer"],
      [tokens.UINT, String(2n ** 64n), "invalid integer"],
      [tokens.UINT, "-1", "invalid integer"],
      [tokens.FLOAT64, "four", "invalid number"],
      [tokens.BLOB, "x".repeat(tokens.MAX_INLINE_BYTES + 1), "invalid token order"],
    ]
  ) assertDamaged(valueFile(kind, text), words, get("a"));
  assertDamaged(valueFile(tokens.TRUE, "", { hasValues: false }), "invalid flags");
});

Deno.test("dense: a decimal's digits must be exact as a float", () => {
  const most = Number.MAX_SAFE_INTEGER;
  for (const sign of [1, -1]) {
    assertSound(valueFile(tokens.DECIMAL + 1, String(sign * most)), [["a", sign * most / 10]]);
    assertDamaged(
      valueFile(tokens.DECIMAL + 1, String(sign * 2 ** 53)),
      "invalid number",
      get("a"),
    );
  }
  assertDamaged(valueFile(tokens.DECIMAL, "9".repeat(20)), "invalid number", get("a"));
});

Deno.test("dense: a large value's false length is refused before memory is taken for it", () => {
  const claiming = (length, piece = VALUE_BYTE) => {
    const symbols = new Symbols();
    const large = [[symbols.code(repeat(repeat(piece, 200), 10)), length]];
    return valueFile(tokens.LARGE_BLOB, "0", { symbols, large });
  };
  assertSound(claiming(2000), [["a", new Uint8Array(2000)]]);
  assertDamaged(claiming(9), "invalid large value length", get("a"));
  assertDamaged(claiming(2 ** 48 - 1), "invalid large value length", get("a"));
  assertDamaged(claiming(MAX_CODED_VALUE_BYTES), "invalid bucket length", get("a"));
  assertDamaged(claiming(2000, DROP), "invalid token order", get("a"));
});

Deno.test("dense: the number of a large value that does not exist is refused", () => {
  const large = [[new Uint8Array(1025), 1025]];
  for (const number of ["-1", "1", "4294967296", String(2 ** 53 - 1)]) {
    const text = [A, ...value(tokens.LARGE_BLOB, "0"), BUMP, ...value(tokens.LARGE_BLOB, number)];
    const file = bucketFile([...text, DROP], { keys: 2, hasValues: true, large });
    assertDamaged(file, "invalid reference", get("b"));
  }
});

Deno.test("dense: an error in one entry leaves the others readable", () => {
  const text = [A, ...value(tokens.INT, "?"), BUMP, ...value(tokens.INT, "7"), DROP];
  const dict = Dict.open(bucketFile(text, { keys: 2, hasValues: true }));
  for (let round = 0; round < 2; round++) {
    assertFault(() => dict.at(0), "invalid number");
    assertEquals([dict.get("b"), dict.at(1)], [7, ["b", 7]]);
  }
});
