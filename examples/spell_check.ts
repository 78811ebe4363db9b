// Names the words of a text that a dictionary lacks, and what each might have been. With a table of
// words and their counts, and `--weight`, the commonest words come first.
//
//   trp encode /usr/share/dict/words --from lines --suggest --no-words -o words.trp
//   deno run --allow-read examples/spell_check.ts words.trp "Teh quick brwon fox"

import { Suggester } from "@trp/triepack/suggest";

// A word goes on through combining marks, as the vowel signs in नमस्ते, and through joiners.
const WORD = /\p{L}(?:[\p{L}\p{M}]|['’\u200c\u200d]+\p{L})*/gu;

/** Folding would pass `cafe` for `café`, so only case and the apostrophe's form are let off. */
const plain = (word: string): string => word.normalize().toLowerCase().replaceAll("’", "'");

const [path, text] = Deno.args;
const words = Suggester.open(await Deno.readFile(path));

for (const [word] of text.matchAll(WORD)) {
  const alike = words.correct(word, { typos: 0, limit: Infinity });
  if (alike.some(({ text }) => plain(text) === plain(word))) continue;
  const nearest = words.correct(word, { limit: 3 }).map(({ text }) => text);
  console.log(`${word}: ${nearest.join(", ") || "no suggestions"}`);
}
