import { assertEquals } from "@std/assert";
import { Dict } from "../../core/mod.ts";
import { decodeJson, decodeJsonText, encodeJson, encodeJsonText } from "../../json/mod.ts";
import { JsonDocument } from "../../json/mod.ts";
import { fromHex, toHex } from "../support/bytes.ts";
import { lacksReference, readReference } from "../support/reference.ts";
import vectors from "../vectors/classic_json.json" with { type: "json" };
import { assertFault, fileOfKeys, testBoth } from "./support.ts";

Deno.test("each vector's text gives the reference's bytes", () => {
  for (const { json, hex } of vectors) assertEquals(toHex(encodeJsonText(json)), hex);
});

Deno.test("each vector's bytes give its document, and text that gives those bytes again", () => {
  for (const { json, hex } of vectors) {
    const text = decodeJsonText(fromHex(hex));
    assertEquals(JSON.parse(text), JSON.parse(json));
    assertEquals(toHex(encodeJsonText(text)), hex);
  }
});

Deno.test({
  name: "the catalog without its empty arrays is the reference's file, in both directions",
  ignore: lacksReference(),
  fn() {
    const file = readReference("benchmark_100k.trp");
    const source = readReference("benchmark_100k.json");
    const text = new TextDecoder().decode(source);
    const pruned = text.replace(/,\s*"\w+":\s*\[\]/g, "");
    assertEquals(encodeJsonText(pruned), file);
    assertEquals(decodeJson(file), JSON.parse(pruned));
    assertEquals(decodeJson(encodeJsonText(source)), JSON.parse(text));
  },
});

testBoth("names that a path can hold as they are get no escapes and no flags", (format) => {
  const bytes = encodeJson({ "C:\\dir": { "\x01": 1, "a]": 2 } }, { format, keyOrder: "source" });
  assertEquals([...Dict.open(bytes).keys()], ["\x01root", "C:\\dir.\x01", "C:\\dir.a]"]);
});

testBoth("a backslash in a file without flags is part of a name", (format) => {
  const file = fileOfKeys(format, { "a\\.b": 1, "\\e": 2 });
  assertEquals(decodeJson(file), { "a\\": { b: 1 }, "\\e": 2 });
  assertEquals(JsonDocument.open(file).get("a\\.b"), 1);
});

testBoth("the reference's dotted and empty names read as nesting", (format) => {
  const file = fileOfKeys(format, { "files.a.txt": 1, "x.": 2, "": 3 });
  assertEquals(decodeJson(file), { "": 3, files: { a: { txt: 1 } }, x: { "": 2 } });
  assertEquals(JsonDocument.open(file).get(["x", ""]), 2);
});

testBoth("a bracket that starts no index is part of the name", (format) => {
  const names = { "ids[]": 3, "ids[x]": 4, "n[01]": 5, "n[2]b": 6 };
  const doc = JsonDocument.open(fileOfKeys(format, { "ids[0]": 1, "ids[1]": 2, ...names }));
  assertEquals(doc.get(""), { ids: [1, 2], ...names });
  assertEquals(doc.keys(), ["ids", ...Object.keys(names)]);
  assertEquals([doc.get("ids"), doc.length("ids"), doc.get(["ids[]"])], [[1, 2], 2, 3]);
  assertEquals([doc.has("n"), doc.has(["ids[0]"])], [false, false]);
});

testBoth("a clash of names is an error that gives the path", (format) => {
  const clashes: [Record<string, number>, string][] = [
    [{ "x.a": 1, "x.a-b": 2, "x.a.b": 3 }, "x.a,"],
    [{ "x.a.b": 1, "x.aB": 2, "x.a[0]": 3 }, "x.a,"],
    [{ "x[0]": 1, "x[0].b": 2 }, "x[0],"],
    [{ "x[0][y]": 1 }, "x[0],"],
    [{ "x.b": 1, "x[0]": 2 }, "x,"],
    [{ "x.b": 1, "xB": 3, "x[0]": 2 }, "x,"],
  ];
  for (const [keys, path] of clashes) {
    const file = fileOfKeys(format, keys);
    assertFault(() => decodeJson(file), "CORRUPT", `clash at ${path}`);
    assertFault(() => decodeJsonText(file), "CORRUPT", `clash at ${path}`);
    assertFault(() => JsonDocument.open(file).get("x"), "CORRUPT", `clash at ${path}`);
  }
  const doc = JsonDocument.open(fileOfKeys(format, { a: 1, "a.b": 2 }));
  assertFault(() => doc.keys(), "CORRUPT", "clash at a,");
  const both = JsonDocument.open(fileOfKeys(format, { "a.b.c": 1, "a[0]": 2 }));
  assertFault(() => both.keys("a"), "CORRUPT", "clash at a,");
});

testBoth("items that the reference dropped come back as null, in their places", (format) => {
  const doc = JsonDocument.open(fileOfKeys(format, { "[1]": 1, "[3][1]": 2 }, 2));
  assertEquals(doc.get(""), [null, 1, null, [null, 2]]);
  assertEquals([doc.length(), doc.length("[3]"), doc.get("[1]")], [4, 2, 1]);
});

testBoth("length sees across gaps of up to 100 items", (format) => {
  for (const length of [103, 250, 1001, 1102, 2345]) {
    for (const start of [0, 5, 95, 500, 950, 1000, length - 101]) {
      const keys: Record<string, number> = {};
      for (let i = 0; i < length; i++) {
        if (i < start || i >= start + 100 || i === length - 1) keys[`a[${i}]`] = 0;
      }
      assertEquals(JsonDocument.open(fileOfKeys(format, keys)).length("a"), length);
    }
  }
});
