import { perFormat } from "../harness/formats.ts";
import { probe } from "../harness/probe.ts";
import { figure, table, whole } from "../harness/table.ts";
import type { Workbench } from "../harness/workbench.ts";

export async function get(bench: Workbench): Promise<string[]> {
  const rows = await bench.rows(["english"], (input) =>
    perFormat(async (format) => {
      const { output, bytes } = await bench.keys(input, format, true);
      const job = { file: output, queries: await bench.queries(input), source: input.path };
      const { has, get } = await probe("lookups", "getInteger", job);
      return [format, whole(bytes), figure(has), figure(get), figure(get / has)];
    }));
  return [table(["Key set", "Format", "Bytes", "has, ns", "get, ns", "get / has"], rows)];
}
