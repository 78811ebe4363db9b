import { assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { decodeJson, decodeJsonText, encodeJson, encodeJsonText } from "../../json/mod.ts";
import { utf8 } from "../support/bytes.ts";
import { Random } from "../support/random.ts";
import { assertFault } from "./support.ts";

const parse = (text: string | Uint8Array) => decodeJson(encodeJsonText(text));

Deno.test("a syntax error gives what was found, its line and column, and what was expected", () => {
  const cases = [
    ['{"a":1} x', "'x' at line 1, column 9, expected the end"],
    ["", "end of text at line 1, column 1, expected a value"],
    ['{"é😀":1,}', "'}' at line 1, column 9, expected a name"],
    ["[1,\r\n2,\r3\n 4]", "'4' at line 4, column 2, expected ',' or ']'"],
    ['\ufeff{"a" 1}', "'1' at line 1, column 6, expected ':'"],
    ['"a\tb"', "U+0009 at line 1, column 3"],
    ['"\\x"', "'x' at line 1, column 3"],
    ['"\\u12g4"', "'g' at line 1, column 6, expected a hex digit"],
    ['"abc', "end of text at line 1, column 5, expected a closing quote"],
    ["[1.]", "']' at line 1, column 4, expected a digit"],
    ["01", "'1' at line 1, column 2"],
    ["nul", "end of text at line 1, column 4, expected null"],
    ["[\u00a01]", "U+00A0 at line 1, column 2"],
    ['["\ud800" x]', "'x' at line 1, column 6"],
  ];
  for (const [text, words] of cases) assertFault(() => parse(text), "JSON_SYNTAX", words);
});

Deno.test("the parser accepts what JSON.parse accepts, and reads it the same", () => {
  const random = new Random(2);
  const pieces = [...'{}[],:"\\ \n\t\0-+.eEu019é\ud800', "true", "null", "\\ud83d", "\\ude00"];
  const seed = '{"a":[1,-20.5e+3,true,null,{}],"b\\n":"x\\u00e9","c":{"d":[[0.25]]}}';
  for (let round = 0; round < 4000; round++) {
    const at = random.below(seed.length);
    const text = seed.slice(0, at) + random.text(random.below(3), pieces) +
      seed.slice(at + random.below(3));
    let expected;
    try {
      expected = JSON.parse(text);
    } catch {
      assertFault(() => parse(text), "JSON_SYNTAX");
      continue;
    }
    assertEquals(parse(text), expected, text);
  }
});

Deno.test("decimals are rounded as Number rounds them", () => {
  const random = new Random(3);
  const digits = () => random.text(1 + random.below(12), "0123456789");
  const texts = Array.from({ length: 5000 }, () => `-${Number(digits())}.${digits()}`);
  assertEquals(parse(`[${texts}]`), texts.map(Number));
});

Deno.test("a byte-order mark is passed over, but U+FEFF in a string is kept", () => {
  assertEquals(parse(utf8('\ufeff["\ufeff"]')), ["\ufeff"]);
  assertEquals(parse('\ufeff["\ufeff\\n"]'), ["\ufeff\n"]);
});

Deno.test("bytes that are not UTF-8 are refused with their line and column", () => {
  const faults = [[0xe9], [0xc0, 0x80], [0xe0, 0x9f, 0x80], [0xed, 0xa0, 0x80], [0xf0, 0x9f, 0x98]];
  for (const bad of [...faults, [0xf4, 0x90, 0x80, 0x80], [0x80]]) {
    const text = Uint8Array.of(...utf8('[\n"é'), ...bad, ...utf8('"]'));
    assertFault(() => parse(text), "INVALID_UTF8", "line 2, column 3");
  }
  assertFault(() => parse(Uint8Array.of(0xff, 0xfe, 0x31, 0)), "INVALID_UTF8", "line 1, column 1");
});

Deno.test("values are read as JSON.stringify reads them", () => {
  class Point {
    x = 1;
  }
  const shared = { a: 1 };
  const value = {
    date: new Date(0),
    named: [{ toJSON: (name: string) => name }, { toJSON: () => undefined }],
    missing: undefined,
    empty: { missing: undefined },
    holes: [undefined, 1].concat(new Array(2)),
    boxed: [Object(1), Object("a"), Object(false)],
    objects: [new Point(), Object.create(null), shared, shared],
  };
  assertEquals(decodeJson(encodeJson(value)), JSON.parse(JSON.stringify(value)));
});

Deno.test("a value that JSON would lose is refused with its path", () => {
  const lost = [NaN, -Infinity, () => 1, Symbol(), new Map([[1, 2]]), new Set(), /a/, new Error()];
  for (const value of [...lost, Uint8Array.of(1), new ArrayBuffer(1), Promise.resolve()]) {
    assertThrows(() => encodeJson({ a: [{ "b.c": value }] }), TypeError, 'a[0]["b.c"] is');
  }
  assertThrows(() => encodeJson(undefined), TypeError, "the root is undefined");
});

Deno.test("a cycle is refused with its path", () => {
  const value = { a: [] as unknown[] };
  value.a.push(value);
  assertThrows(() => encodeJson(value), TypeError, "a[0] makes a cycle");
});

Deno.test("options and arguments of the wrong kind are refused", () => {
  const bytes = encodeJson([1]);
  assertThrows(() => encodeJsonText({} as string), TypeError, "encodeJson takes values");
  assertThrows(() => encodeJson(1, { keyOrder: "x" as "sorted" }), RangeError, "keyOrder");
  assertThrows(() => encodeJson(1, { format: "x" as "dense" }), RangeError, "format");
  assertThrows(() => decodeJson(bytes, { maxBytes: -1 }), RangeError, "maxBytes");
  assertThrows(() => decodeJsonText(bytes, { indent: "--" }), TypeError, "indent");
});

Deno.test("progress is reported up to 1", () => {
  let last;
  encodeJson({ a: 1 }, { onProgress: (fraction) => last = fraction });
  assertStrictEquals(last, 1);
});
