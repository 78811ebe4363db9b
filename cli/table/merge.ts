import type { EncodedFile } from "../../core/internal_write.ts";
import { TableBuilder } from "../../table/internal.ts";
import { displayName, named } from "../errors.ts";
import type { Destination } from "../io/destination.ts";
import type { InputStore } from "../io/inputs.ts";
import {
  joinByKey,
  openTables,
  requireDense,
  ROWS_PER_TURN,
  rowsOf,
  type TableInput,
} from "./inputs.ts";
import { KeptIndexes } from "./kept_indexes.ts";

/**
 * One table with the rows, columns and indexes of several. Of rows with equal keys, the later
 * file's is kept. With no key, each file's rows follow those of the one before.
 */
export async function mergeTables(
  stores: readonly InputStore[],
  destination: Destination,
  warn: (text: string) => void,
): Promise<EncodedFile> {
  requireDense(destination);
  const { workspace, progress } = destination;
  const inputs = await openTables(stores, "merge");
  const tables = inputs.map(({ table }) => table);
  const [{ key }] = tables;
  checkKeyTypes(inputs);
  const columns = tables.flatMap((table) => table.columns);
  const indexes = tables.flatMap((table) => table.indexes);
  const builder = new TableBuilder({ key, columns, indexes }, workspace);
  const kept = new KeptIndexes(indexes);

  const total = tables.reduce((sum, { size }) => sum + size, 0);
  let done = 0;
  const sources = inputs.map(rowsOf);
  for (const together of key === undefined ? sources.map((rows) => [rows]) : [sources]) {
    for (const group of joinByKey(together)) {
      const rows = group.filter((found) => found !== undefined);
      const row = rows.at(-1)!.row!;
      builder.add(row);
      kept.see(row);
      done += rows.length;
      if (builder.size % ROWS_PER_TURN > 0) continue;
      progress.show("Merging", done, total, "rows");
      await workspace.pause();
    }
  }
  return await workspace.run(builder.finish(kept.finish(warn)));
}

function checkKeyTypes(inputs: readonly TableInput[]): void {
  const keysOf = ({ table }: TableInput): string =>
    table.info.columns.find(({ name }) => name === table.key)?.types[0] === "string"
      ? "strings"
      : "integers";
  const filled = inputs.filter(({ table }) => table.size > 0);
  const odd = filled.find((input) => keysOf(input) !== keysOf(filled[0]));
  if (!odd) return;
  const state = `its keys are ${keysOf(odd)}, but those of ${displayName(filled[0].path)} are ${
    keysOf(filled[0])
  }`;
  const wayOut = `encode both with --text ${odd.table.key}`;
  throw named(odd.path, new Error(`Cannot merge tables: ${state}; ${wayOut}`));
}
