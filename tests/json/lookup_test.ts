import { assertEquals } from "@std/assert";
import { ValueSlot } from "../../core/slot.ts";
import { encode, type TypedValue } from "../../core/mod.ts";
import { openStore } from "../../core/open.ts";
import { run } from "../../core/task.ts";
import { isHidden, listedValue, valueText } from "../../json/read/listing.ts";
import { lookUp } from "../../json/read/lookup.ts";
import { encodeJsonText } from "../../json/mod.ts";
import { openReader } from "../../json/read/reader.ts";
import { utf8 } from "../support/bytes.ts";
import { assertFault, testBoth } from "./support.ts";

const finder = (bytes: Uint8Array, maxBytes?: number) => (text: string) =>
  run(lookUp(run(openReader(openStore(bytes))), text, { maxBytes }));

testBoth("a lookup tries a top-level name, then a path, then a key as listed", (format) => {
  const text = '{"a.b":1,"a":{"b":2,"c":[1.0],"d.e":1e999},"x[":{}}';
  const find = finder(encodeJsonText(text, { format }));
  assertEquals(find("a.b"), { type: "int", json: "1", stored: { type: "int", value: 1 } });
  assertEquals(find('a["b"]')?.json, "2");
  assertEquals(find("a.c"), { type: "array", json: "[1.0]" });
  assertEquals(find("a.d\\.e"), { type: "number", json: "1e999" });
  assertEquals(find("x["), { type: "object", json: "{}" });
  for (const absent of ["y[", "a.z", "\x01root", "\x01flags"]) {
    assertEquals(find(absent), undefined);
  }
});

testBoth("a lookup in a plain dictionary takes any key, and never gives the whole", (format) => {
  const find = finder(encode({ "/a.html": 1, "\x01x": 2 }, { format }));
  const found = ["/a.html", '["/a.html"]', "\x01x", "", "["].map((text) => find(text)?.json);
  assertEquals(found, ["1", "1", "2", undefined, undefined]);
});

testBoth("a lookup refuses a subtree above its cap", (format) => {
  const bytes = encodeJsonText('{"a":[1,2]}', { format });
  assertEquals(finder(bytes, 5)("a")?.json, "[1,2]");
  assertFault(() => finder(bytes, 4)("a"), "LIMIT");
});

Deno.test("every stored value has a JSON form", () => {
  const cases: [TypedValue, string][] = [
    [{ type: "null", value: null }, "null"],
    [{ type: "bool", value: true }, "true"],
    [{ type: "uint", value: 2n ** 64n - 1n }, "18446744073709551615"],
    [{ type: "float32", value: 2 }, "2.0"],
    [{ type: "float64", value: -0 }, "-0.0"],
    [{ type: "float64", value: 1e-7 }, "1e-7"],
    [{ type: "float64", value: -Infinity }, '"-Infinity"'],
    [{ type: "string", value: "\x1b\n" }, '"\\u001b\\n"'],
    [{ type: "blob", value: new Uint8Array(300_000) }, `"${"A".repeat(400_000)}"`],
  ];
  for (const [stored, json] of cases) assertEquals(valueText(stored), json);
});

Deno.test("only in a document is a blob JSON text, and a key that starts with \\x01 hidden", () => {
  const stored = { type: "blob", value: utf8("[]") };
  const slot = new ValueSlot().setBytes("blob", stored.value, 0, 2, false);
  assertEquals(listedValue(slot, false), { type: "array", json: "[]" });
  assertEquals(listedValue(slot, true), { type: "blob", json: '"W10="', stored });
  const keys = ["\x01a", utf8("\x01a"), "a", ""];
  assertEquals(keys.map((key) => isHidden(key, false)), [true, true, false, false]);
  assertEquals(isHidden("\x01a", true), false);
});
