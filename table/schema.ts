// What a table says of itself. The writer works it out from the rows, and the reader parses it.

import type { Frame } from "./layout.ts";
import type { CellType } from "./types.ts";

export interface Schema {
  readonly rows: number;
  readonly columns: readonly Column[];
  /** `NO_KEY`, `KEY_IN_DIRECTORY` or `KEY_IN_TRIE`. */
  readonly keyPlace: number;
  /** The number of the key's column; 0 where there is no key. */
  readonly keyColumn: number;
  readonly indexes: readonly (readonly SortField[])[];
  /** How many strings the file lists. */
  readonly listed: number;
  /** For a key in the directory: that of every `GROUPS_PER_FENCE`th group, less its frame's least. */
  readonly fences: readonly number[];
}

export interface Column {
  readonly name: string;
  readonly types: readonly CellType[];
  /** How many rows have it, and about how many bytes its cells take. */
  readonly rows: number;
  readonly bytes: number;
  /** The kinds of strip that it may have, in the order in which a group lists them. */
  readonly kinds: readonly ColumnKind[];
}

/** A kind of strip. Only the kinds that are stored as integers use their frame. */
export interface ColumnKind extends Frame {
  readonly kind: number;
  /** 10^places. */
  readonly scale: number;
}

/** What a query or an index calls a column: a column's cells, or what lies at a path within them. */
export interface Field {
  /** As users write it, with dots between the names of a path. */
  readonly name: string;
  readonly column: number;
  readonly path: readonly string[];
}

export interface SortField extends Field {
  readonly isDescending: boolean;
}

/** The field of a name: the column of that name, or else a path in the column that begins it. */
export function fieldOf(name: string, columns: ReadonlyMap<string, number>): Field | undefined {
  for (let end = name.length; end >= 0; end = end > 0 ? name.lastIndexOf(".", end - 1) : -1) {
    const column = columns.get(end === name.length ? name : name.slice(0, end));
    if (column === undefined) continue;
    return { name, column, path: end === name.length ? [] : name.slice(end + 1).split(".") };
  }
  return undefined;
}

/** Splits off the `-` that reverses an order, unless a column's own name starts so. */
export function directionOf(
  text: string,
  columns: ReadonlyMap<string, number>,
): [name: string, isDescending: boolean] {
  return text[0] === "-" && !fieldOf(text, columns) ? [text.slice(1), true] : [text, false];
}

/** An index as `encodeTable` is given it: a column, or a list of several. */
export function describeIndex(fields: readonly SortField[]): string | string[] {
  const names = fields.map(({ name, isDescending }) => isDescending ? `-${name}` : name);
  return names.length === 1 ? names[0] : names;
}
