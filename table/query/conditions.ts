// Reads conditions, keys and columns from text, for the command, the handler and the inspector.
//
// A condition is a column, an operator and a value, as in `population>=100000`. The value is read by
// the types that the column has. As a JSON string, it is always text.

import { parseCell } from "../cell_text.ts";
import { BadQuery, shown } from "../errors.ts";
import type { Field } from "../schema.ts";
import type { CellType, Scalar, TableInfo, Where } from "../types.ts";
import { canonical } from "../values.ts";
import { type Clause, Clauses } from "./clauses.ts";
import type { TableReader } from "./reader.ts";

const TESTS = {
  "=": "in",
  "!=": "not",
  "<": "lt",
  "<=": "lte",
  ">": "gt",
  ">=": "gte",
  "^=": "prefix",
  "*=": "contains",
  "~=": "has",
} as const;

const STRING = /^"(?:[^"\\]|\\.)*"/;
/** With the signs that follow it, so that `==` and `<>` are refused and not read as a value. */
const OPERATOR = /[!^*~]?=[=<>~]?|<[=<>]?|>[=<>]?/;
const NUMBER = /^([+-]?)(\d*)(\.\d+)?([eE][+-]?\d+)?$/;

/** A condition as text, or as its three parts. */
export type ConditionText = string | readonly [column: string, operator: string, value: string];

/** What any `where` takes, for these conditions. Several `=` on one column mean any of them. */
export function parseWhere(
  reader: TableReader,
  conditions: readonly ConditionText[],
  { ignoreCase = false }: { ignoreCase?: boolean } = {},
): Where {
  const clauses: Clause[] = [];
  const equalTo = new Map<string, Scalar[]>();
  const { columns } = reader.info;
  for (const condition of conditions) {
    const [name, operator, text] = typeof condition === "string"
      ? split(condition, reader.columns)
      : condition;
    if (!Object.hasOwn(TESTS, operator)) unknownOperator(operator, name);
    const test = TESTS[operator as keyof typeof TESTS];
    const field = reader.fields.field(name);
    const types = typesOf(field, columns[field.column], reader.size);
    const needed = test === "has"
      ? "array"
      : test === "prefix" || test === "contains"
      ? "string"
      : undefined;
    if (needed && types.length > 0 && !types.includes(needed)) {
      throw new BadQuery(
        `Cannot use ${operator} on ${
          shown(name)
        }: it tests ${needed}s, and the cells are of type ` +
          types.join(" or "),
      );
    }
    if (test === "prefix" || test === "contains") {
      clauses.push({ field, test, text: quoted(text) ?? text, ignoreCase });
      continue;
    }
    const values = readings(text, test === "has" ? [] : types, field);
    if (test === "in" && equalTo.has(name)) equalTo.get(name)!.push(...values);
    else if (test === "in" || test === "not" || test === "has") {
      clauses.push({ field, test, values });
      if (test === "in") equalTo.set(name, values);
    } else clauses.push({ field, test, bound: values[0] });
  }
  return new Clauses(clauses) as unknown as Where;
}

/** A key, read by the type of the table's keys. */
export function parseKey(reader: TableReader, text: string): string | number | bigint {
  const key = reader.info.columns.find(({ name }) => name === reader.key);
  if (!key) throw new BadQuery("Cannot look up a key: the table has none");
  if (key.types[0] !== "number") return text;
  const number = numberIn(text);
  if (number !== undefined) return number;
  throw new BadQuery(`Cannot use the key ${shown(text)}: column ${shown(key.name)} has integers`);
}

/** The columns in a list such as `country,-population`. A column's own commas do not divide it. */
export function parseColumns(reader: TableReader, text: string): string[] {
  const columns = new Set(reader.columns);
  const isColumn = (name: string): boolean =>
    columns.has(name) || name[0] === "-" && columns.has(name.slice(1));
  const parts = text.split(",");
  const mostParts = reader.columns.reduce(
    (most, name) => Math.max(most, name.split(",").length),
    1,
  );
  const names: string[] = [];
  while (parts.length > 0) {
    let count = Math.min(parts.length, mostParts);
    while (count > 1 && !isColumn(parts.slice(0, count).join())) count--;
    const name = parts.splice(0, count).join();
    names.push(isColumn(name) ? name : name.trim());
  }
  return names;
}

/** A column whose name has an operator in it is known by that name, or else may be quoted. */
function split(condition: string, columns: readonly string[]): [string, string, string] {
  const start = STRING.exec(condition)?.[0].length ?? columns.reduce(
    (longest, name) => condition.startsWith(name) ? Math.max(longest, name.length) : longest,
    0,
  );
  const found = OPERATOR.exec(condition.slice(start));
  if (!found) {
    throw new BadQuery(
      `Cannot read the condition ${
        shown(condition)
      }: expected a column, an operator and a value, ` +
        `as in country=DE; the operators are ${Object.keys(TESTS).join(" ")}`,
    );
  }
  const name = condition.slice(0, start + found.index);
  const value = condition.slice(name.length + found[0].length);
  if (columns.includes(name)) return [name, found[0], value];
  // Spaces after the operator belong to the value, unless there are some before it too.
  const bare = name.trim();
  return [quoted(bare) ?? bare, found[0], bare === name ? value : value.trim()];
}

/** The types of a field's cells, where an absent one is null. None are known within an object. */
function typesOf(
  field: Field,
  column: TableInfo["columns"][number],
  rows: number,
): readonly CellType[] {
  if (field.path.length > 0 || rows === 0) return [];
  return column.rows < rows && column.types[0] !== "null"
    ? ["null", ...column.types]
    : column.types;
}

/** The values that a text may mean in a column of these types, or of any. The likeliest is first. */
function readings(text: string, types: readonly CellType[], field: Field): Scalar[] {
  const string = quoted(text);
  if (string !== undefined) return [string];
  const may = (type: CellType): boolean => types.length === 0 || types.includes(type);
  const word = text.trim();
  if (word === "null" && (may("null") || !may("string"))) return [null];
  const values: Scalar[] = [];
  const number = may("number") ? numberIn(word) : undefined;
  if (number !== undefined) values.push(number);
  if (may("boolean") && /^(true|false)$/i.test(word)) values.push(word.toLowerCase() === "true");
  if (may("string")) values.push(text);
  else if (word === "") values.push(null);
  if (values.length > 0) return values;
  const advice = may("array") ? "; ~= asks for an item of an array" : "";
  throw new BadQuery(
    `Cannot compare ${shown(field.name)} with ${shown(text)}: its cells are of type ` +
      `${types.join(" or ")}${advice}`,
  );
}

function quoted(text: string): string | undefined {
  if (text.length < 2 || text[0] !== '"' || text.at(-1) !== '"') return undefined;
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function numberIn(text: string): number | bigint | undefined {
  const [, sign, whole, fraction = "", exponent = ""] = NUMBER.exec(text) ?? [];
  if (sign === undefined || !/^[+-]?\.?\d/.test(text)) return undefined;
  const json = `${sign === "-" ? sign : ""}${whole.replace(/^0+/, "") || 0}${fraction}${exponent}`;
  return canonical(parseCell(json) as number | bigint) as number | bigint;
}

function unknownOperator(operator: string, column: string): never {
  throw new BadQuery(
    `Cannot use the operator ${operator} on ${shown(column)}: expected one of ` +
      `${Object.keys(TESTS).join(" ")}; a value that starts with such a sign goes in double quotes`,
  );
}
