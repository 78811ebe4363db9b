// The best items for which several clauses hold.
//
// A clause is either read, which costs its entries, or checked against each item that the others
// give, which costs those items. A rare word beside a common one is far cheaper the second way, and
// a word with typos then needs no walk of the trie. Both ways give the same items.

import { type Coroutine, together, wait } from "../../core/internal.ts";
import type { Clause } from "./clause.ts";
import type { Item } from "./entry.ts";
import type { SuggestionFile } from "./file.ts";
import { bestInAll } from "./intersection.ts";
import { bestIn, type Select } from "./selection.ts";

/** Checking an item costs about as much as reading so many entries. Remotely, it costs a page. */
const CHECK_COST = 24;
const REMOTE_CHECK_COST = 1000;
/** Items are checked at least so many at a time, since each batch may cost round trips. */
const LEAST_CHECKED = 64;
const GROWTH = 4;

/** The best items for one clause, which has been located. */
export function bestFor(file: SuggestionFile, clause: Clause, count: number): Coroutine<Item[]> {
  return clause.isExact ? bestIn(file, clause.spans, count) : bestForAll(file, [clause], count);
}

export function* bestForAll(
  file: SuggestionFile,
  clauses: readonly Clause[],
  count: number,
): Coroutine<Item[]> {
  const read = yield* chooseToRead(file, clauses);
  if (read[0].cost === 0) return [];
  const select: Select = (count) =>
    read.length === 1
      ? bestIn(file, read[0].spans, count)
      : bestInAll(file, read.map(({ spans }) => spans), count);
  const settled = new Set(read.filter(({ isExact }) => isExact));
  const checked = clauses.filter((clause) => !settled.has(clause));
  return yield* checked.length === 0 ? select(count) : bestChecked(file, select, checked, count);
}

/** Locates the clauses that are worth reading, and gives them with the smallest first. */
function* chooseToRead(file: SuggestionFile, clauses: readonly Clause[]): Coroutine<Clause[]> {
  const checkCost = file.isRemote ? REMOTE_CHECK_COST : CHECK_COST;
  const read: Clause[] = [];
  let fewest = Infinity;
  // A check folds all of a text, and without later words a text may be very long.
  const canCheck = file.hasWholeItems && file.wordLength > 0;
  const isWorthReading = ({ cost }: Clause): boolean => !canCheck || cost <= fewest * checkCost;
  for (const clause of clauses.toSorted(compareCosts)) {
    if (!isWorthReading(clause)) continue;
    yield* clause.locate();
    if (clause.cost === 0) return [clause];
    fewest = Math.min(fewest, clause.cost);
    read.push(clause);
  }
  return read.filter(isWorthReading).sort(compareCosts);
}

/** Those that are located come first, since they may spare the others from it. */
function compareCosts(a: Clause, b: Clause): number {
  return Number(b.isLocated) - Number(a.isLocated) || a.cost - b.cost;
}

/** The best items of a set whose texts and aliases meet some clauses. */
function* bestChecked(
  file: SuggestionFile,
  select: Select,
  clauses: readonly Clause[],
  count: number,
): Coroutine<Item[]> {
  const passed: Item[] = [];
  const check = (item: Item): boolean => {
    const forms = [item.text, ...file.aliasesOf(item)].flatMap(file.folding.formsOf);
    return clauses.every((clause) => clause.holdsFor(forms));
  };
  for (let done = 0, asked = Math.max(count, LEAST_CHECKED);; done = asked, asked *= GROWTH) {
    const items = (yield* select(asked)).slice(done);
    const verdicts = yield* wait(together(items.map((item) => () => check(item))));
    for (const [i, item] of items.entries()) if (verdicts[i]) passed.push(item);
    if (passed.length >= count || done + items.length < asked) return passed.slice(0, count);
  }
}
