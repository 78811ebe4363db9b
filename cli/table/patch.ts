import { badLine, type Warn } from "../../convert/notice.ts";
import type { Patched } from "../../json/internal_write.ts";
import { BadRow, TableBuilder } from "../../table/internal.ts";
import type { Destination } from "../io/destination.ts";
import type { InputStore } from "../io/inputs.ts";
import { readChanges, type RowChange } from "./changes.ts";
import {
  joinByKey,
  openTables,
  requireDense,
  requireKey,
  ROWS_PER_TURN,
  rowsOf,
} from "./inputs.ts";
import { KeptIndexes } from "./kept_indexes.ts";

/** Builds a table anew from its rows and the changes, so it has the bytes of any other such build. */
export async function patchTable(
  old: InputStore,
  chunks: AsyncIterable<Uint8Array>,
  destination: Destination,
  warn: Warn,
): Promise<Patched> {
  requireDense(destination);
  const { workspace, progress } = destination;
  const [input] = await openTables([old], "patch");
  const key = requireKey(input, "patch");
  const changes = await readChanges(chunks, input.table, workspace, warn);
  const { columns, indexes = input.table.indexes, rows, repeats } = changes;
  const builder = new TableBuilder({ key, columns, indexes }, workspace);
  // Indexes that the changes name are asked for, so one that cannot be built is an error.
  const kept = changes.indexes ? undefined : new KeptIndexes(indexes);

  const absent = { count: 0, line: Infinity };
  let [keys, done, lastLine] = [0, 0, 0];
  for (const [before, change] of joinByKey<RowChange>([rowsOf(input), rows])) {
    const { row, line = lastLine } = change ?? before!;
    if (row) {
      addRow(builder, row, line);
      kept?.see(row);
      lastLine = line;
    } else if (!before) {
      absent.count++;
      absent.line = Math.min(absent.line, line);
    }
    if (before) done++;
    if (++keys % ROWS_PER_TURN > 0) continue;
    progress.show("Patching", done, input.table.size, "rows");
    await workspace.pause();
  }
  const file = await workspace.run(builder.finish(kept?.finish(warn)));
  return { file, repeats: repeats(), absent };
}

/** Integers sort before strings, so where the two meet, the last line that set a row is at fault. */
function addRow(builder: TableBuilder, row: object, line: number): void {
  try {
    builder.add(row, line);
  } catch (error) {
    if (!(error instanceof BadRow && error.fault === "key type")) throw error;
    throw badLine(
      line,
      "its key is not of the type of the others: all are strings, or all integers",
    );
  }
}
