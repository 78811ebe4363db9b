import { Dict, encodeKeys } from "../../mod.ts";
import { Random } from "../../tests/support/random.ts";
import { draw } from "../harness/generated.ts";
import { timeLoops } from "../harness/timing.ts";
import type { Suggestions } from "./fuzzy.ts";

const QUERIES = 12;
const FIRST_IDEOGRAPH = 0x4e00;
const IDEOGRAPHS = 20_902;
const IN_USE = 6000;
/** Most words have two to four characters. */
const LENGTHS = [2, 2, 2, 2, 3, 3, 3, 4, 4, 4, 5];

export function search(
  { count }: { count: number },
): (Suggestions & { distance: number; limit?: number })[] {
  const words = ideographWords(count);
  const dict = Dict.open(encodeKeys(words, { format: "dense" }));
  const queries = draw(words, QUERIES);
  const searches = [{ distance: 1 }, { distance: 2, limit: 1 }, { distance: 2, limit: 10 }, {
    distance: 2,
  }];
  return searches.map((options) => {
    let found = 0;
    const { fuzzy } = timeLoops(queries.length, {
      fuzzy() {
        found = 0;
        return queries.filter((query) => {
          const matches = dict.fuzzy(query, options);
          found += matches.length;
          return matches[0].key === query;
        }).length;
      },
    });
    return { ...options, ms: fuzzy / 1e6, found: found / queries.length };
  });
}

/**
 * Distinct words like those of Chinese: short, over thousands of characters that are used by
 * Zipf's law. Two edits can change all of such a word, so a query is near a large part of the set.
 */
export function ideographWords(count: number): string[] {
  const random = new Random(8);
  const alphabet = random.shuffle(
    Array.from({ length: IDEOGRAPHS }, (_, i) => FIRST_IDEOGRAPH + i),
  );
  const character = (): number => alphabet[Math.floor(20 * (IN_USE / 20) ** random.fraction())];
  const words = new Set<string>();
  while (words.size < count) {
    words.add(String.fromCharCode(...Array.from({ length: random.pick(LENGTHS) }, character)));
  }
  return [...words];
}
