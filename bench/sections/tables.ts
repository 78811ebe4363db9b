import { exists } from "@std/fs/exists";
import { brotliBytes } from "../harness/peers.ts";
import { PLACES_PACKAGE, writeParquet } from "../harness/places.ts";
import { probe } from "../harness/probe.ts";
import { type Cell, figure, ratio, table, whole } from "../harness/table.ts";
import { median } from "../harness/timing.ts";
import type { Workbench } from "../harness/workbench.ts";
import type { FirstRecords } from "../probes/cold_start.ts";
import type { Streamed } from "../probes/table_builds.ts";

/** Each process asks for another row. */
const PROCESSES = 15;
const STREAMED_ROWS = [1_000_000, 10_000_000];

export async function tableSizes(bench: Workbench): Promise<string[]> {
  const sizesOf = async (path: string): Promise<Cell[]> => {
    const { rows, table, document } = await probe("table_sizes", "plain", path);
    const peers = [await brotliBytes(path), await writeParquet(path, `${path}.parquet`), document];
    return [
      ...[rows, (await Deno.stat(path)).size, ...peers, table].map(whole),
      ...peers.map((bytes) => figure(ratio(table, bytes))),
    ];
  };
  const rows: Cell[][] = [];
  for (const name of ["places", "sparse"] as const) {
    if (!bench.wants(name) || name === "places" && !await exists(PLACES_PACKAGE)) continue;
    const path = bench.file(`${name}.rows.json`);
    await probe("table_sizes", name, path);
    rows.push([name, ...await sizesOf(path)]);
  }
  const corpora = ["cities", "mime", "elements", "countries", "emoji"];
  const real = await bench.rows(corpora, async ({ name, path }) => {
    const output = bench.file(`${name}.rows.json`);
    await probe("table_sizes", "asRows", { path, output });
    return [await sizesOf(output)];
  });
  return [table(
    ["Rows of", "Rows", "JSON", "brotli -11", "Parquet", "Dense document", "Table"]
      .concat("Table / brotli", "Table / Parquet", "Table / document"),
    [...rows, ...real],
  )];
}

/** Places with its key and indexes, beside SQLite; and its first row beside RX. */
export async function tables(bench: Workbench): Promise<string[]> {
  if (!bench.wants("places")) return [];
  if (!await exists(PLACES_PACKAGE)) return ["Skipped: not installed."];
  const file = bench.file("places.table.trp");
  const sizes = await probe("table_sizes", "indexedPlaces", file);
  const times = await probe("table_queries", "queries", file);
  const build = await probe("table_queries", "build", null);
  const row = (
    job: string,
    ours: number,
    sqlite: number,
  ): Cell[] => [job, ...[ours, sqlite, ours / sqlite].map(figure)];
  return [
    table(["places", "Table", "SQLite", "Ratio"], [
      row("Size, bytes", sizes.table, sizes.sqlite),
      ...times.map(({ job, ours, sqlite }) => row(`${job}, µs`, ours, sqlite)),
      row(`${build.job}, ms`, build.ours / 1000, build.sqlite / 1000),
    ]),
    await firstRow(bench, file),
  ];
}

async function firstRow(bench: Workbench, file: string): Promise<string> {
  const [source, output] = ["places.json", "places.rx"].map((name) => bench.file(name));
  await probe("table_sizes", "placesById", source);
  const drawn = await probe("records", "prepareRx", { source, output, count: PROCESSES });
  if (!drawn) return "";
  const runs: FirstRecords[][] = [];
  for (const path of drawn) {
    const paths = [path];
    const run = [
      await probe("cold_start", "rxRecords", { file: output, paths, form: "text" }),
      await probe("cold_start", "rxRecords", { file: output, paths, form: "binary" }),
      await probe("cold_start", "tableRows", { file, paths, verify: "lazy" }),
      await probe("cold_start", "tableRows", { file, paths, verify: true }),
    ];
    if (run.some(({ answers }) => answers !== run[0].answers)) {
      throw new Error("Cannot time the first row: the answers differ");
    }
    runs.push(run);
  }
  const names = ["RX, text", "RX, binary", 'Table, `verify: "lazy"`', "Table"];
  const times = names.map((_, reader) => median(runs.map((run) => run[reader].firstMs)));
  return table(
    ["In a fresh process", "The first row, ms", "Over RX"],
    names.map((
      name,
      i,
    ) => [name, ...[times[i], times[i] / Math.min(times[0], times[1])].map(figure)]),
  );
}

export async function tableStream(bench: Workbench): Promise<string[]> {
  if (!bench.wants("rows10m")) return [];
  const builds: Streamed[] = [];
  for (const count of STREAMED_ROWS) {
    builds.push(await probe("table_builds", "streamed", { count, output: bench.file("rows.trp") }));
  }
  return [table(
    ["Rows", "File, MB", "Time, s", "Over the first", "Peak memory, MB"],
    builds.map(({ bytes, seconds, peakBytes }, i) => [
      whole(STREAMED_ROWS[i]),
      ...[bytes / 1e6, seconds, seconds / builds[0].seconds].map(figure),
      whole(peakBytes / 1e6),
    ]),
  )];
}
