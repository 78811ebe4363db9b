import { BUILD_COLUMNS, buildCells, buildUrls } from "../harness/large_builds.ts";
import { figure, ratio, table } from "../harness/table.ts";
import type { Workbench } from "../harness/workbench.ts";

/** 100 million keys. It takes minutes, and about 10 GB in the folder for temporary files. */
export async function huge(bench: Workbench): Promise<string[]> {
  if (!bench.wants("urls100m")) return [];
  const tenth = await buildUrls(bench, 10_000_000);
  const { input, build } = await buildUrls(bench, 100_000_000);
  await Deno.remove(input);
  return [table(["Input", ...BUILD_COLUMNS, "Time / urls10m"], [
    ["urls10m", ...buildCells(tenth.build), figure(1)],
    ["urls100m", ...buildCells(build), figure(ratio(build?.seconds, tenth.build?.seconds))],
  ])];
}
