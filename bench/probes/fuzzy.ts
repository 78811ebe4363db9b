// Both sides get the same misspellings, match case, count a swap of neighbours as one change, and
// have no limit on results or time. cspell gets the quicker of its two kinds of trie.

import { pathToFileURL } from "node:url";
import { Dict, encodeKeys } from "../../mod.ts";
import { Random } from "../../tests/support/random.ts";
import { readLines } from "../harness/lines.ts";
import { CSPELL } from "../harness/peers.ts";
import { timeJob, timeLoops } from "../harness/timing.ts";

const QUERIES = 100;
const DISTANCE = 2;
const NO_LIMIT = 1e6;

export interface Suggestions {
  ms: number;
  /** The mean number of words that a query gives. */
  found: number;
}

interface Job {
  file: string;
  queries: string;
}

export function triepack({ file, queries }: Job): Suggestions {
  const dict = Dict.open(Deno.readFileSync(file));
  const options = { distance: DISTANCE, transpositions: true };
  const suggest = (typo: string) => dict.fuzzy(typo, options).map(({ key }) => key);
  for (const [word, typo] of misspell(queries)) {
    if (!suggest(typo).includes(word)) throw new Error(`Cannot time fuzzy: ${typo} misses ${word}`);
  }
  return measure(queries, suggest);
}

/** Here `file` is the list of words itself. */
export async function cspell({ file, queries }: Job): Promise<Suggestions> {
  const { buildITrieFromWords } = await import(pathToFileURL(CSPELL).href);
  const trie = buildITrieFromWords(readLines(file));
  const options = {
    changeLimit: DISTANCE,
    ignoreCase: false,
    numSuggestions: NO_LIMIT,
    timeout: NO_LIMIT,
  };
  return measure(queries, (typo) => trie.suggest(typo, options));
}

/** The older `Trie` class, which walks its trie depth first. It is slow, so it gets few queries. */
export async function cspellOlder({ file, queries }: Job): Promise<Suggestions> {
  const { buildTrieFast } = await import(pathToFileURL(CSPELL).href);
  const trie = buildTrieFast(readLines(file));
  return measure(
    queries,
    (typo) => trie.suggest(typo, NO_LIMIT, undefined, DISTANCE),
    QUERIES / 10,
  );
}

/** Milliseconds for a glob that a backtracking matcher would never finish. */
export function hardGlob({ glob, length }: { glob: string; length: number }): number {
  const dict = Dict.open(encodeKeys(["a".repeat(length)], { format: "dense" }));
  const { ms, result } = timeJob(() => [...dict.match(glob)]);
  if (result.length > 0) throw new Error(`Cannot time match: ${glob} must match nothing`);
  return ms;
}

function measure(
  queries: string,
  suggest: (typo: string) => string[],
  count: number = QUERIES,
): Suggestions {
  const typos = misspell(queries).slice(0, count).map(([, typo]) => typo);
  let found = 0;
  const { fuzzy } = timeLoops(typos.length, {
    fuzzy() {
      found = typos.reduce((sum, typo) => sum + suggest(typo).length, 0);
      return typos.length;
    },
  });
  return { ms: fuzzy / 1e6, found: found / typos.length };
}

/** Words, each beside itself with one letter replaced, added or left out. */
function misspell(queries: string): [word: string, typo: string][] {
  const random = new Random(6);
  const edits = [{ remove: 1, add: 1 }, { remove: 0, add: 1 }, { remove: 1, add: 0 }];
  return readLines(queries).slice(0, QUERIES).map((word) => {
    const letters = [...word];
    const { remove, add } = random.pick(edits);
    const added = random.text(add, "abcdefghijklmnopqrstuvwxyz");
    return [word, letters.toSpliced(random.below(letters.length), remove, added).join("")];
  });
}
