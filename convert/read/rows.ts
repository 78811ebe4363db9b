// Any input as the rows of a table.

import { ConvertError, notice, option, type Warn } from "../notice.ts";
import type { ReadOptions } from "../options.ts";
import type { RowSink } from "../sink.ts";
import { readCsvRows } from "./csv/rows.ts";
import { readJsonRows } from "./json/rows.ts";

/** Reads CSV, TSV, JSON Lines or an array of JSON objects. The input must be unpacked already. */
export async function readTableRows(
  chunks: AsyncIterable<Uint8Array>,
  options: ReadOptions,
  into: RowSink,
  warn: Warn,
): Promise<void> {
  const { kind } = options = { ...options, table: true };
  if (kind === "lines") {
    const wayOut = notice`use ${option("kind", "csv")} or ${option("kind", "tsv")}`;
    throw new ConvertError(
      notice`Cannot make a table of a word list: it has no columns; ${wayOut}`,
    );
  }
  const read = kind === "json" || kind === "jsonl" ? readJsonRows : readCsvRows;
  await read(chunks, options, into, warn);
}
