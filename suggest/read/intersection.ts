// The best items that have an entry in each of several sets of spans.
//
// The rank tree says which entries can belong to the items up to some rank. Reading only those, for
// each set, finds every common item up to that rank. If there are enough, nothing later matters; if
// not, the rank is raised. So two common words cost little where their best items come early, and
// not much more than one pass where they do not.

import { type Coroutine, together, toTask, wait } from "../../core/internal.ts";
import { isLink, type Item, readLink } from "./entry.ts";
import type { SuggestionFile } from "./file.ts";
import { bestAt } from "./selection.ts";
import { fetchSpans, readSpans, sizeOf, type Span } from "./spans.ts";

/** An item's own entry does not have its rank; only a link does. */
const UNKNOWN_RANK = -1;
/** The first round expects to meet this many items of the smallest set for each result. */
const FIRST_ITEMS_PER_RESULT = 2;
const GROWTH = 3;
/** Beyond this share of the ranks, so few entries are passed over that one pass is quicker. */
const MAX_SHARE = 1 / 24;
/** From a remote file, sets of up to so many entries in all are fetched whole, in one round trip. */
const MAX_FETCHED_ENTRIES = 50_000;

type Sets = readonly (readonly Span[])[];

/** The sets are in order of size, the smallest first. */
export function* bestInAll(
  file: SuggestionFile,
  sets: Sets,
  count: number,
): Coroutine<Item[]> {
  yield* fetchIfFew(file, sets);
  for (let share = FIRST_ITEMS_PER_RESULT * count / sizeOf(sets[0]);; share *= GROWTH) {
    const worst = share < MAX_SHARE ? share * file.itemCount : Infinity;
    let common: Map<number, number> | undefined;
    for (const spans of worst === Infinity ? sets : yield* partsUpTo(file, sets, worst)) {
      if (common?.size !== 0) common = yield* keepCommon(file, spans, common);
    }
    const ranked = [...common!].filter(([, rank]) => rank !== UNKNOWN_RANK)
      .sort((a, b) => a[1] - b[1]).slice(0, count);
    if (worst === Infinity || ranked.length === count && ranked[count - 1][1] <= worst) {
      const unranked = [...common!].filter(([, rank]) => rank === UNKNOWN_RANK);
      return yield* bestAt(file, [...ranked, ...unranked].map(([item]) => item), count);
    }
  }
}

function* fetchIfFew(file: SuggestionFile, sets: Sets): Coroutine<void> {
  const spans = file.isRemote ? sets.flat() : [];
  if (sizeOf(spans) <= MAX_FETCHED_ENTRIES) yield* wait(fetchSpans(file.cursor, spans));
}

/** Of each set, the parts that may belong to an item with a rank of at most `worst`. */
function* partsUpTo(file: SuggestionFile, sets: Sets, worst: number): Coroutine<Sets> {
  const parts = yield* wait(together(sets.map((spans) => toTask(file.tree.upTo(spans, worst)))));
  yield* fetchIfFew(file, parts);
  return parts;
}

/** The ranks, by their indexes, of the items that have an entry in the spans and are in `before`. */
function* keepCommon(
  file: SuggestionFile,
  spans: readonly Span[],
  before: ReadonlyMap<number, number> | undefined,
): Coroutine<Map<number, number>> {
  const common = new Map<number, number>();
  yield* wait(readSpans(file.cursor, spans, ({ index }, value) => {
    const link = isLink(value) ? readLink(value, index) : undefined;
    const item = link?.target ?? index;
    const known = before ? before.get(item) : UNKNOWN_RANK;
    if (known !== undefined) common.set(item, link?.rank ?? common.get(item) ?? known);
    return true;
  }));
  return common;
}
