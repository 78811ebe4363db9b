// Seeded tables and queries, with mixed types, absent fields, nested values and many ties.

import type { Condition, Query, Row, Scalar } from "../../table/mod.ts";
import type { Random } from "../support/random.ts";
import { valueAt } from "./model.ts";

export interface RandomTable {
  rows: Row[];
  key?: string;
  indexes: string[][];
  /** The columns that some row has, and those with the paths that some row has. */
  names: string[];
  fields: string[];
}

type Makers = Record<string, (random: Random, row: number) => unknown>;

const LETTERS = ["a", "b", "B", "é", "\0", "\uffff", "😀", "\ud83d", "1", "."];
const EDGE_NUMBERS = [
  ...[0, -0, 1e-7, 5e-324, 1e21, 1e300, -1e300, 2 ** 53, 2 ** 53 - 1, 1 - 2 ** 53, 0.1 + 0.2],
  ...[10n ** 21n, 2n ** 53n + 1n, -(2n ** 64n), 10n ** 400n, 100, 99.5, -100, 1e-130],
];

const MAKERS: Makers = {
  few: (r) => r.below(5),
  wide: (r) => r.below(2 ** r.below(50)) * (r.chance(0.2) ? -1 : 1) + 0,
  rising: (r, row) => 1000 + 3 * row + r.below(3),
  decimal: (r) => (r.below(2000) - 1000) / 10 ** r.below(4),
  edge: (r) => r.chance(0.5) ? r.pick(EDGE_NUMBERS) : r.fraction(),
  flag: (r) => r.chance(0.5),
  code: (r) => r.pick(["DE", "de", "FR", "", "Ü"]),
  name: (r) => r.text(r.below(5), LETTERS),
  long: (r) => r.text(r.below(200), ["berg", "stadt", " ", "x"]),
  sorted: (r, row) => `path/${String(row >> 2).padStart(3, "0")}${r.pick(["😀", "😁", "/x", ""])}`,
  numeral: (r) => r.pick([`${r.below(500) / 10}`, `-${r.below(99)}`, "42.50", "007", "1e+21"]),
  tags: (r) => Array.from({ length: r.below(4) }, () => r.pick(["x", "y", 1, null, true, [1]])),
  place: (r) => ({ ...r.chance(0.8) && { city: MAKERS.code(r, 0) }, at: { n: MAKERS.edge(r, 0) } }),
  nothing: () => null,
};
const KINDS = Object.keys(MAKERS);

const KEYS: Makers = {
  integer: (r, row) => 7 * row + r.below(7) - 50,
  bigint: (r, row) => row % 2 ? row : 2n ** 60n + BigInt(5 * row + r.below(5)),
  string: (r, row) => `${r.text(r.below(3), LETTERS)}/${row}`,
};

export function randomTable(random: Random, most = 300): RandomTable {
  const columns = Array.from({ length: 1 + random.below(5) }, (_, i) => ({
    name: `c${i}`,
    kinds: Array.from({ length: random.pick([1, 1, 2, 5]) }, () => random.pick(KINDS)),
    fill: random.pick([1, 1, 0.7, 0.05]),
  }));
  const makeKey = random.pick([...Object.values(KEYS), undefined]);
  const count = random.pick([1, 31, 32, 33, 64, most, 1 + random.below(most)]);
  const rows = Array.from({ length: count }, (_, number) => {
    const row: Row = makeKey ? { id: makeKey(random, number) } : {};
    for (const { name, kinds, fill } of columns) {
      if (random.chance(fill)) row[name] = MAKERS[random.pick(kinds)](random, number);
    }
    return row;
  });
  if (makeKey) random.shuffle(rows);
  const isPresent = (name: string) => rows.some((row) => valueAt(row, name) !== undefined);
  const names = ["id", ...columns.map(({ name }) => name)].filter(isPresent);
  const fields = names.flatMap((name) => [name, `${name}.city`, `${name}.at.n`]).filter(isPresent);
  const indexes = Array.from(
    { length: fields.length > 0 ? 1 + random.below(3) : 0 },
    () => Array.from({ length: 1 + random.below(3) }, () => signed(random, random.pick(fields))),
  );
  return { rows, key: makeKey && "id", indexes, names, fields };
}

const signed = (random: Random, name: string) => random.chance(0.4) ? `-${name}` : name;
const unsigned = (name: string) => name.replace(/^-/, "");
const reversed = (name: string) => name[0] === "-" ? unsigned(name) : `-${name}`;

function randomOperand(random: Random, rows: Row[], field: string): Scalar {
  let value = random.chance(0.85)
    ? valueAt(random.pick(rows), field)
    : MAKERS[random.pick(KINDS)](random, 0);
  if (Array.isArray(value)) value = random.pick(value);
  return typeof value === "object" ? null : value as Scalar ?? null;
}

function randomCondition(random: Random, rows: Row[], field: string): Condition | Scalar {
  const operand = () => randomOperand(random, rows, field);
  const text = (from: number) => String(operand()).slice(from, from + random.below(4));
  const ignoreCase = random.chance(0.3);
  return random.pick<() => Condition | Scalar>([
    operand,
    () => ({ in: Array.from({ length: random.below(4) }, operand) }),
    () => ({ not: operand() }),
    () => ({ [random.pick(["gt", "gte", "lt", "lte"])]: operand() }),
    () => ({ [random.pick(["gt", "gte"])]: operand(), [random.pick(["lt", "lte"])]: operand() }),
    () => ({ gt: random.pick([-Infinity, 10.5]), lte: random.pick([Infinity, 400.5]) }),
    () => ({ prefix: text(0), ignoreCase }),
    () => ({ prefix: text(0), gte: operand(), not: operand() }),
    () => ({ contains: text(random.below(3)), ignoreCase }),
    () => ({ has: operand() }),
  ])();
}

/** Half of the queries follow an index, as far as some column, since few would by chance. */
export function randomQuery(random: Random, { rows, indexes, names, fields }: RandomTable): Query {
  if (fields.length === 0) return {};
  const where: Record<string, Condition | Scalar> = {};
  let orderBy: string[] = [];
  if (random.chance(0.5)) {
    const index = random.pick(indexes);
    const equal = random.below(index.length + 1);
    index.slice(0, equal).map(unsigned).forEach((field) => {
      const operand = () => randomOperand(random, rows, field);
      where[field] = random.pick([operand(), operand(), { in: [operand(), operand()] }]);
      if (Array.isArray(valueAt(random.pick(rows), field))) where[field] = { has: operand() };
    });
    const next = index[equal] && unsigned(index[equal]);
    if (next && random.chance(0.5)) where[next] = randomCondition(random, rows, next);
    orderBy = index.slice(random.pick([0, equal, equal])).slice(0, random.pick([0, 1, 3, 3]));
    if (random.chance(0.5)) orderBy = orderBy.map(reversed);
  }
  for (let more = random.pick([0, 0, 1, 2]); more > 0; more--) {
    const field = random.pick(fields);
    where[field] ??= randomCondition(random, rows, field);
  }
  while (random.chance(0.3)) orderBy.push(signed(random, random.pick(fields)));
  return {
    where,
    orderBy,
    ...random.chance(0.2) && { select: names.filter(() => random.chance(0.5)) },
    ...random.chance(0.4) && { offset: random.below(random.pick([4, rows.length + 2])) },
    ...random.chance(0.5) && { limit: random.below(random.pick([4, 100])) },
  };
}
