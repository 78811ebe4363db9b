// What a table must answer, worked out by brute force on its rows.

import type { Condition, Query, Row, Where } from "../../table/mod.ts";

const RANKS: Record<string, number> = { boolean: 1, number: 2, bigint: 2, string: 3, object: 4 };
const rank = (value: unknown): number => value === null ? 0 : RANKS[typeof value];
const points = (text: string): number[] => Array.from(text, (letter) => letter.codePointAt(0)!);

export function compare(a: unknown, b: unknown): number {
  if (rank(a) !== rank(b)) return rank(a) - rank(b);
  if (typeof a === "string") {
    const [x, y] = [points(a), points(b as string)];
    const at = x.findIndex((point, i) => point !== y[i]);
    return at < 0 ? x.length - y.length : x[at] - (y[at] ?? -1);
  }
  return typeof a === "object" ? 0 : a! < b! ? -1 : a! > b! ? 1 : 0;
}

const equals = (a: unknown, b: unknown): boolean => rank(a) < 4 && compare(a, b) === 0;
const isObject = (value: unknown): value is Row => rank(value) === 4 && !Array.isArray(value);

/** A row's value in a column, or at a path; `undefined` where it has none. */
export function valueAt(row: Row, column: string): unknown {
  if (Object.hasOwn(row, column)) return row[column];
  let value: unknown = row;
  for (const name of column.split(".")) {
    value = isObject(value) && Object.hasOwn(value, name) ? value[name] : undefined;
  }
  return value;
}

const cellOf = (row: Row, column: string): unknown => valueAt(row, column) ?? null;

function holds(cell: unknown, condition: unknown): boolean {
  if (!isObject(condition)) return equals(cell, condition);
  const fold = (text: string): string => condition.ignoreCase ? text.toLowerCase() : text;
  const against = (bound: unknown) => rank(cell) === rank(bound) ? compare(cell, bound) : NaN;
  const tests: Record<keyof Condition, (operand: never) => boolean> = {
    in: (values: unknown[]) => values.some((value) => equals(cell, value)),
    not: (value) => !equals(cell, value),
    gt: (bound) => against(bound) > 0,
    gte: (bound) => against(bound) >= 0,
    lt: (bound) => against(bound) < 0,
    lte: (bound) => against(bound) <= 0,
    prefix: (text) => typeof cell === "string" && fold(cell).startsWith(fold(text)),
    contains: (text) => typeof cell === "string" && fold(cell).includes(fold(text)),
    has: (item) => Array.isArray(cell) && cell.some((one) => equals(one, item)),
    ignoreCase: () => true,
  };
  return Object.entries(condition)
    .every(([name, operand]) => tests[name as keyof Condition](operand as never));
}

function textOf(nested: unknown): string {
  const exact = (value: unknown): unknown =>
    typeof value === "bigint" ? `${value}n` : Object.is(value, -0) ? "-0" : value;
  return JSON.stringify(nested, (_, value) => exact(value));
}

export class TableModel {
  readonly rows: Row[];

  constructor(rows: Row[], key?: string) {
    this.rows = key === undefined ? rows : rows.toSorted((a, b) => compare(a[key], b[key]));
  }

  matching(where: Where = {}): Row[] {
    const conditions = Object.entries(where);
    return this.rows.filter((row) => conditions.every(([name, c]) => holds(cellOf(row, name), c)));
  }

  find({ where, orderBy = [], select, offset = 0, limit = Infinity }: Query = {}): Row[] {
    const rows = this.matching(where).sort((a, b) => {
      for (const text of [orderBy].flat()) {
        const name = text.replace(/^-/, "");
        const order = compare(cellOf(a, name), cellOf(b, name));
        if (order !== 0) return text === name ? order : -order;
      }
      return 0;
    }).slice(offset, offset + limit);
    if (!select) return rows;
    return rows.map((row) =>
      Object.fromEntries(select.filter((name) => name in row).map((name) => [name, row[name]]))
    );
  }

  count(where?: Where): number {
    return this.matching(where).length;
  }

  countBy(column: string, where?: Where): [unknown, number][] {
    const counts: [unknown, number][] = [];
    for (const row of this.matching(where)) {
      const cell = cellOf(row, column);
      const found = counts.find(([value]) =>
        rank(cell) === 4 ? textOf(value) === textOf(cell) : equals(value, cell)
      );
      if (found) found[1]++;
      else counts.push([cell, 1]);
    }
    return counts.sort(([a], [b]) => compare(a, b));
  }
}
