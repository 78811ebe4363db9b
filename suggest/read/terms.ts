// Which entries a query matches, as indexes. No value is read here.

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
import { TERM_END } from "../layout.ts";
import type { SuggestionFile } from "./file.ts";
import { NearTerms } from "./near_terms.ts";
import type { Span } from "./rank_tree.ts";

// A term and one of these bytes sort after the entries of that term, or of all that start with it.
const PAST_TERM = TERM_END + 1;
const PAST_PREFIX = 0xff;
const NOTHING: Span = { from: 0, to: 0 };

/** The entries that have a term, and unless `isWhole`, those whose terms start with it. */
export function* spansOfTerm(
  file: SuggestionFile,
  term: string,
  isWhole: boolean,
): Coroutine<{ equal: Span; prefixed: Span }> {
  // The entries that hold data, and the endings of keys, are no part of any term.
  if (term.includes("\0")) return { equal: NOTHING, prefixed: NOTHING };
  const endings = isWhole ? [PAST_TERM] : [PAST_TERM, PAST_PREFIX];
  const [from, equalEnd, to = equalEnd] = yield* wait(together(boundsOf(file, term, endings)));
  return { equal: spanOf(file, from, equalEnd), prefixed: spanOf(file, from, to) };
}

/**
 * The entries whose terms are within so many typos of a query, with a span for each term; or unless
 * `isWhole`, those whose terms start with such a text.
 */
export function* spansNear(
  file: SuggestionFile,
  query: string,
  typos: number,
  isWhole: boolean,
): Coroutine<Span[]> {
  const automaton = new NearTerms(query, typos, isWhole);
  // If the empty prefix is near enough, there is nothing more to find.
  if (isWhole || automaton.found.size === 0) {
    const scan = scanAccepted(file.store, automaton, () => null);
    yield* wait(() => scan() === END || MORE);
  }
  const endings = [isWhole ? PAST_TERM : PAST_PREFIX];
  const lookups = [...automaton.found].flatMap((term) => boundsOf(file, term, endings));
  const bounds = yield* wait(together(lookups));
  const spans: Span[] = [];
  for (let i = 0; i < bounds.length; i += 2) spans.push(spanOf(file, bounds[i], bounds[i + 1]));
  return spans.filter(({ from, to }) => from < to);
}

/** Lookups of the index at which a term would stand, and then the term with each of some bytes. */
function boundsOf(
  { store, firstTerm }: SuggestionFile,
  term: string,
  endings: readonly number[],
): Task<number>[] {
  const key = orderBytes(term, 1);
  const length = key.length - 1;
  return [
    () => length === 0 ? firstTerm : store.rank(key, length),
    ...endings.map((byte) => () => {
      key[length] = byte;
      return store.rank(key, length + 1);
    }),
  ];
}

function spanOf({ store, firstTerm }: SuggestionFile, from: number, to: number): Span {
  if (firstTerm <= from && from <= to && to <= store.size) return { from, to };
  corrupt("its suggestions are not in the order of their terms");
}
