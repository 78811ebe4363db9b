// `suggest`, `correct` and `search`, as tasks that run over a file in memory or a remote one. Each
// is a list of tiers, which are sets of items that match equally well.

import {
  checkCount,
  checkOptions,
  checkText,
  type Coroutine,
  END,
  misuse,
  MORE,
  together,
  toTask,
  wait,
} from "../../core/internal.ts";
import { clipMarks } from "../fold/folding.ts";
import type { Match, Search, Searcher, SearchKind } from "../handle.ts";
import type { SearchOptions, SearchResult, Suggestion } from "../types.ts";
import { Clause } from "./clause.ts";
import { bestFor } from "./conjunction.ts";
import { bestEqual } from "./equals.ts";
import type { SuggestionFile } from "./file.ts";
import { Pattern } from "./pattern.ts";
import { Results, type Wanted } from "./results.ts";
import { bestNamed, type Select } from "./selection.ts";
import type { Span } from "./spans.ts";
import { locateNearTerms, locateTerms } from "./terms.ts";
import { MAX_TYPOS, typosByLength, WordQuery } from "./words.ts";

const DEFAULT_LIMIT = 10;
const SEARCH_OPTIONS = ["limit", "typos", "filter"];

interface Query {
  readonly file: SuggestionFile;
  /** As it was typed. */
  readonly text: string;
  /** What it may mean. Typos are counted from the first of these. */
  readonly terms: readonly string[];
  readonly typos: number;
}

/** Checks its arguments at once, and reads nothing until it is run. */
export function search<Data>(
  file: SuggestionFile,
  kind: SearchKind,
  typed: string,
  options: SearchOptions<Data> = {},
): Search {
  const text = clipMarks(checkText("query", typed));
  const terms = file.folding.termsOfQuery(text);
  const { limit = DEFAULT_LIMIT, typos, filter } = checkOptions("options", options);
  checkCount("limit", limit);
  const query: Query = { file, text, terms, typos: typosFor(kind, terms[0], typos) };
  if (kind !== "search") {
    const results = new Results(file, { limit });
    return searchOf((kind === "correct" ? corrections : completions)(query, results), results);
  }
  checkSearchOptions(options);
  const words = new WordQuery(file, terms);
  const results = new Results(file, {
    limit,
    filter: filter as Wanted["filter"],
    highlight: (text, distance) => words.highlight(text, distance),
  });
  return searchOf(wordMatches(query, words, results), results);
}

export function searcherFor(file: SuggestionFile): Searcher {
  return (kind, query, options, maxHeld = Infinity) =>
    search(file.withMaxHeld(maxHeld), kind, query, options);
}

export function toSuggestion<Data>(match: Match): Suggestion<Data> {
  const { text, weight, parsed, json, distance } = match;
  const data = parsed === undefined && json !== undefined ? JSON.parse(json) : parsed;
  return { text, weight, data, distance };
}

export function toSearchResult<Data>(match: Match): SearchResult<Data> {
  return { ...toSuggestion<Data>(match), matches: match.matches ?? [] };
}

/** An unknown option, such as a table's `where`, would otherwise select every item. */
function checkSearchOptions<Data>(options: SearchOptions<Data>): void {
  const { filter } = options;
  if (filter !== undefined && typeof filter !== "function") misuse("filter", filter, "a function");
  const unknown = Object.keys(options).find((name) => !SEARCH_OPTIONS.includes(name));
  if (unknown !== undefined) {
    throw new TypeError(
      `Cannot use the option ${JSON.stringify(unknown)}: expected limit, typos or filter`,
    );
  }
}

function typosFor(kind: SearchKind, term: string, typos: unknown): number {
  if (typos === 0 || typos === 1 || typos === 2) return typos;
  if (typos !== undefined && typos !== "auto") {
    misuse("typos", typos, '"auto", 0, 1 or 2', typeof typos === "number" ? RangeError : TypeError);
  }
  return kind === "correct" && typos === undefined ? MAX_TYPOS : typosByLength(term);
}

function searchOf(tiers: Coroutine<void>, { matches, room }: Results): Search {
  const step = toTask(tiers);
  let isDone = room === 0;
  return {
    task() {
      isDone ||= step() !== MORE;
      return isDone ? matches : MORE;
    },
    scan() {
      if (matches.length === 0) isDone ||= step() !== MORE;
      return matches.shift() ?? (isDone ? END : MORE);
    },
  };
}

/** The equal texts, and then those within one typo, and two. */
function* corrections(query: Query, results: Results): Coroutine<void> {
  const { file, terms, typos } = query;
  yield* addEqual(query, yield* locateTerms(file, terms), results);
  for (let distance = 1; distance <= typos && results.room > 0; distance++) {
    const spans = yield* locateNearTerms(file, new Pattern(terms[0], distance));
    yield* results.addTier((count) => bestNamed(file, spans, count), distance);
  }
}

/** The equal texts, the others that start with the query, and then those with one typo, and two. */
function* completions(query: Query, results: Results): Coroutine<void> {
  yield* addExact(query, results);
  for (let distance = 1; distance <= query.typos && results.room > 0; distance++) {
    const phrase = phraseOf(query, distance);
    yield* phrase.locate();
    yield* results.addTier((count) => bestFor(query.file, phrase, count), distance);
  }
}

/** For each number of typos, the items that have the words as a phrase, and then the others. */
function* wordMatches(query: Query, words: WordQuery, results: Results): Coroutine<void> {
  yield* addExact(query, results, words.isOneWord ? undefined : words.locate());
  if (!words.isOneWord) yield* results.addTier(words.within(0), 0);
  for (let distance = 1; distance <= query.typos && results.room > 0; distance++) {
    const all = words.within(distance);
    const count = results.firstCount;
    const best = yield* all(count);
    // Most tiers have no two items to put in order, and then the phrase need not be looked for.
    const isOpen = best.length === count || best.filter((item) => results.isNew(item)).length > 1;
    if (isOpen && !words.isOneWord) {
      yield* results.addTier(words.within(distance, [phraseOf(query, distance)]), distance);
    }
    const again: Select = function* (wanted) {
      return wanted === count || best.length < count ? best : yield* all(wanted);
    };
    yield* results.addTier(again, distance);
  }
}

/** Adds the equal texts, and the others that start with the query. `meanwhile` shares a trip. */
function* addExact(query: Query, results: Results, meanwhile?: Coroutine<void>): Coroutine<void> {
  const phrase = phraseOf(query, 0);
  yield* meanwhile ? wait(together([toTask(phrase.locate()), toTask(meanwhile)])) : phrase.locate();
  if (phrase.cost === 0) return;
  yield* addEqual(query, phrase.equal, results);
  // A whole name often starts no other, and then each of its entries has just given an item.
  if (results.seenCount === phrase.cost) return;
  yield* results.addTier((count) => bestFor(query.file, phrase, count), 0);
}

function* addEqual(
  { file, text }: Query,
  spans: readonly Span[],
  results: Results,
): Coroutine<void> {
  if (spans.length > 0) yield* results.addTier((count) => bestEqual(file, text, spans, count), 0);
}

/** The whole query, with its words in their order. */
function phraseOf({ file, terms }: Query, typos: number): Clause {
  const texts = typos === 0 ? terms : terms.slice(0, 1);
  return new Clause(file, texts.map((text) => new Pattern(text, typos)));
}
