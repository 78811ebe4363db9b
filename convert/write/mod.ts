// Writes a file out as text of any kind, a piece at a time.

import { run } from "../../core/internal.ts";
import { type JsonReader, LEAST_VALUES, leastText } from "../../json/internal.ts";
import type { Kind } from "../kinds.ts";
import type { WriteOptions } from "../options.ts";
import { Cap, tooLarge } from "./cap.ts";
import { styleOf } from "./csv.ts";
import { Items } from "./items.ts";
import { jsonLines, jsonText, plainLines } from "./lines.ts";
import { type Columns, findColumns, tableRows } from "./table.ts";

/** The default cap on text has one on values beside it. Even a grid of zeros packs only about 50 values to a byte. */
const VALUES_PER_FILE_BYTE = 250;

/** A file up to this size is measured first. For a larger one, that pass would delay the start. */
const MEASURED_BYTES = 1 << 20;

export function* decodeTo(reader: JsonReader, options: WriteOptions): Generator<string> {
  const { kind, indent = "", types = false, maxBytes, onProgress, partLeaves } = options;
  const { bytes: fileBytes, hasValues } = reader.source.store.info;
  const cap = new Cap(fileBytes, maxBytes);
  const isTable = kind === "csv" || kind === "tsv";
  const startPass = (): Items =>
    new Items(reader, { indent, partLeaves, keepsMembers: isTable, allowsBlobs: kind !== "json" });
  const items = startPass();
  const mostValues = Math.max(LEAST_VALUES, fileBytes * VALUES_PER_FILE_BYTE);
  if (maxBytes === undefined && items.total > mostValues) {
    throw tooLarge(`has more than ${mostValues} values`);
  }
  refuseVast(reader, items, kind, cap);

  let columns: Columns = { hasValue: hasValues };
  if (isTable && !reader.plain) {
    const first = startPass();
    columns = findColumns(first, () => onProgress?.("Finding columns", first.done, first.total));
    if (columns.fields) cap.checkGrid(columns.rows, columns.fields.length);
  }
  const pieces = kind === "json"
    ? jsonText(items, indent)
    : kind === "jsonl"
    ? jsonLines(items, types)
    : kind === "lines"
    ? plainLines(items)
    : tableRows(items, columns, styleOf(options));
  yield* cap.limit(pieces, () => onProgress?.("Decoding", items.done, items.total));
}

/** Refuses, before anything is written, a file whose text is sure to pass the cap. */
function refuseVast({ source, plain }: JsonReader, items: Items, kind: Kind, cap: Cap): void {
  // A list of keys shows nothing of their values.
  const isKeysOnly = kind === "lines" && items.hasKeys;
  if (isKeysOnly && !plain) return;
  // Each value takes at least a byte of its own, or of the line or cell that it has.
  cap.check(items.total);
  if (source.store.info.bytes > MEASURED_BYTES) return;
  const whole = { source, prefix: new Uint8Array(0), shared: 0 };
  cap.check(run(leastText(whole, cap.bytes, !isKeysOnly)));
}
