// A `where` is taken apart into clauses. Each tests one field in one way, and all must hold.

import { checkOptions, checkText, misuse, nearMiss } from "../../core/internal.ts";
import { BadQuery, shown } from "../errors.ts";
import type { Field } from "../schema.ts";
import type { Scalar } from "../types.ts";
import { canonical, classOf, compareValues, isObject } from "../values.ts";
import type { Fields } from "./fields.ts";

export type Comparison = "gt" | "gte" | "lt" | "lte";

export type Clause =
  /** The cell, or with `has` one of its items, equals one of the values; with `not`, none. */
  | { readonly field: Field; readonly test: "in" | "not" | "has"; readonly values: Scalar[] }
  | { readonly field: Field; readonly test: Comparison; readonly bound: Scalar }
  | {
    readonly field: Field;
    readonly test: "prefix" | "contains";
    readonly text: string;
    readonly ignoreCase: boolean;
  };

/** Clauses that stand in for a `where`. Unlike an object, they can test a field twice in one way. */
export class Clauses {
  constructor(readonly list: readonly Clause[]) {}
}

const OPERATORS = ["in", "not", "gt", "gte", "lt", "lte", "prefix", "contains", "has"];
const SCALAR = "a string, a number, a bigint, a boolean or null";

export function clausesOf(where: unknown, fields: Fields): readonly Clause[] {
  if (where === undefined) return [];
  if (where instanceof Clauses) return where.list;
  if (!isPlain(where)) misuse("where", where, "an object of conditions by column");
  if (isPlain(where.where) && !fields.names.includes("where")) {
    throw new BadQuery(
      "Cannot use a query as conditions: pass the conditions themselves, without { where }",
    );
  }
  const clauses: Clause[] = [];
  for (const name of Object.keys(where)) {
    const field = fields.field(name);
    const condition = where[name];
    if (isPlain(condition)) addClauses(field, condition, clauses);
    else if (Array.isArray(condition)) {
      misuse(`the condition on ${shown(name)}`, condition, "{ in: [...] } or { has: item }");
    } else if (condition !== undefined) {
      clauses.push({ field, test: "in", values: [checkScalar(field, condition)] });
    }
  }
  return clauses;
}

function addClauses(field: Field, condition: Record<string, unknown>, clauses: Clause[]): void {
  const { ignoreCase = false, ...tests } = checkOptions("condition", condition);
  if (typeof ignoreCase !== "boolean") misuse("ignoreCase", ignoreCase, "a boolean");
  if (ignoreCase && !("prefix" in tests || "contains" in tests)) {
    throw new BadQuery(
      `Cannot use ignoreCase on ${shown(field.name)}: it goes with prefix or contains`,
    );
  }
  for (const [test, operand] of Object.entries(tests)) {
    if (!OPERATORS.includes(test)) unknownOperator(field, test);
    if (operand === undefined) continue;
    if (test === "in") {
      if (!Array.isArray(operand)) misuse(`in on ${shown(field.name)}`, operand, "an array");
      clauses.push({ field, test, values: Array.from(operand, (one) => checkScalar(field, one)) });
    } else if (test === "not" || test === "has") {
      clauses.push({ field, test, values: [checkScalar(field, operand)] });
    } else if (test === "prefix" || test === "contains") {
      clauses.push({ field, test, text: checkText(test, operand), ignoreCase });
    } else clauses.push({ field, test: test as Comparison, bound: checkScalar(field, operand) });
  }
}

/** A `Date` or `RegExp` has no members, and so would pass for a condition that asks for nothing. */
function isPlain(value: unknown): value is Record<string, unknown> {
  return isObject(value) && Object.prototype.toString.call(value) === "[object Object]";
}

function checkScalar(field: Field, value: unknown): Scalar {
  const type = typeof value;
  const isScalar = type === "string" || type === "number" && !Number.isNaN(value) ||
    type === "boolean" || type === "bigint" || value === null;
  if (!isScalar) {
    const expected = value instanceof Date ? "its toJSON(), which is what a table stores" : SCALAR;
    misuse(`the condition on ${shown(field.name)}`, value, expected);
  }
  return canonical(value as Scalar);
}

function unknownOperator(field: Field, operator: string): never {
  const nearest = nearMiss(operator, [...OPERATORS, "ignoreCase"]);
  throw new BadQuery(
    `Cannot use the operator ${shown(operator)} on ${shown(field.name)}: ` +
      (nearest
        ? `did you mean ${nearest}?`
        : `expected one of ${OPERATORS.join(", ")}; a nested field is named with a dot`),
  );
}

/** Tells whether a clause holds for a cell, which is `null` where the row lacks it. */
export function testOf(clause: Clause): (cell: unknown) => boolean {
  if ("values" in clause) {
    const values = new Set<unknown>(clause.values);
    const isAmong = (cell: unknown): boolean => values.has(canonical(cell as Scalar));
    if (clause.test === "has") return (cell) => Array.isArray(cell) && cell.some(isAmong);
    return clause.test === "in" ? isAmong : (cell) => !isAmong(cell);
  }
  if ("bound" in clause) {
    const { test, bound } = clause;
    const kind = classOf(bound);
    return (cell) => classOf(cell) === kind && passes(test, compareValues(cell, bound));
  }
  const fold = clause.ignoreCase ? foldCase : (text: string): string => text;
  const text = fold(clause.text);
  if (clause.test === "prefix") {
    return (cell) => typeof cell === "string" && fold(cell).startsWith(text);
  }
  return (cell) => typeof cell === "string" && fold(cell).includes(text);
}

/** Whether a comparison holds, given a number with the sign of the cell less the bound. */
export function passes(test: Comparison, order: number): boolean {
  if (order === 0) return test === "gte" || test === "lte";
  return (order > 0) === (test === "gt" || test === "gte");
}

/** Lower case. A sigma has another form at the end of a word, and a prefix may end anywhere. */
function foldCase(text: string): string {
  const lower = text.toLowerCase();
  return lower.includes("ς") ? lower.replaceAll("ς", "σ") : lower;
}
