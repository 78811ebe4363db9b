// What a catalogue of cities is asked. Each question is one call, on one file. With `await`, the
// same code serves a table in memory, on disk, or at a URL.

import type { RemoteTable } from "@trp/triepack/edge";
import type { Table } from "@trp/triepack/table";

export interface City {
  id: number;
  slug: string;
  name: string;
  country: string;
  population: number;
}

export type Cities = Table<City> | RemoteTable<City>;

export const PAGE_ROWS = 3;

export async function byId(cities: Cities, id: number): Promise<City | undefined> {
  return await cities.get(id);
}

/** A second unique column is an index. */
export async function bySlug(cities: Cities, slug: string): Promise<City | undefined> {
  const [city] = await Array.fromAsync(cities.find({ where: { slug }, limit: 1 }));
  return city;
}

/** The index on `country, -population` gives any page, and the total, in a few lookups. */
export async function inCountry(
  cities: Cities,
  country: string,
  page: number,
): Promise<{ total: number; cities: Pick<City, "name" | "population">[] }> {
  const found = cities.find({
    where: { country },
    orderBy: "-population",
    select: ["name", "population"],
    offset: (page - 1) * PAGE_ROWS,
    limit: PAGE_ROWS,
  });
  return { total: await cities.count({ country }), cities: await Array.fromAsync(found) };
}

/** No index serves `contains`, so this scans the names. */
export async function named(cities: Cities, text: string): Promise<City[]> {
  const where = { name: { contains: text, ignoreCase: true } };
  return await Array.fromAsync(cities.find({ where, orderBy: "-population", limit: 10 }));
}
