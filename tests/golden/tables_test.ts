// Files of layout 1 of tables. They must answer alike in every later release.

import { assertEquals } from "@std/assert";
import { Table } from "../../table/mod.ts";
import { partsOf } from "../../tools/fuzz/forge/dense.ts";
import { Random } from "../support/random.ts";
import { randomQuery } from "../table/generate.ts";
import { TableModel } from "../table/model.ts";
import { TABLES } from "./tables.ts";

const bytesOf = (name) => Deno.readFileSync(new URL(`tables-1/${name}.trp`, import.meta.url));

for (const [name, { rows, options: { key, indexes = [] } }] of Object.entries(TABLES)) {
  Deno.test(`the golden file tables-1/${name} holds its rows, and answers by its indexes`, () => {
    const table = Table.open(bytesOf(name));
    table.validate();
    assertEquals([table.key, table.indexes, [...table]], [key, indexes, rows]);
    for (const row of key ? rows : []) assertEquals(table.get(row[key]), row);
    const model = new TableModel(rows);
    const random = new Random(1);
    const names = table.columns;
    const data = { rows, names, fields: names, indexes: indexes.map((index) => [index].flat()) };
    for (let i = 0; i < 100 && rows.length > 0 && indexes.length > 0; i++) {
      const query = randomQuery(random, data);
      assertEquals([...table.find(query)], model.find(query));
    }
  });
}

Deno.test("the specification's example is a golden file", () => {
  const page = Deno.readTextFileSync(new URL("../../docs/table-format.md", import.meta.url));
  const hex = page.match(/^(?:[0-9a-f]{2} ?)+(?= {2}|$)/gm).join("").replaceAll(" ", "");
  assertEquals(Uint8Array.from(hex.match(/../g), (byte) => parseInt(byte, 16)), bytesOf("example"));
});

Deno.test("a table starts with a required section that readers of dictionaries alone refuse", () => {
  // Such a reader knows the odd ids up to 7, and throws VERSION at any other.
  for (const name of Object.keys(TABLES)) assertEquals(partsOf(bytesOf(name)).sections[0][0], 65);
});
