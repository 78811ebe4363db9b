import { assert, assertEquals, assertThrows } from "@std/assert";
import { storeOf } from "../../core/handle.ts";
import { encode } from "../../core/mod.ts";
import { openStore } from "../../core/open.ts";
import { run } from "../../core/task.ts";
import { encodeJson, JsonDocument } from "../../json/mod.ts";
import { parsePath } from "../../json/path.ts";
import { openReader } from "../../json/read/reader.ts";
import { Random } from "../support/random.ts";
import { assertFault, byName, pathText, placesIn, randomDocument } from "./support.ts";
import { testBoth, watched } from "./support.ts";

function typeOf(value: unknown) {
  if (value === null || Array.isArray(value)) return value === null ? "null" : "array";
  return typeof value === "bigint" ? "number" : typeof value;
}

const answers = (doc: JsonDocument, path: string | (string | number)[]): unknown[] => [
  doc.get(path),
  doc.has(path),
  doc.typeOf(path),
  doc.keys(path),
  doc.length(path),
];

const ABSENT = [undefined, false, undefined, undefined, undefined];

testBoth("every path of a random document gives what the value has there", (format) => {
  const random = new Random(4);
  for (let round = 0; round < 150; round++) {
    const root = randomDocument(random);
    const keyOrder = random.pick(["sorted", "source"] as const);
    const doc = JsonDocument.open(encodeJson(root, { format, keyOrder }));
    for (const [steps, value] of placesIn(root)) {
      const type = typeOf(value);
      const names = type === "object" ? Object.keys(value!) : undefined;
      if (keyOrder === "sorted") names?.sort(byName);
      const length = (Array.isArray(value) ? value : names)?.length;
      const path = random.chance(0.5) ? steps : pathText(steps);
      assertEquals(answers(doc, path), [value, true, type, names, length]);

      const step = random.pick(["", "a", "a.b", "a[0]", "\x01root", "0", "\\e", 0, 3, 10]);
      const fits = type === (typeof step === "number" ? "array" : "object");
      if (fits && Object.hasOwn(value!, step)) continue;
      assertEquals(answers(doc, [...steps, step]), ABSENT);
      assertEquals(answers(doc, pathText([...steps, step])), ABSENT);
    }
  }
});

testBoth("a path means the same in a plain dictionary as in a document", (format) => {
  const flat = { "a.b": 1, "c\\d": 2, "e[0]": 3 };
  for (const bytes of [encode(flat, { format }), encodeJson({ ...flat, f: [] }, { format })]) {
    const doc = JsonDocument.open(bytes);
    assertEquals(['["a.b"]', "c\\d", '["\\u0065[0]"]'].map((path) => doc.get(path)), [1, 2, 3]);
    for (const path of ["a.b", "a\\.b", "c\\\\d", "e[0]", "e"]) assert(!doc.has(path), path);
  }
});

testBoth("a plain dictionary has members, and may have blobs", (format) => {
  const doc = JsonDocument.open(encode({ b: Uint8Array.of(7), a: 1 }, { format }));
  assertEquals([doc.keys(), doc.length(), doc.typeOf("b")], [["a", "b"], 2, "blob"]);
  assertEquals(answers(JsonDocument.open(encode({}, { format })), ""), [{}, true, "object", [], 0]);
});

testBoth("a path too long for any key is absent", (format) => {
  const doc = JsonDocument.open(encodeJson({ a: [1] }, { format }));
  const long = "a".repeat(3 << 20);
  for (const path of [long, [long], ["a", 2 ** 60], `a[${"9".repeat(400)}]`]) {
    assertEquals(answers(doc, path), ABSENT);
  }
});

Deno.test("a malformed path is refused with its column", () => {
  const doc = JsonDocument.open(encodeJson({ a: [1] }));
  const cases = { ".a": 1, "a.": 2, "a..b": 2, "a[": 2, "a[01]": 2, "a[-1]": 2, "a[0]b": 5 };
  for (const [path, column] of Object.entries({ ...cases, '["a"': 1, 'a["\\x"]': 2, "[a]": 1 })) {
    assertFault(() => doc.get(path), "JSON_SYNTAX", `column ${column};`);
    assertFault(() => doc.has(path), "JSON_SYNTAX", `column ${column};`);
  }
  assertThrows(() => doc.get(["a", -1]), RangeError, "step 1 is -1");
  assertThrows(() => doc.get([null as never]), TypeError, "step 0 is null");
  assertThrows(() => doc.get(undefined as never), TypeError, "expected a string or an array");
});

testBoth("an array's length is right on both sides of each power of ten", (format) => {
  const lengths = [1, 2, 9, 10, 11, 17, 18, 19, 20, 99, 100, 101, 110, 999, 1000, 1001, 1234];
  const arrays = lengths.map((length) => Array.from({ length }, (_, i) => i % 3 ? [i] : i));
  const doc = JsonDocument.open(encodeJson(arrays, { format }));
  assertEquals(lengths.map((_, i) => doc.length([i])), lengths);
  assertEquals(doc.get([]), arrays);
});

testBoth("a query reads only what it needs", (format) => {
  const rows = Array.from({ length: 20_000 }, (_, id) => ({ id, tags: [id] }));
  let reads = 0;
  const store = watched(openStore(encodeJson({ rows, z: { rows } }, { format })), () => reads++);
  const reader = run(openReader(store));
  const cases = [
    [reader.get("rows[7].id"), 7, 1],
    [reader.get(["z", "rows", 7]), rows[7], 8],
    [reader.keys(), ["rows", "z"], 4],
    [reader.typeOf("z.rows"), "array", 4],
    [reader.length("rows"), 20_000, 60],
  ] as const;
  for (const [task, expected, most] of cases) {
    reads = 0;
    assertEquals(run<unknown>(task), expected);
    assert(reads <= most, `${reads} reads, expected at most ${most}`);
  }
});

Deno.test("the layers above can reach a document's store", () => {
  assertEquals(storeOf(JsonDocument.open(encodeJson([1]).buffer))?.info.keys, 2);
});

testBoth("a path that is copied unparsed means what its steps do, or is refused", (format) => {
  const leaves = { a: 1, "a.a": 2, "a[0]": 3, aa: 4, "": 5, 'a"': 6, "]": 7 };
  const root = { ...leaves, a: { ...leaves, a: [leaves, [8]] }, "a.a": [leaves] };
  const doc = JsonDocument.open(encodeJson(root, { format }));
  const pieces = ["a", ".", "[", "]", '"', "[0]", '["a"]', '["a.a"]', '["a[0]"]', '[""]', '["]"]'];
  let texts = [""];
  let found = 0;
  for (let length = 1; length <= 4; length++) {
    texts = texts.flatMap((text) => pieces.map((piece) => text + piece));
    for (const text of texts) {
      const steps = parsePath(text);
      if (typeof steps === "number") assertFault(() => doc.get(text), "JSON_SYNTAX");
      else {
        assertEquals(doc.get(text), doc.get(steps), text);
        if (doc.has(text)) found++;
      }
    }
  }
  assert(found >= 40, `only ${found} were there`);
});
