import { checkCount, checkOptions, checkText } from "../checks.ts";
import { overLimit } from "../faults.ts";
import type { Cursor, OrderedKeys } from "../store.ts";
import { END, MORE, type Scan, type Task } from "../task.ts";
import type { FuzzyMatch, FuzzyOptions } from "../types.ts";
import { scanAccepted } from "./accepted.ts";
import { EditDistance } from "./edit_distance.ts";
import { type Reader, readKey } from "./readers.ts";

export const MAX_DISTANCE = 4;

/** A fuzzy search in progress, which its caller may leave after any step. */
export interface FuzzySearch<V> extends Task<FuzzyMatch<V>[]> {
  /**
   * The matches found so far, nearest first. With a `limit`, they are the start of the full result:
   * no nearer match is missing. It reads nothing.
   */
  found(): FuzzyMatch<V>[];
  /** The same matches in the order found. This array grows as the search goes on. */
  readonly matches: readonly FuzzyMatch<V>[];
}

/**
 * The entries near a query: nearest first, then by key. `read` gives a match's value, and is called
 * only for those in the result. Keys for which `isHidden` holds are passed over.
 *
 * With a `limit`, each distance has a pass of its own, from 0 up, until the limit is filled. A pass
 * costs several times the one before, so all the nearer ones add little to the last.
 */
export function fuzzy<V, C extends Cursor>(
  keys: OrderedKeys<C>,
  read: Reader<V, C>,
  query: string,
  options: FuzzyOptions = {},
  isHidden?: (cursor: C) => boolean,
): FuzzySearch<V> {
  const { distance = 2, limit = Infinity, transpositions, prefix, ignoreCase } = checkOptions(
    "options",
    options,
  );
  checkCount("limit", limit);
  if (checkCount("distance", distance) > MAX_DISTANCE) {
    overLimit("search", `the distance is ${distance}`, MAX_DISTANCE);
  }
  const text = checkText("query", query);
  const rules = { transpositions, prefix, ignoreCase };

  /** The entries from `least` to `most` edits away, in key order, and `undefined` for others. */
  const pass = (least: number, most: number): Scan<FuzzyMatch<V> | undefined> => {
    const edits = new EditDistance(text, most, rules);
    return scanAccepted(keys, edits, (cursor) => {
      if (edits.accepted < least || isHidden?.(cursor)) return undefined;
      const value = read(cursor);
      return value === MORE ? MORE : { key: readKey(cursor), value, distance: edits.accepted };
    });
  };

  const matches: FuzzyMatch<V>[] = [];
  const found = (): FuzzyMatch<V>[] => matches.toSorted((a, b) => a.distance - b.distance);
  let most = limit === Infinity ? distance : 0;
  let scan = pass(0, most);
  const step = (): FuzzyMatch<V>[] | typeof MORE => {
    if (matches.length === limit) return found();
    const match = scan();
    if (match === END) {
      if (most === distance) return found();
      most++;
      scan = pass(most, most);
    } else if (match !== MORE && match) matches.push(match);
    return MORE;
  };
  return Object.assign(step, { found, matches });
}
