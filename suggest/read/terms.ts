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

/** The entries whose terms start with some patterns. No span is empty. */
export interface Candidates {
  readonly certain: readonly Span[];
  /** Later words that were cut short while they still matched. Only their items can tell. */
  readonly undecided: readonly Span[];
  /** For each pattern without typos, the entries whose term is all of it. */
  readonly equal: readonly Span[];
}

/** The entries that have some terms, with a span for each. */
export function* locateTerms(file: SuggestionFile, terms: readonly string[]): Coroutine<Span[]> {
  return (yield* spansOf(file, terms, [PAST_TERM]))[0];
}

/** The entries whose terms start with any of some texts. */
export function* locateStarts(
  file: SuggestionFile,
  texts: readonly string[],
): Coroutine<Candidates> {
  const [certain, equal] = yield* spansOf(file, texts, [PAST_PREFIX, PAST_TERM]);
  const length = file.wordLength || Infinity;
  if (texts.every((text) => text.length <= length)) return { certain, undecided: [], equal };
  const cut = texts.map((text) => cutTerm(text, length)).filter((text, i) => text !== texts[i]);
  return { certain, undecided: yield* locateTerms(file, cut), equal };
}

/** The entries whose terms start with a text that is within the typos of a pattern. */
export function* locateNearStarts(file: SuggestionFile, pattern: Pattern): Coroutine<Candidates> {
  const { found, undecided } = yield* scanNear(file, pattern, false);
  const [certain] = yield* spansOf(file, [...found], [PAST_PREFIX]);
  return { certain, undecided: yield* locateTerms(file, [...undecided]), equal: [] };
}

/** A span for each term that is, as a whole, within the typos of a pattern. */
export function* locateNearTerms(file: SuggestionFile, pattern: Pattern): Coroutine<Span[]> {
  const { found } = yield* scanNear(file, pattern, true);
  return yield* locateTerms(file, [...found]);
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

/** For each ending, the entries from each text up to that text with the ending, if there are any. */
function* spansOf(
  { store, firstTerm }: SuggestionFile,
  texts: readonly string[],
  endings: readonly number[],
): Coroutine<Span[][]> {
  const lookups: Task<number>[] = [];
  for (const text of texts) {
    // The entries that hold data, and the endings of keys, are no part of any term.
    if (text.includes("\0")) continue;
    const key = orderBytes(text, 1);
    const length = key.length - 1;
    lookups.push(() => length === 0 ? firstTerm : store.rank(key, length));
    for (const ending of endings) {
      lookups.push(() => {
        key[length] = ending;
        return store.rank(key, length + 1);
      });
    }
  }
  const bounds = yield* wait(together(lookups));
  return endings.map((_, ending) => {
    const spans: Span[] = [];
    for (let at = 0; at < bounds.length; at += 1 + endings.length) {
      const from = bounds[at];
      const to = bounds[at + 1 + ending];
      if (from < firstTerm || from > to || to > store.size) {
        corrupt("its suggestions are not in the order of their terms");
      }
      if (from < to) spans.push({ from, to });
    }
    return spans;
  });
}
