// What `encode` and `Dict` promise of keys, values and files, whichever format the file has.

import { assert, assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { Dict, encode, encodeKeys, Encoder, TriePackError } from "../../core/mod.ts";
import { utf8 } from "../support/bytes.ts";
import { FORMATS } from "../support/model.ts";
import { Random } from "../support/random.ts";

const codeOf = (action) => assertThrows(action, TriePackError).code;
const keysOf = (entries) => Array.from(entries, (entry) => entry.key ?? entry[0]);

for (const format of FORMATS) {
  const test = (claim, body) => Deno.test(`${format}: ${claim}`, body);
  const checked = (bytes) => {
    const dict = Dict.open(bytes);
    dict.validate();
    return dict;
  };
  const dictOf = (entries) => checked(encode(entries, { format }));
  const setOf = (keys) => checked(encodeKeys(keys, { format }));

  test("a dictionary with no keys answers every query", () => {
    const dict = setOf([]);
    assert(dict.info.bytes <= 64);
    assertEquals([dict.size, dict.count(), dict.indexOf(""), dict.has("")], [0, 0, -1, false]);
    assertEquals([dict.get(""), dict.at(0), dict.longestPrefix("a")], Array(3).fill(undefined));
    const lists = [dict, dict.keys({ reverse: true }), dict.match("*"), dict.fuzzy("a")];
    assertEquals(lists.flatMap((list) => [...list]), []);
  });

  test("a plain value gets the type that the other ports give it", () => {
    const cases = [
      [0, "uint"],
      [2 ** 53 - 1, "uint"],
      [-(2 ** 53 - 1), "int"],
      [2n ** 53n + 1n, "uint"],
      [2n ** 64n - 1n, "uint"],
      [-(2n ** 63n), "int"],
      ...[-0, 0.1, -2.5e-7, 2 ** 53, 1e300, 5e-324, NaN, -Infinity].map((n) => [n, "float64"]),
      [false, "bool"],
      ["", "string"],
      [null, "null"],
    ];
    for (const [value, type] of cases) {
      const typed = dictOf([["k", value]]).getTyped("k");
      assertStrictEquals(typed.value, value);
      assertEquals(typed.type, type);
    }
    assertStrictEquals(dictOf({ small: 7n }).get("small"), 7);
  });

  test("a typed value keeps its type", () => {
    const values = [
      { type: "int", value: 7 },
      { type: "int", value: 2n ** 63n - 1n },
      { type: "float64", value: 7 },
      { type: "float32", value: 0.5 },
      { type: "float32", value: NaN },
      { type: "blob", value: new Uint8Array(0) },
    ];
    const dict = dictOf(values.map((value, i) => [String(i), value]));
    assertEquals(values.map((_, i) => dict.getTyped(String(i))), values);
  });

  test("a refused entry names its fault and leaves the encoder as it was", () => {
    const encoder = new Encoder({ format }).add("a", 1);
    assertThrows(() => encoder.add("b", 2n ** 64n), RangeError, "outside 0 to 2^64 - 1");
    assertThrows(() => encoder.add("b", { type: "uint", value: -1 }), RangeError, "outside");
    assertThrows(() => encoder.add("b", { type: "int", value: 1.5 }), TypeError, "as int");
    assertThrows(() => encoder.add("b", { nested: 1 }), TypeError, "encodeJson");
    assertThrows(() => encoder.add("b", { type: "int", value: 1, unit: "m" }), TypeError);
    assertThrows(() => encoder.add("b", { type: "float32", value: 1e39 }), RangeError, "outside");
    assertThrows(() => encoder.add(7), TypeError, "expected a string or Uint8Array");
    assertEquals(codeOf(() => encoder.add("b\ud800")), "INVALID_UTF8");
    assertEquals(codeOf(() => encoder.add("b", "\udc00")), "INVALID_UTF8");
    assertEquals([...Dict.open(encoder.add("c", "x").build())], [["a", 1], ["c", "x"]]);
  });

  test("an encoder keeps the last of equal keys, and can be built again or reset", () => {
    const encoder = new Encoder({ format });
    for (let i = 0; i < 300; i++) encoder.add(`k${i % 3}`, i);
    assertEquals(encoder.size, 300);
    assertEquals([...Dict.open(encoder.build()).values()], [297, 298, 299]);
    assertEquals(Dict.open(encoder.add("z").build()).size, 4);
    encoder.reset();
    assertEquals(encoder.build(), encodeKeys([], { format }));
    assertEquals(dictOf([["a", 1], ["a", null]]).info.hasValues, false);
  });

  test("the order of the input does not change the bytes", () => {
    const random = new Random(1);
    const entries = Array.from(
      { length: 3000 },
      (_, i) => [`${random.text(4, "abc")}/${i}`, i % 9],
    );
    assertEquals(encode(random.shuffle([...entries]), { format }), encode(entries, { format }));
  });

  test("progress rises, and ends at 1", () => {
    const fractions = [];
    const keys = Array.from({ length: 70_000 }, (_, i) => `key${i * 7}`);
    encodeKeys(keys, { format, onProgress: (fraction) => fractions.push(fraction) });
    assert(fractions.length > 5 && fractions[0] >= 0);
    assertEquals(fractions, fractions.toSorted((a, b) => a - b));
    assertEquals(fractions.indexOf(1), fractions.length - 1);
  });

  test("text is exact, and a lone surrogate matches nothing", () => {
    const dict = dictOf({ "\ufeffa": "\ufeffb", "x\0y": "\0", "\ufffd": 1, "😀": 2, "": 0 });
    assertEquals(Object.fromEntries(dict)["\ufeffa"], "\ufeffb");
    assertEquals([dict.get("x\0y"), dict.has("a"), dict.has("x")], ["\0", false, false]);
    assertEquals([dict.has("\ud83d"), dict.indexOf("\ud83d")], [false, -1]);
    assertEquals(dict.count({ prefix: "\ud83d" }), 0);
    assertEquals([...dict.keys({ gt: "\ud83d" })], ["\ufeffa", "\ufffd", "😀"]);
    assertEquals(keysOf(dict.prefixesOf("😀\ud83d")), ["", "😀"]);
  });

  test("a key that is not UTF-8 is found, and listed only by rawEntries", () => {
    const key = Uint8Array.of(0x61, 0xff, 0xff);
    const dict = dictOf([[key, 1], ["a", 2], ["b", 3]]);
    assertEquals([dict.get(key), dict.count({ prefix: key })], [1, 1]);
    assertThrows(() => [...dict.keys()], TriePackError, "rawEntries");
    assertEquals(keysOf(dict.rawEntries()), [utf8("a"), key, utf8("b")]);
    assertEquals([...dict.values()], [2, 1, 3]);
    assertEquals([keysOf(dict.match("*")), keysOf(dict.fuzzy("a"))], [["a", "b"], ["a", "b"]]);
  });

  test("keys may hold as many different bytes as the format allows", () => {
    const bytes = [...Array(format === "dense" ? 256 : 249).keys()];
    const random = new Random(2);
    const keys = [[], ...bytes.flatMap((a) => [[a], ...bytes.slice(-9).map((b) => [a, b, a])])]
      .map((key) => [Uint8Array.from(key), { type: "blob", value: random.bytes(30) }]);
    const dict = dictOf(keys);
    assertEquals([...dict.rawEntries()], keys);
    assertEquals(keys.map(([key]) => dict.indexOf(key)), [...keys.keys()]);
    assertEquals(dict.count({ prefix: Uint8Array.of(bytes.at(-1)) }), 10);
  });

  test("long keys read back at every length, up to the limit of 1 MiB", () => {
    const random = new Random(3);
    const stem = random.text(100_000, "abc");
    const lengths = [510, 511, 512, 1022, 1023, 1024, 1025, 2047, 5000, 100_000];
    const keys = lengths.flatMap((n) => [`${n}${stem}`.slice(0, n), `${stem.slice(0, n)}z`]);
    keys.push("y".repeat(2 ** 20), "y".repeat(2 ** 20 - 1));
    const dict = dictOf(keys.map((key) => [key, key.length]));
    assertEquals([...dict.keys()], keys.toSorted());
    assertEquals(keys.map((key) => dict.get(key)), keys.map((key) => key.length));
    assertEquals(keys.filter((key) => dict.has(`${key}!`)), []);
    assertEquals(codeOf(() => setOf(["é".repeat(2 ** 19) + "a"])), "LIMIT");
  });

  test("10,000 keys may each extend the last", () => {
    const keys = Array.from({ length: 10_000 }, (_, i) => "a".repeat(i));
    const dict = setOf(keys.toReversed());
    assertEquals([dict.indexOf(keys[9999]), dict.count({ prefix: keys[9000] })], [9999, 1000]);
    assertEquals(dict.longestPrefix(`${keys[9500]}b`), [keys[9500], null]);
    assertEquals([...dict.keys({ reverse: true, limit: 2 })], [keys[9999], keys[9998]]);
  });

  test("values of 10 MB, and of every size near a kilobyte, read back", () => {
    const random = new Random(4);
    const entries = [1023, 1024, 1025, 70_000].flatMap((length) => [
      [`blob ${length}`, random.bytes(length)],
      [`text ${length}`, random.text(length, "ab")],
    ]);
    entries.push(["huge", "ten bytes ".repeat(1e6)], ["again", entries[7][1]]);
    const dict = dictOf(entries);
    for (const [key, value] of entries) assertEquals(dict.get(key), value);
    assertEquals(dict.getBytes("huge").length, 1e7);
  });

  test("getBytes gives bytes that later reads leave alone", () => {
    const dict = dictOf({ a: "é", b: Uint8Array.of(9, 9), n: 1 });
    const found = ["a", "b", "n", "absent"].map((key) => dict.getBytes(key));
    assertEquals(found, [utf8("é"), Uint8Array.of(9, 9), undefined, undefined]);
  });

  test("a file opens from an ArrayBuffer or a view at any offset, and is never written", () => {
    const bytes = encode({ a: 1.25, b: "text" }, { format });
    const padded = Uint8Array.of(1, 2, 3, ...bytes, 4);
    for (const file of [bytes.slice().buffer, padded.subarray(3, -1)]) {
      assertEquals([...checked(file)], [["a", 1.25], ["b", "text"]]);
    }
    assertEquals(padded.subarray(3, -1), bytes);
  });

  test("info describes the file, and its sections add up", () => {
    const bytes = encode({ a: 1, b: null }, { format });
    const { sections, checksum: _, ...info } = Dict.open(bytes).info;
    const version = format === "dense" ? "128.0" : "1.0";
    assertEquals(info, { format, version, keys: 2, bytes: bytes.length, hasValues: true });
    assertEquals(
      [...sections.map(({ offset }) => offset), bytes.length],
      [0, ...sections.map(({ offset, bytes }) => offset + bytes)],
    );
  });

  test("iterators are independent of one another and of lookups", () => {
    const keys = Array.from({ length: 500 }, (_, i) => String(i).padStart(3, "0"));
    const dict = dictOf(keys.map((key) => [key, `v${key}`]));
    const [up, down] = [dict.entries(), dict.entries({ reverse: true })];
    keys.forEach((key, i) => {
      assertEquals(up.next().value, [key, `v${key}`]);
      assertEquals(dict.get("250"), "v250");
      assertEquals(down.next().value[1], `v${keys[499 - i]}`);
    });
    assertEquals([up.next().done, down.next().done], [true, true]);
  });

  test("each kind of damage has its own error", () => {
    const bytes = encode({ apple: 1, apricot: "two" }, { format });
    const changed = (at, byte) => () => Dict.open(bytes.with(at, byte));
    assertEquals(codeOf(changed(0, 0x50)), "BAD_MAGIC");
    assertEquals(codeOf(changed(4, 2)), "VERSION");
    const flipped = bytes.with(-1, ~bytes.at(-1));
    assertEquals(assertThrows(() => Dict.open(flipped), TriePackError, "checksum").code, "CORRUPT");
    assertEquals(Dict.open(flipped, { verify: false }).get("apple"), 1);
    assertEquals(codeOf(() => Dict.open(flipped, { verify: false }).validate()), "CORRUPT");
    assertEquals(codeOf(() => Dict.open(Uint8Array.of(...bytes, 0))), "CORRUPT");
    for (let length = 0; length < bytes.length; length++) {
      assertEquals(codeOf(() => Dict.open(bytes.subarray(0, length))), "TRUNCATED");
    }
  });

  test("fuzzy counts code points", () => {
    const dict = setOf(["кит", "a😀", "form", "Straße", "ΟΔΟΣ"]);
    const near = (query, options) =>
      dict.fuzzy(query, { distance: 1, ...options }).map(({ key, distance }) => [key, distance]);
    assertEquals([near("кот"), near("a")], [[["кит", 1]], [["a😀", 1]]]);
    assertEquals([near("from"), near("from", { transpositions: true })], [[], [["form", 1]]]);
    assertEquals(near("οδος", { ignoreCase: true }), [["ΟΔΟΣ", 0]]);
    assertEquals(near("STRAẞ", { ignoreCase: true, prefix: true }), [["Straße", 0]]);
    assertEquals(codeOf(() => dict.fuzzy("a", { distance: 5 })), "LIMIT");
  });

  test("globs read as a shell's do, and never backtrack", () => {
    const dict = setOf(["*", "-", "[a", "]", "a", "a\\", "b", "a".repeat(200_000)]);
    const cases = {
      "\\*": ["*"],
      "[a": ["[a"],
      "[]a]": ["]", "a"],
      "[a-]": ["-", "a"],
      "[^a-z]": ["*", "-", "]"],
      "[b-a]": [],
      "a\\": ["a\\"],
      "*a*a*a*a*a*a*b": [],
      "*a*a*a*a*a*b*": [],
    };
    for (const [glob, keys] of Object.entries(cases)) assertEquals(keysOf(dict.match(glob)), keys);
  });

  test("misuse is a TypeError or a RangeError, thrown at the call", () => {
    const dict = setOf(["a"]);
    assertThrows(() => dict.get(1), TypeError, "key");
    assertThrows(() => dict.keys("a"), TypeError, "expected an object");
    assertThrows(() => dict.keys({ limit: -1 }), RangeError, "limit");
    assertThrows(() => dict.at(0.5), RangeError, "index");
    assertThrows(() => dict.fuzzy("a", { distance: 1.5 }), RangeError, "distance");
    assertThrows(() => dict.match(/a/), TypeError, "glob");
    assertThrows(() => Dict.open("words.trp"), TypeError, "expected its bytes");
    assertThrows(() => encode(["ab"], { format }), TypeError, "encodeKeys");
    assertThrows(() => encode(Promise.resolve({}), { format }), TypeError, "Promise");
    assertThrows(() => encode({ a: undefined }, { format }), TypeError, "got undefined");
    assertThrows(() => encode({}, format), TypeError, "expected an object");
    assertThrows(() => Dict.open(encode({}), false), TypeError, "expected an object");
    assertThrows(() => encodeKeys("abc", { format }), TypeError, "list of keys");
    assertThrows(() => encode({}, { format: "tiny" }), RangeError, "tiny");
  });
}
