// Completes the name or symbol of a chemical element, and forgives a slip of the finger.
//
//   deno run examples/autocomplete.ts ne
//   deno run examples/autocomplete.ts pltuon --limit 1

import { parseArgs } from "@std/cli/parse-args";
import { encodeSuggestions, Suggester } from "@trp/triepack/suggest";
import elements from "./elements.json" with { type: "json" };

// A real service would encode at build time, and only open the file here.
const bytes = encodeSuggestions(
  Object.entries(elements).map(([name, { number, symbol }]) => ({
    text: name,
    // A higher weight ranks first, so this puts the first elements of the table first.
    weight: -number,
    aliases: [symbol],
    data: { symbol },
  })),
);
const names = Suggester.open<{ symbol: string }>(bytes);

const { _: words, limit } = parseArgs(Deno.args, {
  string: ["_", "limit"],
  default: { limit: "5" },
});
for (const { text, data } of names.suggest(words.join(" "), { limit: Number(limit) })) {
  console.log(`${text} (${data.symbol})`);
}
