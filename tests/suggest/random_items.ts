// Items and queries over small alphabets, so that they match one another often.

import type { SuggestionItem, SuggestOptions } from "../../suggest/mod.ts";
import type { Random } from "../support/random.ts";

const ALPHABETS = [
  [..."ab"],
  [..."aab  "],
  [..."abcdes "],
  [..."aaabbbcccd "],
  [..."aaAbBsSäÄß -.'", "a\u0308"],
  [..."aжЖかがカ😀ａ\uffee+ 1."],
];

const WEIGHTS: ((random: Random) => number | undefined)[] = [
  () => undefined,
  (random) => random.below(3),
  (random) => random.below(1e6),
  (random) => random.pick([0, -0, -1, 0.1, 1e21, -1e-7, 2 ** 53, 5e-324, Number.MAX_VALUE]),
  (random) => random.fraction() - 0.5,
];

export function randomItems(random: Random, count: number): SuggestionItem[] {
  const alphabet = random.pick(ALPHABETS);
  // The longest have later words that are cut short.
  const longest = random.pick(count > 100 ? [3, 6, 12, 20] : [6, 20, 70, 70]);
  const text = (): string => random.text(1 + random.below(longest), alphabet);
  const weight = random.pick(WEIGHTS);
  const [aliasShare, dataShare, longShare] = [0, 0, 0].map(() => random.pick([0, 0.1, 0.9]));
  const filler = (): string => "é".repeat(random.pick([130, 130, 130, 600]));
  return Array.from({ length: count }, (_, id) => ({
    text: text(),
    weight: weight(random),
    aliases: random.chance(aliasShare) ? Array.from({ length: random.below(4) }, text) : undefined,
    data: !random.chance(dataShare)
      ? undefined
      : random.chance(longShare)
      ? [id % 9, filler()]
      : id,
  }));
}

/** A part of some item's text, often with a few edits. */
export function randomQuery(random: Random, items: readonly SuggestionItem[]): string {
  const some = (): string[] => [...random.pick(items)?.text ?? "ab"];
  let query = some();
  if (random.chance(0.3)) query = query.slice(random.below(query.length));
  if (random.chance(0.6)) query = query.slice(0, random.below(query.length + 1));
  for (let edits = random.below(3); edits > 0; edits--) {
    const at = random.below(query.length);
    if (random.chance(0.3)) query.splice(at, 2, ...query.slice(at, at + 2).reverse());
    else query.splice(at, random.below(2), ...random.chance(0.7) ? [random.pick(some())] : []);
  }
  return query.join("").normalize(random.pick(["NFC", "NFD"]));
}

export function randomOptions(random: Random): Required<SuggestOptions> {
  return {
    limit: random.pick([0, 1, 1, 2, 3, 10, 10, 40, Infinity]),
    typos: random.pick(["auto", 0, 0, 1, 2] as const),
  };
}

/** Some words of one item's text and aliases in any order, a few of them cut short or mistyped. */
export function randomWords(random: Random, items: readonly SuggestionItem[]): string {
  const { text = "ab", aliases = [] } = random.pick(items) ?? {};
  const words = [text, ...aliases].join(" ").split(" ");
  return Array.from({ length: random.pick([1, 2, 2, 2, 3, 4]) }, () => {
    const word = random.pick(words);
    if (random.chance(0.4)) return word;
    return randomQuery(random, random.chance(0.9) ? [{ text: word || "a" }] : items);
  }).join(" ");
}
