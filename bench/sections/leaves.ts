import { DOCUMENTS } from "../harness/corpora.ts";
import { perFormat } from "../harness/formats.ts";
import { probe } from "../harness/probe.ts";
import { figure, table } from "../harness/table.ts";
import type { Workbench } from "../harness/workbench.ts";

export async function leaves(bench: Workbench): Promise<string[]> {
  const rows = await bench.rows(DOCUMENTS, async (input) => {
    const job = { source: input.path, queries: await bench.queries(input) };
    const [classic, dense] = await perFormat(async (format) => {
      const { output } = await bench.document(input, format);
      return probe("json_leaves", "triepack", { ...job, file: output });
    });
    const sqlite = await probe("json_leaves", "sqlite", job);
    return [[sqlite, classic, dense, classic / sqlite, dense / sqlite].map(figure)];
  });
  const header = ["Document", "SQLite, ns", "Classic, ns", "Dense, ns"]
    .concat("Classic / SQLite", "Dense / SQLite");
  return [table(header, rows)];
}
