// The values of cells: their types, and their order.

import type { CellType, Scalar } from "./types.ts";

/** The types of cell, in the order of values. The schema has one bit for each. */
export const CELL_TYPES: readonly CellType[] = [
  "null",
  "boolean",
  "number",
  "string",
  "array",
  "object",
];

// A value's class is its place in the order. Arrays and objects share the last.
const NULLS = 0;
export const BOOLEANS = 1;
export const NUMBERS = 2;
export const STRINGS = 3;
export const NESTED = 4;

/** Objects may be keyed by data, so only about this many paths are gathered for an error. */
const MAX_NEAR_PATHS = 1024;

export function classOf(value: unknown): number {
  if (typeof value === "number" || typeof value === "bigint") return NUMBERS;
  if (typeof value === "string") return STRINGS;
  if (typeof value === "boolean") return BOOLEANS;
  return value === null ? NULLS : NESTED;
}

/** Negative, zero or positive as `a` comes before, ties with or comes after `b`. */
export function compareValues(a: unknown, b: unknown): number {
  const kind = classOf(a);
  if (kind !== classOf(b)) return kind - classOf(b);
  if (kind === STRINGS) return compareStrings(a as string, b as string);
  if (kind === NESTED) return 0;
  return (a as number) < (b as number) ? -1 : (a as number) > (b as number) ? 1 : 0;
}

/** By code point. The `<` operator goes by UTF-16 unit, which puts U+FFFD after every emoji. */
function compareStrings(a: string, b: string): number {
  const most = Math.min(a.length, b.length);
  let at = 0;
  while (at < most && a.charCodeAt(at) === b.charCodeAt(at)) at++;
  if (at === most) return a.length - b.length;
  // The unit before may pair with this one in only one of the two.
  const before = at > 0 ? a.codePointAt(at - 1)! - b.codePointAt(at - 1)! : 0;
  return before || a.codePointAt(at)! - b.codePointAt(at)!;
}

/** One form for all the scalars that are equal, as a key for a `Map` or `Set`. */
export function canonical(value: Scalar): Scalar {
  if (typeof value !== "bigint") return value;
  const number = Number(value);
  return Number.isFinite(number) && BigInt(number) === value ? number : value;
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** What lies at a path of names within a cell; `undefined` if nothing does. */
export function valueAt(cell: unknown, path: readonly string[]): unknown {
  for (const name of path) {
    if (!isObject(cell) || !Object.hasOwn(cell, name)) return undefined;
    cell = cell[name];
  }
  return cell;
}

/**
 * For a cell that lacks a path: gathers the paths that it has at the step where they part, so that
 * an error can offer the nearest. `name` is what the cell is called.
 */
export function addNearPaths(
  cell: unknown,
  name: string,
  path: readonly string[],
  into: Set<string>,
): void {
  for (const step of path) {
    if (!isObject(cell) || !Object.hasOwn(cell, step)) break;
    cell = cell[step];
    name += `.${step}`;
  }
  if (cell === undefined || into.size >= MAX_NEAR_PATHS) return;
  const members = isObject(cell) ? Object.keys(cell).slice(0, MAX_NEAR_PATHS) : [];
  if (members.length === 0) into.add(name);
  for (const member of members) into.add(`${name}.${member}`);
}

/** Gives a row a field. Assigning to `__proto__` would change its prototype instead. */
export function setField(row: Record<string, unknown>, name: string, value: unknown): void {
  if (name !== "__proto__") row[name] = value;
  else {
    const property = { value, writable: true, enumerable: true, configurable: true };
    Object.defineProperty(row, name, property);
  }
}
