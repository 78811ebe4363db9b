// What a search must give, by comparing the query with every item and sorting them all.

import { compareBytes } from "../../core/bytes.ts";
import type { Suggestion, SuggestionItem, SuggestOptions } from "../../suggest/mod.ts";
import { utf8 } from "../support/bytes.ts";
import type { Random } from "../support/random.ts";

export interface Settings {
  fold: boolean;
  words: boolean;
}

/** All that folding does to the characters below, written out so as to share nothing with it. */
const FOLDS: Record<string, string> = {
  A: "a",
  B: "b",
  S: "s",
  ä: "a",
  Ä: "a",
  ß: "ss",
  Ж: "ж",
  ａ: "a",
  "-": " ",
  ".": " ",
  "'": " ",
};

const ALPHABETS = [
  [..."ab"],
  [..."aab  "],
  [..."abcdes "],
  [..."aaAbBsSäÄß -.'", "a\u0308"],
  [..."aжЖかが😀ａ\uffee 1"],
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
  const longest = random.pick([3, 6, 12]);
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

export class PlainSuggester {
  readonly #fold: boolean;
  readonly #items: { item: SuggestionItem; wholes: string[][]; starts: string[][] }[];

  constructor(items: readonly SuggestionItem[], { fold, words }: Settings) {
    this.#fold = fold;
    this.#items = items.toSorted((a, b) =>
      (b.weight ?? 0) - (a.weight ?? 0) || compareBytes(utf8(a.text), utf8(b.text))
    ).map((item) => {
      const wholes = [item.text, ...item.aliases ?? []].map((text) => this.#termOf(text));
      const starts = wholes.flatMap((whole) =>
        [...whole.keys()].filter((i) =>
          words && i > 0 && " -.'".includes(whole[i - 1]) && !" -.'".includes(whole[i])
        ).map((i) => whole.slice(i))
      );
      return { item, wholes, starts: [...wholes, ...starts] };
    });
  }

  suggest(query: string, options: Required<SuggestOptions>): Suggestion[] {
    return this.#search(query, options, true);
  }

  correct(query: string, options: Required<SuggestOptions>): Suggestion[] {
    return this.#search(query, options, false);
  }

  #search(text: string, options: Required<SuggestOptions>, isPrefix: boolean): Suggestion[] {
    const query = this.#termOf(text);
    const auto = query.length < 4 ? 0 : query.length < 8 ? 1 : 2;
    const typos = options.typos === "auto" ? auto : options.typos;
    return this.#items
      .map(({ item, wholes, starts }) => ({
        item,
        distance: Math.min(...(isPrefix ? starts : wholes).map((t) => edits(query, t, isPrefix))),
        isEqual: wholes.some((whole) => whole.join("") === query.join("")),
      }))
      .filter(({ distance }) => distance <= typos)
      .sort((a, b) => a.distance - b.distance || +b.isEqual - +a.isEqual)
      .slice(0, options.limit)
      .map(({ item: { text, weight = 0, data }, distance }) => ({ text, weight, data, distance }));
  }

  #termOf(text: string): string[] {
    const characters = [...text.normalize("NFC")];
    if (!this.#fold) return characters;
    const folded = characters.map((c) => c === "\u0308" ? "" : FOLDS[c] ?? c).join("");
    return [...folded.replace(/ +/g, " ").trim()];
  }
}

/** The optimal string alignment distance to a term, or to the nearest of its beginnings. */
function edits(query: string[], term: string[], isPrefix: boolean): number {
  const rows = [Array.from({ length: term.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= query.length; i++) {
    const row = rows[i] = [i];
    for (let j = 1; j <= term.length; j++) {
      const replaced = rows[i - 1][j - 1] + (query[i - 1] === term[j - 1] ? 0 : 1);
      row[j] = Math.min(replaced, rows[i - 1][j] + 1, row[j - 1] + 1);
      if (i > 1 && j > 1 && query[i - 1] === term[j - 2] && query[i - 2] === term[j - 1]) {
        row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
      }
    }
  }
  return isPrefix ? Math.min(...rows[query.length]) : rows[query.length][term.length];
}
