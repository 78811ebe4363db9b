import { probe } from "../harness/probe.ts";
import { figure, NONE, table, whole } from "../harness/table.ts";
import { geometricMean } from "../harness/timing.ts";
import type { Workbench } from "../harness/workbench.ts";

/** A whole record from a dense file, beside SQLite holding each record's JSON, and `JSON.parse`. */
export async function records(bench: Workbench): Promise<string[]> {
  const ratios: number[] = [];
  const rows = await bench.rows(["mime", "cities", "emoji", "bcd", "countries"], async (input) => {
    const { output: file } = await bench.document(input, "dense");
    const { bytes, sqlite, triepack } = await probe("records", "whole", {
      source: input.path,
      file,
    });
    ratios.push(triepack / sqlite);
    return [[whole(bytes), ...[sqlite / 1e3, triepack / 1e3, triepack / sqlite].map(figure)]];
  });
  if (ratios.length > 1) {
    rows.push(["Geometric mean", NONE, NONE, NONE, figure(geometricMean(ratios))]);
  }
  const header = [
    "Document",
    "Record, bytes",
    "SQLite and JSON.parse, µs",
    "Dense, µs",
    "Dense / SQLite",
  ];
  return [table(header, rows)];
}
