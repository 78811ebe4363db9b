// Checked by the compiler, and never run: a row's type checks a query's names and values.

import type { Table } from "../../table/mod.ts";

interface City {
  id: number;
  name: string;
  country: "DE" | "FR";
  tags?: string[];
  address?: { city: string; at: { lat: number } };
}

export function queries(cities: Table<City>, any: Table): unknown[] {
  const [whole]: Iterable<City> = cities.find({
    where: {
      id: { gte: 5n, not: 7 },
      country: { in: ["DE"], gt: "A" },
      tags: { has: "old" },
      "address.at.lat": { lt: 50 },
      "address.city": null,
    },
    orderBy: ["-address.city", "name"],
  });
  const [some] = cities.find({ select: ["name"], orderBy: "-id" });
  const counts: [string | null, number][] = cities.countBy("address.city", { country: "FR" });
  return [
    whole.id,
    some.name,
    counts,
    any.find({ where: { whatever: { prefix: "a" }, n: 1 }, orderBy: "-x", select: ["y"] }),
    // @ts-expect-error: it was not selected
    some.id,
    // @ts-expect-error: no such column
    cities.count({ nmae: "x" }),
    // @ts-expect-error: no such path
    cities.find({ orderBy: "address.town" }),
    // @ts-expect-error: the column has numbers
    cities.count({ id: "5" }),
    // @ts-expect-error: likewise
    cities.count({ id: { prefix: "5" } }),
    // @ts-expect-error: not one of the countries
    cities.count({ country: "XX" }),
    // @ts-expect-error: the items are strings
    cities.count({ tags: { has: 1 } }),
    // @ts-expect-error: a path cannot be selected
    cities.find({ select: ["address.city"] }),
  ];
}

interface Part {
  id: number;
  parent?: Part;
  extra: unknown;
  stock: Record<string, number>;
  2020: number;
}

export function looseQueries(parts: Table<Part>): unknown[] {
  const years: [number, number][] = parts.countBy("2020");
  return [
    years,
    parts.count({ "extra.anything": 5, "stock.Leeds": { gt: 0 } }),
    parts.count({ "parent.parent.parent.parent.parent.id": 3 }),
    parts.find({ where: { 2020: { gt: 5 } }, orderBy: "-2020", select: [2020] }),
    // @ts-expect-error: the column has numbers
    parts.count({ 2020: "5" }),
    // @ts-expect-error: likewise
    parts.count({ "stock.Leeds": "5" }),
  ];
}
