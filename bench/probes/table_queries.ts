// Queries of places, beside SQLite in memory with prepared statements. Both give whole rows as
// objects, and every answer is compared before it is timed.

import { assertEquals } from "@std/assert";
import { encodeTable, Table } from "../../table/mod.ts";
import { Random } from "../../tests/support/random.ts";
import { loadPlaces, type Place, PLACES_OPTIONS, sqliteOf } from "../harness/places.ts";
import { median, timeLoops } from "../harness/timing.ts";

const BUILD_ROUNDS = 5;
const PARTS_OF_NAMES = ["berg", "ville", "San", "ow", "an"];

export interface Timing {
  job: string;
  /** Microseconds for one. */
  ours: number;
  sqlite: number;
}

export function queries(file: string): Timing[] {
  const places = loadPlaces();
  const table = Table.open<Place>(Deno.readFileSync(file));
  const db = sqliteOf(places);
  const random = new Random(1);
  /** Values are drawn by row, so a large country is asked for more often than a small one. */
  const draw = <C extends keyof Place>(column: C, count: number): Place[C][] =>
    Array.from({ length: count }, () => random.pick(places)[column]);
  const rows = (rest: string) => db.prepare(`select * from places where ${rest}`);
  const counter = (rest: string): (value: string | number) => unknown => {
    const statement = db.prepare(`select count(*) as count from places where ${rest}`);
    return (value) => statement.get(value)!.count;
  };
  const byId = rows("id = ?");
  const byName = rows("name = ?");
  const largest = rows("country = ? order by population desc limit 20");
  return [
    time("A row by key", draw("id", 50_000), (id) => table.get(id), (id) => byId.get(id)),
    time(
      "The rows of a name",
      draw("name", 20_000),
      (name) => [...table.find({ where: { name } })],
      (name) => byName.all(name),
    ),
    time(
      "The first 20 of a country by population",
      draw("country", 2000),
      (country) => [...table.find({ where: { country }, orderBy: "-population", limit: 20 })],
      (country) => largest.all(country),
    ),
    time(
      "The count of a country",
      draw("country", 500),
      (country) => table.count({ country }),
      counter("country = ?"),
    ),
    time(
      "A count by latitude, with no index",
      draw("lat", 10),
      (gte) => table.count({ lat: { gte } }),
      counter("lat >= ?"),
    ),
    time(
      "A count by `contains` on names",
      PARTS_OF_NAMES,
      (contains) => table.count({ name: { contains } }),
      counter("instr(name, ?) > 0"),
    ),
  ];
}

/** Microseconds to build places with its key and indexes. The two take turns. */
export function build(): Timing {
  const places = loadPlaces();
  const jobs = [() => encodeTable(places, PLACES_OPTIONS), () => sqliteOf(places).close()];
  const times = jobs.map((): number[] => []);
  for (let round = 0; round < BUILD_ROUNDS; round++) {
    jobs.forEach((job, i) => {
      const start = performance.now();
      job();
      times[i].push(1000 * (performance.now() - start));
    });
  }
  return { job: "Building it", ours: median(times[0]), sqlite: median(times[1]) };
}

function time<V>(
  job: string,
  values: V[],
  ours: (value: V) => unknown,
  sqlite: (value: V) => unknown,
): Timing {
  for (const value of values) {
    assertEquals(JSON.stringify(ours(value)), JSON.stringify(sqlite(value)), job);
  }
  // Each query takes long enough for the call through `ask` not to matter.
  const loop = (ask: (value: V) => unknown) => (): number =>
    values.reduce((hits, value) => ask(value) === undefined ? hits : hits + 1, 0);
  const ns = timeLoops(values.length, { ours: loop(ours), sqlite: loop(sqlite) });
  return { job, ours: ns.ours / 1000, sqlite: ns.sqlite / 1000 };
}
