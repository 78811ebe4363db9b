// Which entries a pattern matches, as indexes. No value is read here.

import {
  type Coroutine,
  corrupt,
  END,
  MORE,
  orderBytes,
  scanAccepted,
  type Task,
  together,
  wait,
} from "../../core/internal.ts";
import { cutTerm, TERM_END } from "../layout.ts";
import type { SuggestionFile } from "./file.ts";
import { NearTerms } from "./near_terms.ts";
import type { Pattern } from "./pattern.ts";
import type { Span } from "./spans.ts";

// A term and one of these bytes sort after the entries of that term, or of all that start with it.
const PAST_TERM = TERM_END + 1;
const PAST_PREFIX = 0xff;

/** The entries of some terms, and of the terms that start with some prefixes. No span is empty. */
export interface Located {
  /** A span for each term. */
  readonly whole: Span[];
  readonly prefixed: Span[];
}

/** The entries that match the start of some patterns. No span is empty. */
export interface Candidates {
  readonly certain: Span[];
  /** Later words that were cut short while they still matched. Only their items can tell. */
  readonly undecided: Span[];
}

/** The entries that have some terms, and those whose terms start with some prefixes. */
export function* locate(
  file: SuggestionFile,
  terms: readonly string[],
  prefixes: readonly string[],
): Coroutine<Located> {
  const lookups: Task<number>[] = [];
  for (const term of terms) addBounds(lookups, file, term, PAST_TERM);
  const wholeCount = lookups.length;
  for (const prefix of prefixes) addBounds(lookups, file, prefix, PAST_PREFIX);
  const bounds = yield* wait(together(lookups));
  const located: Located = { whole: [], prefixed: [] };
  for (let i = 0; i < bounds.length; i += 2) {
    const [from, to] = [bounds[i], bounds[i + 1]];
    if (from < file.firstTerm || from > to || to > file.store.size) {
      corrupt("its suggestions are not in the order of their terms");
    }
    if (from < to) (i < wholeCount ? located.whole : located.prefixed).push({ from, to });
  }
  return located;
}

/** The entries whose terms start with any of some patterns. */
export function* locateStarts(
  file: SuggestionFile,
  patterns: readonly Pattern[],
): Coroutine<Candidates> {
  let prefixes: string[] = [];
  let cutTerms: string[] = [];
  for (const pattern of patterns) {
    if (pattern.typos > 0) {
      const { found, undecided } = yield* scanNear(file, pattern, false);
      prefixes = [...prefixes, ...found];
      cutTerms = [...cutTerms, ...undecided];
    } else {
      prefixes.push(pattern.text);
      const cut = cutTerm(pattern.text, file.wordLength || Infinity);
      if (cut !== pattern.text) cutTerms.push(cut);
    }
  }
  const { whole, prefixed } = yield* locate(file, cutTerms, prefixes);
  return { certain: prefixed, undecided: whole };
}

/** A span for each term that is, as a whole, within the typos of a pattern. */
export function* locateNear(file: SuggestionFile, pattern: Pattern): Coroutine<Span[]> {
  const { found } = yield* scanNear(file, pattern, true);
  return (yield* locate(file, [...found], [])).whole;
}

function* scanNear(file: SuggestionFile, pattern: Pattern, isWhole: boolean): Coroutine<NearTerms> {
  const automaton = new NearTerms(pattern, isWhole, file.wordLength);
  // If the empty prefix is near enough, there is nothing more to find.
  if (isWhole || automaton.found.size === 0) {
    const scan = scanAccepted(file.store, automaton, () => null);
    yield* wait(() => scan() === END || MORE);
  }
  return automaton;
}

/** Adds lookups of the index at which a term would stand, and then the term with one more byte. */
function addBounds(
  lookups: Task<number>[],
  { store, firstTerm }: SuggestionFile,
  term: string,
  ending: number,
): void {
  // The entries that hold data, and the endings of keys, are no part of any term.
  if (term.includes("\0")) return;
  const key = orderBytes(term, 1);
  const length = key.length - 1;
  key[length] = ending;
  lookups.push(
    () => length === 0 ? firstTerm : store.rank(key, length),
    () => store.rank(key, length + 1),
  );
}
