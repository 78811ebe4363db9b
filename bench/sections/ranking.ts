import { exists } from "@std/fs/exists";
import type { Traffic } from "../../tests/support/counting_source.ts";
import { probe } from "../harness/probe.ts";
import { figure, table, whole } from "../harness/table.ts";
import type { Workbench } from "../harness/workbench.ts";
import { DOWNLOADS } from "../probes/suggest_downloads.ts";
import { mean, PREFIX_LENGTHS } from "../probes/suggest_queries.ts";

/** The round trips, requests and kilobytes of some queries: the mean, and in brackets the most. */
export function trafficCells(all: readonly Traffic[]): string[] {
  const spread = (field: keyof Traffic, unit: number = 1): string => {
    const values = all.map((traffic) => traffic[field] / unit);
    return `${figure(mean(values))} (${whole(Math.max(...values))})`;
  };
  return [spread("trips"), spread("requests"), spread("bytes", 1000)];
}

export async function ranking(bench: Workbench): Promise<string[]> {
  if (!bench.wants("downloads")) return [];
  if (!await exists(DOWNLOADS)) return ["Skipped: not installed."];
  const files = {
    plain: bench.file("downloads.plain.trp"),
    ranked: bench.file("downloads.ranked.trp"),
  };
  // Only their sizes are reported, so the two may be built side by side.
  const [plain, ranked] = await Promise.all(
    (["plain", "ranked"] as const).map((kind) =>
      probe("suggest_downloads", "build", { kind, output: files[kind] })
    ),
  );
  const times = await probe("suggest_downloads", "queries", files);
  const { opening, prefixes, typos } = await probe("suggest_downloads", "remote", files);

  return [
    `downloads takes ${whole(ranked)} bytes with \`fold\` and \`words\` off, which is ` +
    `${figure(ranked / plain)} times its plain dictionary. Opening it remotely takes ` +
    `${opening.trips} round trips and ${
      whole(opening.bytes / 1000)
    } KB. The remote figures are for ` +
    "the first query after that: the mean, and in brackets the most.",
    table(
      ["Characters", "Best 10, µs", "In `get`s", "Round trips", "Requests", "KB"],
      times.map(({ suggest, get }, i) => [
        String(PREFIX_LENGTHS[i]),
        figure(suggest / 1000),
        figure(suggest / get),
        ...trafficCells(prefixes[i]),
      ]),
    ),
    table(
      ["Typos in 8 characters", "Round trips", "Requests", "KB"],
      typos.map((all, i) => [String(i + 1), ...trafficCells(all)]),
    ),
  ];
}
