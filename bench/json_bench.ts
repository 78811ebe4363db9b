import { assertEquals } from "@std/assert";
import {
  decodeJson,
  decodeJsonText,
  encodeJson,
  encodeJsonText,
  JsonDocument,
} from "../json/mod.ts";
import { FORMATS } from "./harness/formats.ts";
import { catalog, draw, flat } from "./harness/generated.ts";
import { leavesOf } from "./harness/leaves.ts";

const value = catalog(2000);
const text = JSON.stringify(value);
const leafPaths = draw([...leavesOf(value).keys()], 1000).map(flat);
const recordPaths = draw([...value.products.keys()], 1000).map((i) => flat(`products[${i}]`));

const WRITE = { group: "write a catalog of 2,000 records" };
const READ = { group: "read it whole" };

Deno.bench("JSON.stringify", { ...WRITE, baseline: true }, () => void JSON.stringify(value));
Deno.bench("JSON.parse", { ...READ, baseline: true }, () => void JSON.parse(text));

for (const format of FORMATS) {
  const bytes = encodeJson(value, { format });
  Deno.bench(`encodeJson, ${format}`, WRITE, () => void encodeJson(value, { format }));
  Deno.bench(`encodeJsonText, ${format}`, WRITE, () => void encodeJsonText(text, { format }));
  Deno.bench(`decodeJson, ${format}`, READ, () => void decodeJson(bytes));
  Deno.bench(`decodeJsonText, ${format}`, READ, () => void decodeJsonText(bytes));

  const document = JsonDocument.open(bytes);
  for (const [kind, paths] of Object.entries({ leaves: leafPaths, records: recordPaths })) {
    Deno.bench(format, { group: `get: 1,000 ${kind}` }, () => {
      assertEquals(paths.every((path) => document.get(path) !== undefined), true);
    });
  }
}
