import { perFormat } from "../harness/formats.ts";
import { probe } from "../harness/probe.ts";
import { compared, figure, table } from "../harness/table.ts";
import type { Workbench } from "../harness/workbench.ts";

const MAX_DENSE_COMPLETE_OVER_HAS = 15;

export async function order(bench: Workbench): Promise<string[]> {
  const rows = await bench.rows(["english"], async (input) => {
    const queries = await bench.queries(input);
    const completions = await perFormat(async (format) => {
      const { output } = await bench.keys(input, format);
      const { has, complete } = await probe("lookups", "complete", { file: output, queries });
      const limit = format === "dense" ? MAX_DENSE_COMPLETE_OVER_HAS : undefined;
      const times = [figure(has), figure(complete), ...compared(complete, has, limit)];
      return [format, "first 10 keys of a prefix", ...times];
    });

    // Classic files hold no counts, so there these three are scans, and not comparable to a lookup.
    const { output } = await bench.keys(input, "dense");
    const job = { file: output, queries, source: input.path };
    const { has, ...ranks } = await probe("lookups", "ranks", job);
    const ranked = Object.entries(ranks).map(([query, ns]) => {
      return ["dense", `\`${query}\``, figure(has), figure(ns), ...compared(ns, has)];
    });
    return [...completions, ...ranked];
  });
  const header = ["Key set", "Format", "Query", "has, ns", "Query, ns", "Over has", "Target"];
  return [table(header, rows)];
}
