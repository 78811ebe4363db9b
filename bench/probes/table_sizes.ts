// The size of a table beside that of the same rows in other forms. Each table is read back whole.

import { assertEquals } from "@std/assert";
import { encodeJson } from "../../json/mod.ts";
import { encodeTable, Table } from "../../table/mod.ts";
import { Random } from "../../tests/support/random.ts";
import { loadPlaces, PLACES_OPTIONS, sqliteOf } from "../harness/places.ts";

const SPARSE_ROWS = 20_000;
const SPARSE_COLUMNS = 200;
const SPARSE_FILL = 0.05;

/** Writes a document as an array of rows. An object's members become rows with a `name`. */
export function asRows({ path, output }: { path: string; output: string }): void {
  const root = JSON.parse(Deno.readTextFileSync(path));
  const rows = Array.isArray(root)
    ? root
    : Object.entries<object>(root).map(([name, member]) => ({ name, ...member }));
  Deno.writeTextFileSync(output, JSON.stringify(rows));
}

export function places(output: string): void {
  Deno.writeTextFileSync(output, JSON.stringify(loadPlaces()));
}

export function placesById(output: string): void {
  const byId = Object.fromEntries(loadPlaces().map((place) => [place.id, place]));
  Deno.writeTextFileSync(output, JSON.stringify(byId));
}

/** Products with a few of many attributes each: counts, prices, flags and choices. */
export function sparse(output: string): void {
  const random = new Random(1);
  const makers = [
    () => random.below(1000),
    () => random.below(10_000) / 100,
    () => random.chance(0.5),
    () => random.pick(["red", "green", "blue", "small", "medium", "large"]),
  ];
  const rows = Array.from({ length: SPARSE_ROWS }, (_, id) => {
    const row: Record<string, unknown> = { id };
    for (let column = 0; column < SPARSE_COLUMNS; column++) {
      if (random.chance(SPARSE_FILL)) row[`attribute_${column}`] = makers[column % makers.length]();
    }
    return row;
  });
  Deno.writeTextFileSync(output, JSON.stringify(rows));
}

/** With no key and no index. */
export function plain(path: string): { rows: number; table: number; document: number } {
  const rows = JSON.parse(Deno.readTextFileSync(path));
  const bytes = encodeTable(rows);
  assertEquals([...Table.open(bytes)], rows);
  const document = encodeJson(rows, { format: "dense" }).length;
  return { rows: rows.length, table: bytes.length, document };
}

export function indexedPlaces(output: string): { table: number; sqlite: number } {
  const rows = loadPlaces();
  const bytes = encodeTable(rows, PLACES_OPTIONS);
  Table.open(bytes).validate();
  Deno.writeFileSync(output, bytes);
  const size = "select page_count * page_size as bytes from pragma_page_count, pragma_page_size";
  return { table: bytes.length, sqlite: sqliteOf(rows).prepare(size).get()!.bytes as number };
}
