// `suggest` and `correct`, as tasks that run over a file in memory or a remote one.

import {
  checkCount,
  checkOptions,
  checkText,
  type Coroutine,
  misuse,
  pointsOf,
  together,
  toTask,
  wait,
} from "../../core/internal.ts";
import type { Match, Search, SearchKind } from "../handle.ts";
import type { Suggestion, SuggestOptions } from "../types.ts";
import { type Item, parseData, readData } from "./entry.ts";
import type { SuggestionFile } from "./file.ts";
import { bestIn, bestNamed } from "./selection.ts";
import { spansNear, spansOfTerm } from "./terms.ts";

const DEFAULT_LIMIT = 10;
/** `"auto"` allows a typo for every so many characters of the folded query. */
const CHARACTERS_PER_TYPO = 4;
const MAX_TYPOS = 2;

/** Checks its arguments at once, and reads nothing until the task is called. */
export function search(
  file: SuggestionFile,
  kind: SearchKind,
  query: string,
  options: SuggestOptions = {},
): Search {
  const isWhole = kind === "correct";
  const term = file.termOf(checkText("query", query));
  const { limit = DEFAULT_LIMIT, typos = isWhole ? MAX_TYPOS : "auto" } = checkOptions(
    "options",
    options,
  );
  const results = new Results(file, checkCount("limit", limit));
  const tiers = searchTiers(file, term, typosFor(term, typos), isWhole, results);
  return { task: toTask(tiers), matches: results.matches };
}

export function toSuggestion<Data>({ text, weight, data, distance }: Match): Suggestion<Data> {
  return { text, weight, data: data as Data, distance };
}

function typosFor(term: string, typos: unknown): number {
  if (typos === 0 || typos === 1 || typos === 2) return typos;
  if (typos !== "auto") {
    misuse("typos", typos, '"auto", 0, 1 or 2', typeof typos === "number" ? RangeError : TypeError);
  }
  if (term.length < CHARACTERS_PER_TYPO) return 0;
  return Math.min(MAX_TYPOS, Math.floor(pointsOf(term).length / CHARACTERS_PER_TYPO));
}

/**
 * Takes the results a tier at a time: the equal texts, the other matches with no typo, those with
 * one, those with two. A tier is searched only if those before it ran out, and so have all been
 * taken. Its search may therefore match them too: whatever is new in its best `limit` belongs to
 * it.
 */
function* searchTiers(
  file: SuggestionFile,
  term: string,
  typos: number,
  isWhole: boolean,
  results: Results,
): Coroutine<Match[]> {
  const { limit, matches } = results;
  if (limit === 0) return matches;
  const { equal, prefixed } = yield* spansOfTerm(file, term, isWhole);
  if (equal.from < equal.to) yield* results.add(yield* bestNamed(file, [equal], limit), 0);
  if (!isWhole && matches.length < limit) {
    yield* results.add(yield* bestIn(file, [prefixed], limit), 0);
  }
  for (let distance = 1; distance <= typos && matches.length < limit; distance++) {
    const spans = yield* spansNear(file, term, distance, isWhole);
    yield* results.add(yield* (isWhole ? bestNamed : bestIn)(file, spans, limit), distance);
  }
  return matches;
}

class Results {
  readonly matches: Match[] = [];
  readonly limit: number;
  readonly #file: SuggestionFile;
  readonly #indexes: Set<number> = new Set();

  constructor(file: SuggestionFile, limit: number) {
    this.#file = file;
    this.limit = limit;
  }

  /** Takes as many of a tier's best items as are new and have room, and reads their data. */
  *add(best: readonly Item[], distance: number): Coroutine<void> {
    const items = best.filter(({ index }) => !this.#indexes.has(index))
      .slice(0, this.limit - this.matches.length);
    if (items.some(({ data }) => typeof data === "number")) {
      yield* wait(together(items.map((item) => () => this.#loadData(item))));
    }
    for (const { index, text, weight, data } of items) {
      const json = data as string | undefined;
      this.#indexes.add(index);
      this.matches.push({
        text,
        weight,
        data: json === undefined ? json : parseData(json, index),
        json,
        distance,
      });
    }
  }

  /** Replaces the index of a data entry with its JSON text. */
  #loadData(item: Item): void {
    const { cursor, firstTerm } = this.#file;
    if (typeof item.data === "number") item.data = readData(cursor, item.data, firstTerm);
  }
}
