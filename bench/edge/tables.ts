// Requests and bytes of queries on a table, beside hyparquet on a Parquet file of the same rows.
// Each query has a reader of its own, which has just been opened.

import { exists } from "@std/fs/exists";
import { pathToFileURL } from "node:url";
import { zstdDecompressSync } from "node:zlib";
import { RemoteTable } from "../../edge/mod.ts";
import { encodeTable, Table } from "../../table/mod.ts";
import { Random } from "../../tests/support/random.ts";
import { NPM } from "../harness/corpora.ts";
import {
  loadPlaces,
  type Place,
  PLACES_OPTIONS,
  PLACES_PACKAGE,
  writeParquet,
} from "../harness/places.ts";
import { deno, ROOT, run } from "../harness/system.ts";
import { type Cell, whole } from "../harness/table.ts";
import { median } from "../harness/timing.ts";
import type { Workbench } from "../harness/workbench.ts";
import { checkAnswer, Network, type Traffic } from "./network.ts";

const HYPARQUET = `${NPM}/hyparquet/src/index.js`;
const SAMPLES = 20;
const PAGE_ROWS = 20;
/** Enough that the requests of one round trip all start before any is answered. */
const DELAY_MS = 20;

// Both suit Parquet to ranges. By default, a group has 122,880 rows and the first read is 512 KiB.
const PARQUET_GROUP_ROWS = 8192;
const PARQUET_FOOTER_BYTES = 16 << 10;

export const TABLES_HEADER = [
  ...["Query", "Reader", "Round trips, median", "Worst", "Requests, median"],
  ...["KiB, median", "KiB, worst"],
];

type AnyTable = Table<Place> | RemoteTable<Place>;
/** hyparquet's `parquetQuery`, on an open file. */
type Parquet = (options: object) => Promise<Place[]>;

/** One question, as each kind of reader is asked it. */
interface Question {
  ofTable(table: AnyTable): unknown;
  ofParquet(query: Parquet): Promise<unknown>;
}

/** Each makes a question about a place. A page starts at this fraction of the rows that match. */
const QUESTIONS: Record<string, (place: Place, local: Table<Place>, at: number) => Question> = {
  "a row by its key": ({ id }) => ({
    ofTable: (table) => table.get(id),
    ofParquet: async (query) => (await query({ filter: { id: { $eq: BigInt(id) } } }))[0],
  }),
  "a count by country and population": ({ country, population }) => ({
    ofTable: (table) => table.count({ country, population: { gte: population } }),
    async ofParquet(query) {
      const filter = { country: { $eq: country }, population: { $gte: BigInt(population) } };
      return (await query({ filter, columns: ["country", "population"] })).length;
    },
  }),
  "20 of a country, by population": ({ country }, local, at) => {
    const offset = Math.floor(at * local.count({ country }));
    const page = { where: { country }, orderBy: "-population", offset, limit: PAGE_ROWS } as const;
    return {
      ofTable: (table) => Array.fromAsync(table.find(page)),
      // It has no descending order.
      ofParquet: async (query) =>
        (await query({ filter: { country: { $eq: country } } }))
          .sort((a, b) => b.population - a.population).slice(offset, offset + PAGE_ROWS),
    };
  },
  "20 of all, by name": (_, local, at) => {
    const offset = Math.floor(at * local.size);
    return {
      ofTable: (table) =>
        Array.fromAsync(table.find({ orderBy: "name", offset, limit: PAGE_ROWS })),
      ofParquet: (query) =>
        query({ orderBy: "name", rowStart: offset, rowEnd: offset + PAGE_ROWS }),
    };
  },
  "a count with no index": ({ lat }) => ({
    ofTable: (table) => table.count({ lat: { gte: lat } }),
    ofParquet: async (query) =>
      (await query({ filter: { lat: { $gte: lat } }, columns: ["lat"] })).length,
  }),
};

