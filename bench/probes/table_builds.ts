// Streams generated rows into a table with a key and two indexes, through a spill file.

import { resourceUsage } from "node:process";
import { Spill } from "../../cli/io/spill.ts";
import { openFile } from "../../fs/mod.ts";
import { encodeTableStream, Table } from "../../table/mod.ts";
import { Random } from "../../tests/support/random.ts";
import { words } from "../harness/generated.ts";
import { type Place, PLACES_OPTIONS } from "../harness/places.ts";

/** A prime, so that multiplying by it shuffles the ids. */
const SHUFFLE = 7_368_787;

export interface Streamed {
  seconds: number;
  peakBytes: number;
  bytes: number;
}

function* generate(count: number): Generator<Place> {
  const random = new Random(1);
  const parts = words(5000);
  for (let i = 0; i < count; i++) {
    yield {
      id: i * SHUFFLE % count,
      name: `${random.pick(parts)} ${random.pick(parts)}`,
      country: random.text(2, "ABCDEFGHIJKLMNO"),
      population: Math.floor(10 ** (6 * random.fraction())),
      lon: (random.below(36e6) - 18e6) / 1e5,
      lat: (random.below(18e6) - 9e6) / 1e5,
    };
  }
}

export async function streamed(
  { count, output }: { count: number; output: string },
): Promise<Streamed> {
  const start = performance.now();
  using spill = new Spill(undefined, console.warn);
  const file = await Deno.create(output);
  await encodeTableStream(generate(count), { ...PLACES_OPTIONS, spill }).pipeTo(file.writable);
  const seconds = (performance.now() - start) / 1000;
  const peakBytes = 1024 * resourceUsage().maxRSS;

  using source = openFile(output);
  const table = Table.open<Place>(source);
  let number = 0;
  for (const row of generate(count)) {
    if (number++ % 1000 > 0) continue;
    const found = table.find({ where: { name: row.name, id: { gte: row.id } }, limit: 1 });
    if (JSON.stringify([...found, table.get(row.id)]) === JSON.stringify([row, row])) continue;
    throw new Error(`Cannot read row ${row.id} back`);
  }
  return { seconds, peakBytes, bytes: source.size };
}
