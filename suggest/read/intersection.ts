// The best items that have an entry in each of several sets of spans.
//
// The rank tree says which entries can belong to the items up to some rank. Reading only those, for
// each set, finds every common item up to that rank. If there are enough, nothing later matters; if
// not, the rank is raised. So two common words cost little where their best items come early, and
// not much more than one pass where they do not.

import { type Coroutine, IntList, together, toTask, wait } from "../../core/internal.ts";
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

/** For each of some entries, the index and the rank of its item. */
interface Postings {
  readonly items: IntList;
  readonly ranks: IntList;
}

/** The sets are in order of size, the smallest first. */
export function* bestInAll(
  file: SuggestionFile,
  sets: readonly (readonly Span[])[],
  count: number,
): Coroutine<Item[]> {
  if (file.isRemote && sizeOf(sets.flat()) <= MAX_FETCHED_ENTRIES) {
    yield* wait(fetchSpans(file.cursor, sets.flat()));
  }
  for (let share = FIRST_ITEMS_PER_RESULT * count / sizeOf(sets[0]);; share *= GROWTH) {
    const worst = share < MAX_SHARE ? share * file.itemCount : Infinity;
    const reads = sets.map((spans) => toTask(readUpTo(file, spans, worst)));
    const common = [...(yield* wait(together(reads))).reduce(keepCommon, undefined)!];
    const ranked = common.filter(([, rank]) => rank !== UNKNOWN_RANK)
      .sort((a, b) => a[1] - b[1]).slice(0, count);
    if (worst === Infinity || ranked.length === count && ranked[count - 1][1] <= worst) {
      const unranked = common.filter(([, rank]) => rank === UNKNOWN_RANK);
      return yield* bestAt(file, [...ranked, ...unranked].map(([item]) => item), count);
    }
  }
}

/** Reads at least those entries of the spans whose items have a rank of at most `worst`. */
function* readUpTo(
  file: SuggestionFile,
  spans: readonly Span[],
  worst: number,
): Coroutine<Postings> {
  if (worst !== Infinity) spans = yield* file.tree.upTo(spans, worst);
  const [items, ranks] = [new IntList(), new IntList()];
  yield* wait(readSpans(file.cursor, spans, ({ index }, value) => {
    const link = isLink(value) ? readLink(value, index) : undefined;
    items.push(link?.target ?? index);
    ranks.push(link?.rank ?? UNKNOWN_RANK);
    return true;
  }));
  return { items, ranks };
}

/** The ranks by index of the items that are in the postings, and in all before them. */
function keepCommon(
  before: Map<number, number> | undefined,
  { items, ranks }: Postings,
): Map<number, number> {
  const common = new Map<number, number>();
  for (let i = 0; i < items.length; i++) {
    const item = items.items[i];
    const known = before ? before.get(item) : UNKNOWN_RANK;
    if (known === undefined) continue;
    common.set(item, Math.max(known, ranks.items[i], common.get(item) ?? UNKNOWN_RANK));
  }
  return common;
}
