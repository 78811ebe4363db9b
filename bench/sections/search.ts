import { exists } from "@std/fs/exists";
import { probe } from "../harness/probe.ts";
import { type Cell, figure, table, whole } from "../harness/table.ts";
import type { Workbench } from "../harness/workbench.ts";
import { TITLES } from "../probes/suggest_search.ts";
import { trafficCells } from "./ranking.ts";
import { buildPlaces } from "./suggestions.ts";

export async function search(bench: Workbench): Promise<string[]> {
  if (!bench.wants("places")) return [];
  const built = await buildPlaces(bench);
  if (!built || !await exists(TITLES)) return ["Skipped: not installed."];
  const times = await probe("suggest_search", "times", built.files);
  const recall = await probe("suggest_search", "recall", null);
  const remote = await probe("suggest_search", "remote", built.files);

  const beside = (ours?: number, peer?: number): Cell[] =>
    ours && peer ? [1000 * ours, 1000 * peer, ours / peer].map(figure) : ["", "", ""];
  return [
    table(
      ["places", "No typos, µs", "MiniSearch prefix, µs", "Ratio"]
        .concat('`"auto"`, µs', "MiniSearch fuzzy, µs", "Ratio"),
      times.map((
        { name, ms },
      ) => [name, ...beside(ms.exact, ms.prefix), ...beside(ms.auto, ms.fuzzy)]),
    ),
    table(
      ["Titles found", "Titles", "`suggest`", "`search`", "MiniSearch", "MiniSearch alone"],
      recall.map(({ name, titles, suggest, search, peer, missed }) => [
        name,
        ...[titles, suggest, search, peer, missed].map(whole),
      ]),
    ),
    table(
      ["Remotely: the mean (and the most)", "Round trips", "Requests", "KB"],
      remote.map(([name, costs]) => [name, ...trafficCells(costs)]),
    ),
  ];
}
