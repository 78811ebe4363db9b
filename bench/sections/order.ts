import { perFormat } from "../harness/formats.ts";
import { probe } from "../harness/probe.ts";
import { figure, table } from "../harness/table.ts";
import type { Workbench } from "../harness/workbench.ts";

export async function order(bench: Workbench): Promise<string[]> {
  const rows = await bench.rows(["english"], async (input) => {
    const queries = await bench.queries(input);
    const completions = await perFormat(async (format) => {
      const { output } = await bench.keys(input, format);
      const { has, complete } = await probe("lookups", "complete", { file: output, queries });
      const times = [figure(has), figure(complete), figure(complete / has)];
      return [format, "first 10 keys of a prefix", ...times];
    });

    // Classic files hold no counts, so there a rank takes a scan, and is not comparable to a lookup.
    const { output } = await bench.keys(input, "dense");
    const job = { file: output, queries, source: input.path };
    const { has, ...ranks } = await probe("lookups", "ranks", job);
    const ranked = Object.entries(ranks).map(([query, ns]) => {
      return ["dense", `\`${query}\``, figure(has), figure(ns), figure(ns / has)];
    });
    return [...completions, ...ranked];
  });
  const header = ["Key set", "Format", "Query", "has, ns", "Query, ns", "Over has"];
  return [table(header, rows)];
}
