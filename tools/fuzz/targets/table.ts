// Tables. One that `validate` passes must answer every query as a plain model of its own rows does.

import { BadQuery } from "../../../table/errors.ts";
import { type CellType, encodeTable, type Query, type Row, Table } from "../../../table/mod.ts";
import { Random } from "../../../tests/support/random.ts";
import { randomQuery, randomTable } from "../../../tests/table/generate.ts";
import { TableModel } from "../../../tests/table/model.ts";
import { damage } from "../inputs/damage.ts";
import { ask, attempt, type Call, expectSame, failed, show } from "../outcome.ts";
import type { Target, Verdict } from "../target.ts";

const SEED_COUNT = 48;
const MOST_ROWS = 100;
const QUERIES = 6;

const seeds: Uint8Array[] = [];

export const table: Target<Uint8Array> = { share: 4, make, check };

function make(random: Random): Uint8Array {
  const number = random.below(SEED_COUNT);
  if (seeds[number] === undefined) {
    const { rows, key, indexes } = randomTable(new Random(number), MOST_ROWS);
    seeds[number] = encodeTable(rows, { key, indexes });
  }
  return random.chance(0.05) ? seeds[number] : damage(random, seeds[number]);
}

function check(file: Uint8Array, random: Random): Verdict {
  const table = attempt(() => Table.open(file, { verify: false }));
  if (failed(table)) return "refused";
  const rows: Row[] = [];
  attempt(() => {
    for (const row of table) if (rows.push(row) > MOST_ROWS) break;
  });
  const isValid = !failed(attempt(() => table.validate()));
  const model = isValid && rows.length === table.size ? new TableModel(rows) : undefined;
  // The queries name what this file has, which damage may have changed.
  const names = table.columns.filter((name) => !name.startsWith("-"));
  const indexes = [...table.indexes.map((index) => [index].flat()), names.slice(0, 1)];
  for (let i = 0; i < QUERIES && rows.length > 0; i++) {
    const query: Query = randomQuery(random, { rows, indexes, names, fields: names });
    const calls: Call[] = [["find", query], ["count", query.where]];
    if (names.length > 0) calls.push(["countBy", random.pick(names), query.where]);
    for (const call of calls) {
      const answer = askOfKnown(table, call);
      if (!model || answer === undefined) continue;
      const expected = Reflect.get(model, call[0]).apply(model, call.slice(1));
      expectSame(call, answer, show(call[0] === "find" ? expected : [expected]));
    }
  }
  const key = rows.length > 0 && table.key !== undefined ? random.pick(rows)[table.key] : undefined;
  const keyTypes = table.info.columns.find(({ name }) => name === table.key)?.types;
  if (keyTypes?.indexOf(typeof key as CellType) === 0) ask(table, ["get", key]);
  ask(table, ["at", -1]);
  return isValid ? "sound" : "damaged";
}

/** Damage may take a path out of every row, and asking for it is then the query's fault. */
function askOfKnown(table: Table, call: Call): string | undefined {
  try {
    return ask(table, call);
  } catch (error) {
    if (error instanceof BadQuery) return undefined;
    throw error;
  }
}
