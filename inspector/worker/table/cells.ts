// A table's values as the page shows them. A number has exactly the digits that are stored.

import { rowJson } from "../../../convert/write/rows.ts";
import { cellText } from "../../../table/internal.ts";
import { note, show } from "../../escaped_text.ts";
import type { Cell, Field } from "../../protocol.ts";
import { BRIEF_LENGTH, jsonField, keyField } from "../fields.ts";

export type TableRow = Readonly<Record<string, unknown>>;

export function valueIn(row: TableRow, column: string): unknown {
  return Object.hasOwn(row, column) ? row[column] : undefined;
}

export function typeOf(value: unknown): string {
  if (value === undefined) return "absent";
  if (value === null) return "null";
  return Array.isArray(value) ? "array" : typeof value === "bigint" ? "number" : typeof value;
}

/** A string without its quotes, and anything else as JSON. */
export function textOf(value: unknown): string {
  return value === undefined ? "" : typeof value === "string" ? value : cellText(value);
}

export function briefCell(value: unknown): Cell {
  const shown = value === null ? note("null") : show(textOf(value), BRIEF_LENGTH);
  return { type: typeOf(value), value: shown };
}

export function cellField(value: unknown): Field {
  return value === undefined
    ? { shown: note("This row has no such field.") }
    : keyField(textOf(value));
}

export function rowField(row: TableRow, columns: readonly string[]): Field {
  return jsonField(rowJson(row, columns, "  ", "\n"));
}
