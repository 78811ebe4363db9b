// A catalogue of cities. Pack it, and then give this program the file's path or URL:
//
//   trp encode cities.csv --table --key id --index slug --index country,-population -o cities.trp
//   deno run --allow-read --allow-net main.ts cities.trp
//
// The ids in cities.csv are made up, and its populations are rough.

import { RemoteTable } from "@trp/triepack/edge";
import { Table } from "@trp/triepack/table";
import { byId, bySlug, type Cities, type City, inCountry, named } from "./catalogue.ts";

const [file = "cities.trp"] = Deno.args;
const cities: Cities = /^https?:/.test(file)
  ? await RemoteTable.open<City>(file)
  : Table.open<City>(await Deno.readFile(file));

const second = await inCountry(cities, "DE", 2);
const names = (list: { name: string }[]): string => list.map(({ name }) => name).join(", ");

console.log(`City 100 is ${(await byId(cities, 100))?.name}.`);
console.log(`london-ontario is in ${(await bySlug(cities, "london-ontario"))?.country}.`);
console.log(`Page 2 of the ${second.total} in DE has ${names(second.cities)}.`);
console.log(`"berg" is in ${names(await named(cities, "berg"))}.`);
