import { assert, assertEquals, assertStrictEquals } from "@std/assert";
import { Dict, encode } from "../../core/mod.ts";
import { decodeJson, decodeJsonText, encodeJson, encodeJsonText } from "../../json/mod.ts";
import { Random } from "../support/random.ts";
import { randomDocument, testBoth, textOf } from "./support.ts";

const EXACT = [
  '{"a":{"b":2},"a.b":1}',
  '{"":1,"a":[],"b":{}}',
  '{"a":{"7":1}}',
  '{"__proto__":{"x":1}}',
  '{"\\u0000":{"a":1},"\\u0001root":[1],"\\u0002":2}',
  '{"":{"":[{"":{}}]}}',
  '{"\\\\ud800":1,"\\ud800":"\\udfff"}',
  '{"a":{"x":1},"a-b":2,"aB":[3]}',
  "42",
  "null",
  '"\\ud800"',
  "{}",
  "[]",
  "[[],{},[[]]]",
  "[9007199254740993,-9223372036854775808,18446744073709551615]",
  "[18446744073709551616,-9223372036854775809,123456789012345678901234567890]",
  "[1.0,-0.0,1e+21,100000000000000000000.0,1e999,-1.5E400]",
];

testBoth("awkward documents come back as the same text", (format) => {
  for (const text of EXACT) assertEquals(decodeJsonText(encodeJsonText(text, { format })), text);
});

for (const keyOrder of ["sorted", "source"] as const) {
  testBoth(`random documents round-trip in ${keyOrder} order, as values and as text`, (format) => {
    const random = new Random(1);
    for (let round = 0; round < 120; round++) {
      const value = randomDocument(random);
      const bytes = encodeJson(value, { format, keyOrder });
      assertEquals(decodeJson(bytes), value);
      const text = decodeJsonText(bytes);
      assertEquals(text, textOf(value, keyOrder === "sorted"));
      assertEquals(encodeJsonText(text, { format, keyOrder }), bytes);
      assertEquals(encodeJsonText(textOf(value, false), { format, keyOrder }), bytes);
    }
  });
}

testBoth("the keys of a document are those that docs/json-format.md specifies", (format) => {
  const text = '{"z":[{"b":{},"a":1}],"":1,"a.b\\\\":{"\\u0001[":"\\ud800","\\udc00":0.5}}';
  const blob = (json: string) => new TextEncoder().encode(json);
  assertEquals([...Dict.open(encodeJsonText(text, { format, keyOrder: "source" }))], [
    ["\x01flags", 3],
    ["\x01root", 1],
    ["\x01source:\0", Uint8Array.of(4, 5, 0)],
    ["\x01source:z[0].\0", Uint8Array.of(2, 3)],
    ["\\e", 1],
    ["a\\.b\\\\.\\\x01\\[", blob('"\\ud800"')],
    ["a\\.b\\\\.\\udc00", 0.5],
    ["z[0].a", 1],
    ["z[0].b", blob("{}")],
  ]);
  assertEquals([...Dict.open(encodeJson("x", { format }))], [["", "x"], ["\x01root", 3]]);
});

testBoth("source order holds for numeric names, which an object would move", (format) => {
  const text = '{"b":1,"10":{"2":0,"1":0},"9":2}';
  assertEquals(decodeJsonText(encodeJsonText(text, { format, keyOrder: "source" })), text);
});

testBoth("a repeated name keeps its first place and its last value alone", (format) => {
  const text = '{"b":{"x.y":1,"a":2},"a":1,"b":[3],"\\u0061":4}';
  const options = { format, keyOrder: "source" } as const;
  assertEquals(encodeJsonText(text, options), encodeJsonText('{"b":[3],"a":4}', options));
  const many = Array.from({ length: 90 }, (_, i) => `"n${i * 7 % 30}":${i}`);
  const decoded = decodeJsonText(encodeJsonText(`{${many}}`, options));
  assertEquals(decoded, JSON.stringify(JSON.parse(`{${many}}`)));
});

testBoth("numbers take the reference's types", (format) => {
  const types = (bytes: Uint8Array) =>
    [...Dict.open(bytes).rawEntries({ prefix: "[" })].map(([, { type }]) => type).join(" ");
  const text = "[1,-1,1.0,1e2,-0,9223372036854775807,9223372036854775808]";
  assertEquals(types(encodeJsonText(text, { format })), "int int float64 float64 float64 int uint");
  const values = [1, 1n, -0, 2 ** 53, 2n ** 63n, 2n ** 64n];
  assertEquals(types(encodeJson(values, { format })), "int int float64 float64 uint blob");
  assertEquals(decodeJson(encodeJsonText("[1e999]", { format })), [Infinity]);
  assertStrictEquals(decodeJson(encodeJsonText("-0", { format })), -0);
});

testBoth("a flat object whose names need escapes is a plain dictionary", (format) => {
  const dict = Dict.open(encodeJson({ "/old.html": "/new", "": -1 }, { format }));
  assertEquals([...dict], [["", -1], ["/old.html", "/new"]]);
});

testBoth("a flat object stays a document when a dictionary would lose something", (format) => {
  for (const more of ['"b":[]', '"\\u0001":1', '"\\ud800":1', '"b":1e999', '"A":1']) {
    const bytes = encodeJsonText(`{"a.b":1,${more}}`, { format, keyOrder: "source" });
    assert(Dict.open(bytes).has("\x01root"), more);
    assertEquals(decodeJsonText(bytes), `{"a.b":1,${more}}`);
  }
});

testBoth("a plain dictionary reads as one flat object", (format) => {
  const entries = { "\x01x": NaN, "a.b": Uint8Array.of(1, 255), "c[0]": 2n ** 60n };
  const bytes = encode(entries, { format });
  assertEquals(decodeJson(bytes), entries);
  assertEquals(decodeJsonText(bytes), '{"\\u0001x":"NaN","a.b":"Af8=","c[0]":1152921504606846976}');
  assertEquals(decodeJsonText(encode({}, { format }), { indent: 2 }), "{}");
});

testBoth("__proto__ is an own member and sets no prototype", (format) => {
  const text = '{"__proto__":{"polluted":1},"constructor":{"prototype":{"polluted":1}}}';
  const value = decodeJson(encodeJsonText(text, { format })) as object;
  assertEquals(JSON.stringify(value), text);
  assertStrictEquals(Object.getPrototypeOf(value), Object.prototype);
  assert(!("polluted" in {}));
});

testBoth("indented text is what JSON.stringify gives", (format) => {
  const value = { a: [1, [], { b: {} }], c: { d: "x".repeat(5000), e: [[null]] } };
  for (const indent of [0, 2, 20, "\t"]) {
    const text = decodeJsonText(encodeJson(value, { format }), { indent });
    assertEquals(text, JSON.stringify(value, null, indent));
  }
});
