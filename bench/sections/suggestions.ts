import { exists } from "@std/fs/exists";
import { probe } from "../harness/probe.ts";
import { type Cell, figure, table, whole } from "../harness/table.ts";
import type { Workbench } from "../harness/workbench.ts";
import { type Files, MINISEARCH, PLACES, type Saved } from "../probes/suggest_places.ts";
import { type FirstAnswer, mean, medianAnswer, PREFIX_LENGTHS } from "../probes/suggest_queries.ts";

/** Writes our file of places and MiniSearch's, once a run, if both are installed. */
export function buildPlaces(
  bench: Workbench,
): Promise<{ files: Files; saved: Record<keyof Files, Saved> } | undefined> {
  return bench.once("places.suggestions.trp", async (ours) => {
    if (!await exists(PLACES) || !await exists(MINISEARCH)) return undefined;
    const files = { ours, peer: bench.file("places.minisearch.json") };
    return { files, saved: await probe("suggest_places", "build", files) };
  });
}

export async function suggestions(bench: Workbench): Promise<string[]> {
  if (!bench.wants("places")) return [];
  const built = await buildPlaces(bench);
  if (!built) return ["Skipped: not installed."];
  const { files, saved } = built;
  const ours = await medianAnswer(() => probe("suggest_places", "triepackStart", files.ours));
  const peer = await medianAnswer(() => probe("suggest_places", "miniSearchStart", files.peer));
  const times = await probe("suggest_places", "queries", files);

  const startRow = (name: string, file: Saved, first: FirstAnswer): Cell[] => [
    name,
    whole(file.bytes),
    whole(file.gzipBytes),
    whole(file.buildMs),
    figure(first.ms),
    figure(first.memoryBytes / 1e6),
  ];
  const queryRow = (name: string, some: typeof times): Cell[] => {
    const [exact, auto, prefix, fuzzy] = (["exact", "auto", "prefix", "fuzzy"] as const)
      .map((contender) => 1000 * mean(some.map((row) => row[contender])));
    return [name, ...[exact, auto, prefix, fuzzy, auto / prefix].map(figure)];
  };
  return [
    table(["places", "Bytes", "Gzipped", "Build, ms", "First answer, ms", "Memory, MB"], [
      startRow("`Suggester`", saved.ours, ours),
      startRow("MiniSearch", saved.peer, peer),
    ]),
    table([
      "Characters",
      "No typos, µs",
      '`"auto"`, µs',
      "MiniSearch prefix, µs",
      "With fuzzy, µs",
      '`"auto"` / prefix',
    ], [
      ...times.map((row, i) => queryRow(String(PREFIX_LENGTHS[i]), [row])),
      queryRow("Mean", times),
    ]),
  ];
}
