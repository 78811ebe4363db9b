import { assert, assertEquals } from "@std/assert";
import { isDeepStrictEqual } from "node:util";
import { encodeTable, Table } from "../../table/mod.ts";
import { Random } from "../support/random.ts";
import { randomQuery, randomTable } from "./generate.ts";
import { TableModel } from "./model.ts";

const SEEDS = Number(Deno.env.get("TABLE_SEEDS") ?? 60);

/** Unlike `assertEquals`, this tells -0 from 0. */
function assertSame(actual, expected, context) {
  if (isDeepStrictEqual(actual, expected)) return;
  assertEquals(actual, expected, Deno.inspect(context, { depth: 9 }));
  assert(false, `A zero has the wrong sign: ${Deno.inspect(context, { depth: 9 })}`);
}

Deno.test("every query gives what brute force does, with indexes and without", () => {
  const plans = new Set();
  for (let seed = 0; seed < SEEDS; seed++) {
    const random = new Random(seed);
    const data = randomTable(random);
    const { rows, key, indexes, fields } = data;
    const model = new TableModel(rows, key);
    const tables = [{ key }, { key, indexes }].map((options) =>
      Table.open(encodeTable(rows, options), { verify: seed % 2 ? "lazy" : true })
    );
    for (const table of tables) {
      table.validate();
      assertSame([...table], model.rows, { seed });
      for (const [i, row] of model.rows.entries()) {
        assertSame(table.at(i), row, { seed, i });
        if (key) assertSame(table.get(row[key]), row, { seed, i });
      }
    }
    for (let round = 0; round < 40; round++) {
      const query = randomQuery(random, data);
      const column = random.pick(fields);
      const context = { seed, key, indexes, query, column };
      const found = model.find(query);
      const count = model.count(query.where);
      const counts = column && round % 4 === 0 && model.countBy(column, query.where);
      for (const table of tables) {
        assertSame([...table.find(query)], found, context);
        assertSame(table.count(query.where), count, context);
        if (counts) assertSame(table.countBy(column, query.where), counts, context);
      }
      const { index, scans, sorts } = tables[1].explain(query);
      if (found.length > 1) plans.add([index !== undefined, scans, sorts].join());
    }
  }
  assertEquals(plans.size, 8, "some kind of plan was never tried");
});
