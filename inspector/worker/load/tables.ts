// Reads rows, and packs them as a table.

import { ConvertError, type Warn } from "../../../convert/notice.ts";
import type { ReadOptions } from "../../../convert/options.ts";
import { readTableRows } from "../../../convert/read/rows.ts";
import type { RowSink } from "../../../convert/sink.ts";
import {
  bytesOf,
  iterate,
  openStore,
  overall,
  type Progress,
  run,
  Workspace,
} from "../../../core/internal.ts";
import { TableBuilder, TableReader } from "../../../table/internal.ts";
import type { KeyChoice, Settings } from "../../protocol.ts";
import { type Bytes, chunksOf } from "./bytes.ts";
import { Survey } from "./survey.ts";

export async function packRows(
  text: Bytes,
  options: ReadOptions,
  warn: Warn,
  onProgress: Progress,
): Promise<{ bytes: Bytes; columns: KeyChoice[] }> {
  const workspace = workspaceFor(onProgress);
  const survey = new Survey();
  let builder!: TableBuilder;
  const sink: RowSink = {
    start(plan): void {
      survey.start(plan);
      builder = new TableBuilder(plan, workspace);
    },
    add(names, values, place): void {
      survey.add(names, values);
      builder.addCells(names, values, place);
    },
  };
  await readTableRows(chunksOf(text), { ...options, value: undefined }, sink, warn);
  return { bytes: bytesOf(await workspace.run(builder.finish())), columns: survey.columns };
}

/** The columns of text that is to become a dictionary, as far as it can be read as a table. */
export async function findColumns(text: Bytes, options: ReadOptions): Promise<KeyChoice[]> {
  const survey = new Survey();
  const asTable = { ...options, key: undefined, value: undefined, indexes: undefined };
  try {
    await readTableRows(chunksOf(text), asTable, survey, () => {});
  } catch (error) {
    // Packing it meets the same fault, if it is one for a dictionary too, and reports it.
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
  const workspace = workspaceFor(onProgress);
  const builder = new TableBuilder(
    { key: key || undefined, indexes, columns: table.columns },
    workspace,
  );
  for (const row of iterate(table.find({}))) builder.add(row);
  return bytesOf(await workspace.run(builder.finish()));
}

function workspaceFor(onProgress: Progress): Workspace {
  return new Workspace({ report: overall((done) => onProgress(done)) });
}