/** Opens a file through a network, and gives the way to ask it a question. */
type Opener = (network: Network) => Promise<(question: Question) => unknown>;

/** `origin` serves the workbench's folder, if nginx is installed. */
export async function measureTables(bench: Workbench, origin?: string): Promise<Cell[][]> {
  if (origin === undefined || !await exists(PLACES_PACKAGE)) return [["places"]];
  const places = loadPlaces();
  const bytes = encodeTable(places, PLACES_OPTIONS);
  const local = Table.open<Place>(bytes);
  const path = bench.file("places.trp");
  Deno.writeFileSync(path, bytes);
  await run(
    deno("run", "--quiet", "-A", `${ROOT}cli.ts`, "split", path, "-o", bench.file("places")),
  );
  const readers = Object.entries({
    ranges: tableOpener(`${origin}/places.trp`),
    split: tableOpener(`${origin}/places/index.json`),
    hyparquet: await parquetOpener(bench, places, origin),
  });

  const rows: Cell[][] = [];
  for (const [reader, open] of readers) {
    const network = new Network(DELAY_MS);
    await open?.(network);
    rows.push(["opening", reader, ...open ? cellsOf([network.take()]) : []]);
  }
  const random = new Random(1);
  for (const [name, make] of Object.entries(QUESTIONS)) {
    const draw = (): Question => make(random.pick(places), local, random.fraction());
    const questions = Array.from({ length: SAMPLES }, draw);
    for (const [reader, open] of readers) {
      const traffic: Traffic[] = [];
      for (const question of open ? questions : []) {
        const network = new Network(DELAY_MS);
        const ask = await open!(network);
        network.take();
        checkAnswer(`${name} by ${reader}`, await ask(question), await question.ofTable(local));
        traffic.push(network.take());
      }
      rows.push([name, reader, ...open ? cellsOf(traffic) : []]);
    }
  }
  return rows;
}

function tableOpener(url: string): Opener {
  return async ({ fetch }) => {
    const table = await RemoteTable.open<Place>(url, { fetch });
    return (question) => question.ofTable(table);
  };
}

/** Writes the Parquet file, unless DuckDB or hyparquet is not installed. */
async function parquetOpener(
  bench: Workbench,
  places: Place[],
  origin: string,
): Promise<Opener | undefined> {
  const json = bench.file("places.json");
  Deno.writeTextFileSync(json, JSON.stringify(places));
  const byteLength = await writeParquet(json, bench.file("places.parquet"), PARQUET_GROUP_ROWS);
  if (byteLength === undefined || !await exists(HYPARQUET)) return undefined;
  const peer = await import(pathToFileURL(HYPARQUET).href);
  const compressors = { ZSTD: (input: Uint8Array) => new Uint8Array(zstdDecompressSync(input)) };
  return async ({ fetch }) => {
    // Being told the length saves it a request.
    const url = `${origin}/places.parquet`;
    const file = peer.cachedAsyncBuffer(await peer.asyncBufferFromUrl({ url, byteLength, fetch }));
    const metadata = await peer.parquetMetadataAsync(file, {
      initialFetchSize: PARQUET_FOOTER_BYTES,
    });
    const query: Parquet = async (options) =>
      (await peer.parquetQuery({ file, metadata, compressors, ...options })).map(asPlace);
    return (question) => question.ofParquet(query);
  };
}

/** hyparquet gives 64-bit integers as bigints, and adds a field to the rows that it sorts. */
function asPlace({ id, name, country, population, lon, lat }: Place): Place {
  return { id: Number(id), name, country, population: Number(population), lon, lat };
}

function cellsOf(traffic: Traffic[]): Cell[] {
  const trips = traffic.map(({ trips }) => trips);
  const kibibytes = traffic.map(({ bytes }) => bytes / 1024);
  return [
    ...[median(trips), Math.max(...trips), median(traffic.map(({ requests }) => requests))],
    ...[median(kibibytes), Math.max(...kibibytes)],
  ].map(whole);
}
