// The rows of a table as text.

import { iterate } from "../../core/internal.ts";
import { cellText, type TableReader } from "../../table/internal.ts";
import { ConvertError, notice, option } from "../notice.ts";
import type { WriteOptions } from "../options.ts";
import { Cap } from "./cap.ts";
import { csvRow, styleOf } from "./csv.ts";
import { line, wellFormed, wordList } from "./lines.ts";

type Row = Readonly<Record<string, unknown>>;

/** A whole table as text. As `lines`, it gives its keys. */
export function tableText(table: TableReader, options: WriteOptions): Iterable<string> {
  const { kind, types, maxBytes, onProgress } = options;
  const { key, columns, size } = table;
  if (types) {
    throw new ConvertError(notice`Cannot use ${option("types")}: a table's rows are plain JSON`);
  }
  const cap = new Cap(table.store.info.bytes, maxBytes);
  if (kind === "csv" || kind === "tsv") cap.checkGrid(size, columns.length);
  else cap.check(size);
  const keyColumn = kind === "lines" ? key : undefined;
  let done = 0;
  function* rows(): Generator<Row> {
    for (const row of iterate(table.find(keyColumn === undefined ? {} : { select: [keyColumn] }))) {
      done++;
      yield row;
    }
  }
  function* keyLines(column: string): Generator<string> {
    for (const row of rows()) yield line(plainText(row[column]));
  }
  const pieces = keyColumn === undefined
    ? recordLines(rows(), columns, options)
    : wordList(keyLines(keyColumn));
  return cap.limit(pieces, () => onProgress?.("Decoding", done, size));
}

/** Rows as a JSON array, JSON Lines, CSV or TSV. Fields are written in the order of `columns`. */
export function* recordLines(
  rows: Iterable<Row>,
  columns: readonly string[],
  options: WriteOptions,
): Generator<string> {
  const { kind, indent = "" } = options;
  if (kind === "lines") {
    const wayOut = notice`use ${option("outputKind", "csv")} or ${option("outputKind", "jsonl")}`;
    throw new ConvertError(notice`Cannot write a table with no key as a list of keys; ${wayOut}`);
  }
  if (kind === "json" || kind === "jsonl") {
    const margin = kind === "json" && indent !== "" ? `\n${indent}` : "";
    const textOf = (row: Row): string => rowJson(row, columns, margin && indent, margin);
    yield* kind === "json" ? jsonArray(rows, textOf, margin) : jsonLines(rows, textOf);
  } else if (columns.length > 0) {
    const style = styleOf(options);
    yield csvRow(columns.map(wellFormed), style);
    for (const row of rows) yield csvRow(csvCells(row, columns), style);
  }
}

/** A JSON array. `margin` comes before each item, and if there is one, a line end after the last. */
export function* jsonArray<T>(
  items: Iterable<T>,
  textOf: (item: T) => string,
  margin: string,
): Generator<string> {
  let mark = "[";
  for (const item of items) {
    yield mark + margin + textOf(item);
    mark = ",";
  }
  yield mark === "[" ? "[]" : `${margin && "\n"}]`;
}

export function* jsonLines<T>(items: Iterable<T>, textOf: (item: T) => string): Generator<string> {
  for (const item of items) yield `${textOf(item)}\n`;
}

/** An object's JSON text, with the fields that it has of these. `margin` starts its last line. */
export function rowJson(
  row: Row,
  names: readonly string[],
  indent: string = "",
  margin: string = "",
): string {
  const colon = indent ? ": " : ":";
  const fields = names.filter((name) => Object.hasOwn(row, name))
    .map((name) => JSON.stringify(name) + colon + valueJson(row[name], indent, margin + indent));
  return `{${listed(fields, indent, margin)}}`;
}

/** `cellText`, with each level indented. */
export function valueJson(value: unknown, indent: string = "", margin: string = ""): string {
  if (indent === "" || typeof value !== "object" || value === null) return cellText(value);
  if (!Array.isArray(value)) return rowJson(value as Row, Object.keys(value), indent, margin);
  return `[${
    listed(value.map((item) => valueJson(item, indent, margin + indent)), indent, margin)
  }]`;
}

function listed(parts: readonly string[], indent: string, margin: string): string {
  if (indent === "" || parts.length === 0) return parts.join(",");
  return parts.map((part) => margin + indent + part).join(",") + margin;
}

/** A string as it is, nothing for `null`, and any other value as JSON. */
function plainText(value: unknown): string {
  if (typeof value === "string") return wellFormed(value);
  return value === null ? "" : cellText(value);
}

/** A row's cells, in the order of `columns`. */
export function csvCells(row: Row, columns: readonly string[]): string[] {
  return columns.map((name) => Object.hasOwn(row, name) ? plainText(row[name]) : "");
}
