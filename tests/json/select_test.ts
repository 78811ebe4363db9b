import { assert, assertEquals, assertThrows } from "@std/assert";
import { encode } from "../../core/mod.ts";
import { openStore } from "../../core/open.ts";
import { iterate, run } from "../../core/task.ts";
import { encodeJson, encodeJsonText, JsonDocument } from "../../json/mod.ts";
import { formatPath, parsePath, parsePattern } from "../../json/path.ts";
import { asText } from "../../json/read/forms.ts";
import { openReader } from "../../json/read/reader.ts";
import { scanItems, scanSelection } from "../../json/read/select.ts";
import { Random } from "../support/random.ts";
import {
  assertFault,
  fileOfKeys,
  placesIn,
  randomDocument,
  selectIn,
  sortedNames,
  testBoth,
  textOf,
  watched,
} from "./support.ts";

const patternText = (steps) =>
  steps.map((step) => step === null ? ".*" : step === -1 ? "[*]" : `[${JSON.stringify(step)}]`)
    .join("");

testBoth("select, items and iteration equal the same work on the parsed value", (format) => {
  let found = 0;
  for (let seed = 0; seed < 80; seed++) {
    const random = new Random(seed);
    const root = randomDocument(random);
    const isSorted = seed % 2 === 0;
    const bytes = encodeJson(root, { format, keyOrder: isSorted ? "sorted" : "source" });
    const doc = JsonDocument.open(bytes);
    const reader = run(openReader(openStore(bytes)));
    const namesOf = isSorted ? sortedNames : Object.keys;
    const children = selectIn(root, [Array.isArray(root) ? -1 : null], namesOf);
    assertEquals([...doc], children.map(([[step], value]) => [step, value]));
    const places = [...placesIn(root)];
    for (let i = 0; i < 8; i++) {
      const [path, value] = random.pick(places);
      assertEquals([...doc.items(path)], Array.isArray(value) ? value : []);
      const pattern = path.map((step) =>
        random.chance(0.4) ? step : typeof step === "number" ? -1 : null
      );
      if (random.chance(0.2)) pattern.push(random.pick([null, -1, "a", 0]));
      const expected = selectIn(root, pattern, namesOf);
      assertEquals([...doc.select(patternText(pattern))], expected);
      const texts = iterate(scanSelection(reader, asText(reader), patternText(pattern)));
      assertEquals(
        Array.from(texts, ([, { json }]) => json),
        expected.map(([, value]) => textOf(value, isSorted)),
      );
      assertEquals([parsePath(formatPath(path)), parsePattern(formatPath(path))], [path, path]);
      found += expected.length;
    }
  }
  assert(found > 1000);
});

testBoth("a pattern may start as in jq, and quotes make a star plain", (format) => {
  const doc = JsonDocument.open(encodeJson({ "*": { n: 1 }, "a*": { n: 2 }, b: [3] }, { format }));
  const values = (pattern) => Array.from(doc.select(pattern), ([, value]) => value);
  for (const pattern of ["*.n", ".*.n"]) assertEquals(values(pattern), [1, 2]);
  assertEquals(['["*"].n', "a*.n", ".b[*]", "[*]", "b.*"].map(values), [[1], [2], [3], [], []]);
  for (const pattern of ["", "."]) assertEquals([...doc.select(pattern)], [[[], doc.get("")]]);
  assertEquals(doc.get("*.n"), 1);
  assertEquals([...JsonDocument.open(encode({ "a.b": 1 }, { format })).select("*")], [[
    ["a.b"],
    1,
  ]]);
});

Deno.test("a malformed pattern is refused at the call, with its place", () => {
  const doc = JsonDocument.open(encodeJson([]));
  const cases = {
    "..a": '"..a" at column 1',
    "a[*": '"[*" at column 2',
    "[*]name": '"name" at column 4',
    ".a[]": '"[]" at column 3',
    "😀.*.": '"." at column 4',
    "a[1:3].and.then.some.more": '"[1:3].and.then.s..." at column 2',
  };
  for (const [pattern, words] of Object.entries(cases)) {
    assertFault(() => doc.select(pattern), "JSON_SYNTAX", words);
  }
  assertFault(() => doc.items("[*]"), "JSON_SYNTAX", "column 1");
  assertThrows(() => doc.select(["a"]), TypeError, "pattern");
});

testBoth("items that the reference dropped are null, up to a limit", (format) => {
  const doc = JsonDocument.open(
    fileOfKeys(format, { "a[1].x": 1, "a[3].x": 2, "b[9999999999]": 3 }),
  );
  assertEquals([...doc.items("a")], [null, { x: 1 }, null, { x: 2 }]);
  assertEquals([...doc.view("a")], [null, { x: 1 }, null, { x: 2 }]);
  assertEquals([...doc.select("a[*].x")], [[["a", 1, "x"], 1], [["a", 3, "x"], 2]]);
  for (const list of [() => doc.items("b"), () => doc.select("b[*].x"), () => doc.view("b")]) {
    assertFault(() => [...list()], "LIMIT", "missing");
  }
});

testBoth("the first items and members cost a few reads, however many follow", (format) => {
  const list = Array.from({ length: 3000 }, (_, id) => ({ id }));
  const bytes = encodeJson({ list, object: { ...list } }, { format });
  let reads = 0;
  const reader = run(openReader(watched(openStore(bytes), () => reads++)));
  const form = asText(reader);
  const [item] = iterate(scanItems(reader, form, "list"));
  const [[path]] = iterate(scanSelection(reader, form, "object.*.id"));
  assertEquals([item.json, path], ['{"id":0}', ["object", "0", "id"]]);
  assert(reads < 30, `it took ${reads} reads`);
});

testBoth("members named by numbers keep their source order in a selection", (format) => {
  const doc = JsonDocument.open(
    encodeJsonText('{"b":1,"10":2,"9":3}', { format, keyOrder: "source" }),
  );
  assertEquals([...doc], [["b", 1], ["10", 2], ["9", 3]]);
  assertEquals([...doc.members().keys()], ["10", "9", "b"]);
});
