// What the tests in both browsers need: the built page, the browser, and a large table.

import { existsSync } from "node:fs";
import { delimiter, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT } from "../../tools/project.ts";
import { succeed } from "../support/programs.ts";
import { Random } from "../support/random.ts";

/** Builds the page in a folder, and gives its URL. */
export async function buildPage(folder: string) {
  await succeed(["deno", "task", "inspector", `${folder}/inspector.html`], { cwd: ROOT });
  return pathToFileURL(`${folder}/inspector.html`).href;
}

/** The program that an environment variable names, or else the first of these on the PATH. */
export function findBrowser(variable: string, usualNames: string[]) {
  const wanted = Deno.env.get(variable);
  const names = wanted ? [wanted] : usualNames;
  const folders = Deno.env.get("PATH")!.split(delimiter);
  const path = names.flatMap((name) => folders.map((at) => resolve(at, name))).find(existsSync);
  if (path) return path;
  throw new Error(`Cannot find ${names[0]}: put it on the PATH, or its path in ${variable}`);
}

const random = new Random(7);

/** 100,000 made-up cities, whose names repeat. The large London comes before a small one. */
export const CITIES = Array.from({ length: 100_000 }, (_, i) => ({
  name: random.pick("BCDHKMPRST") + random.text(2, "aeilnor") +
    random.pick(["berg", "ton", " Hill"]),
  id: i * 7919 % 100_003,
  country: random.pick(["BR", "DE", "FR", "GB", "US"]),
  population: random.below(1_000_000),
}));
Object.assign(CITIES[10], { name: "London", country: "GB", population: 8_961_989 });
Object.assign(CITIES[90_000], { name: "London", country: "US", population: 1869 });

export const CITIES_CSV = [Object.keys(CITIES[0]), ...CITIES.map(Object.values)]
  .map((cells) => `${cells}\n`).join("");

/** A row as `Ui.cells` gives it. */
export const cellsOf = (row) => Object.values(row).join("|");
