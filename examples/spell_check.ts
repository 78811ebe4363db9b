// Names the words of a text that a dictionary lacks, and what each might have been.
//
//   trp encode /usr/share/dict/words --from lines --format dense -o words.trp
//   deno run --allow-read examples/spell_check.ts words.trp "Teh quick brwon fox"

import { Dict } from "@trp/triepack";

const [path, text] = Deno.args;
const words = Dict.open(await Deno.readFile(path));

for (const [word] of text.matchAll(/\p{L}+(?:'\p{L}+)?/gu)) {
  if (words.has(word) || words.has(word.toLowerCase())) continue;
  const nearest = words.fuzzy(word, { transpositions: true, ignoreCase: true, limit: 3 });
  console.log(`${word}: ${nearest.map(({ key }) => key).join(", ") || "no suggestions"}`);
}
