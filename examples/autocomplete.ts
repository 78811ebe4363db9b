// Completes the name of a chemical element, and forgives a slip of the finger.
//
//   deno run examples/autocomplete.ts Ne
//   deno run examples/autocomplete.ts pltu

import { Dict, encode } from "@trp/triepack";
import elements from "./elements.json" with { type: "json" };

// A real service would encode at build time, and only open the file here.
const pairs = Object.entries(elements).map(([name, { symbol }]) => [name, symbol] as const);
const symbols = Dict.open(encode(pairs, { format: "dense" }));

function complete(typed: string, limit: number): string[] {
  const exact = [...symbols.keys({ prefix: typed, limit })];
  if (exact.length > 0) return exact;
  const options = { prefix: true, ignoreCase: true, transpositions: true, distance: 1, limit };
  return symbols.fuzzy(typed, options).map(({ key }) => key);
}

for (const name of complete(Deno.args[0] ?? "", 5)) console.log(`${name} (${symbols.get(name)})`);
