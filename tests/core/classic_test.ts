import { assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { Dict, encode, encodeKeys, TriePackError } from "../../core/mod.ts";
import { fromHex, toHex, utf8 } from "../support/bytes.ts";
import { lacksReference, readReference } from "../support/reference.ts";
import vectors from "../vectors/classic.json" with { type: "json" };

function typed(type, text) {
  if (type === "blob") return { type, value: fromHex(text) };
  if (type.startsWith("float")) return { type, value: Number(text) };
  if (!type.endsWith("int")) return { type, value: text };
  return { type, value: Number.isSafeInteger(Number(text)) ? Number(text) : BigInt(text) };
}

for (const { name, entries, hex } of vectors) {
  const given = entries.map(([key, type, text]) => [
    typeof key === "string" ? utf8(key) : fromHex(key.hex),
    typed(type, text),
  ]);

  Deno.test(`classic writes the reference's bytes: ${name}`, () => {
    assertEquals(toHex(encode(given)), hex);
  });

  Deno.test(`classic reads the reference's bytes: ${name}`, () => {
    const dict = Dict.open(fromHex(hex));
    const expected = new Map(given.map(([key, value]) => [toHex(key), value]));
    dict.validate();
    assertEquals(
      Array.from(dict.rawEntries(), ([key, value]) => [toHex(key), value]),
      [...expected].sort(([a], [b]) => a < b ? -1 : 1),
    );
    for (const [key, value] of expected) {
      assertEquals(dict.getTyped(fromHex(key)), value);
      for (const [more] of expected) {
        const longer = key + more.slice(0, 2);
        assertEquals(dict.has(fromHex(longer)), expected.has(longer));
      }
    }
  });
}

Deno.test("classic matches the reference on its 10,000 words", { ignore: lacksReference() }, () => {
  const words = new TextDecoder().decode(readReference("common_words_10k.txt")).trim().split("\n");
  const withValues = readReference("common_words_10k.values.trp");
  assertEquals(encodeKeys(words), readReference("common_words_10k.keys.trp"));
  assertEquals(encode(words.map((word, line) => [word, line])), withValues);
  const dict = Dict.open(withValues);
  assertEquals(words.map((word) => dict.get(word)), [...words.keys()]);
});

Deno.test("classic rewrites the reference's files exactly", { ignore: lacksReference() }, () => {
  const names = ["empty", "keys_only", "large", "multi_mixed", "shared_prefix", "single_int"];
  for (const name of [...names, "single_null", "benchmark_100k", "common_words_10k.keys"]) {
    const bytes = readReference(`${name}.trp`);
    Dict.open(bytes).validate();
    assertEquals(encode(Dict.open(bytes).rawEntries()), bytes, name);
  }
});

Deno.test("classic refuses 250 distinct key bytes, and names the dense format", () => {
  const keys = Array.from({ length: 250 }, (_, byte) => Uint8Array.of(byte));
  const error = assertThrows(() => encodeKeys(keys), TriePackError, "250 distinct bytes");
  assertEquals([error.code, error.message.includes("dense")], ["LIMIT", true]);
  assertEquals(Dict.open(encodeKeys(keys.slice(1))).size, 249);
});

Deno.test("classic gives blobs and raw strings as views into the file", () => {
  const bytes = encode({ blob: Uint8Array.of(1, 2), text: "hi" });
  const dict = Dict.open(bytes);
  assertStrictEquals(dict.get("blob").buffer, bytes.buffer);
  assertStrictEquals(dict.getBytes("text").buffer, bytes.buffer);
});
