import { BUILD_COLUMNS, buildCells, encodeByCommand } from "../harness/large_builds.ts";
import { table } from "../harness/table.ts";
import type { Workbench } from "../harness/workbench.ts";

/** The largest corpora that are trained on whole, which is when the encoder holds the most. */
export async function memory(bench: Workbench): Promise<string[]> {
  const rows = await bench.rows(["polish", "bcd"], async ({ kind, path }) => {
    const from = kind === "keys" ? "lines" : "json";
    return [buildCells(await encodeByCommand(path, from, bench.file("memory.trp")))];
  });
  return [table(["Corpus", ...BUILD_COLUMNS], rows)];
}
