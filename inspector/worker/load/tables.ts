// What the page asks of tables beyond what the command does: the choices of key, and a change of it.

import { ConvertError } from "../../../convert/notice.ts";
import type { ReadOptions } from "../../../convert/options.ts";
import { readTableRows } from "../../../convert/read/rows.ts";
import { iterate, openStore, run } from "../../../core/internal.ts";
import { bytesOf, overall, type Progress, Workspace } from "../../../core/internal_write.ts";
import { TableBuilder, TableReader } from "../../../table/internal.ts";
import type { KeyChoice, Settings } from "../../protocol.ts";
import { type Bytes, chunksOf } from "./bytes.ts";
import { Survey } from "./survey.ts";

/** The columns of a text file, as far as it can be read as a table. */
export async function findColumns(text: Bytes, options: ReadOptions): Promise<KeyChoice[]> {
  const survey = new Survey();
  const asTable = { ...options, key: undefined, value: undefined, indexes: undefined };
  try {
    await readTableRows(chunksOf(text), asTable, survey, () => {});
  } catch (error) {
    // If packing it meets the same fault, that reports it.
    if (!(error instanceof ConvertError)) throw error;
  }
  return survey.columns;
}

/** A table with another key, or other indexes. A key of `""` is none. */
export async function repackTable(
  bytes: Bytes,
  settings: Settings,
  onProgress: Progress,
): Promise<Bytes> {
  const table = run(TableReader.open(openStore(bytes)));
  const { key = table.key, indexes = table.indexes } = settings;
  const workspace = new Workspace({ report: overall((done) => onProgress(done)) });
  const builder = new TableBuilder(
    { key: key || undefined, indexes, columns: table.columns },
    workspace,
  );
  for (const row of iterate(table.find({}))) builder.add(row);
  return bytesOf(await workspace.run(builder.finish()));
}
