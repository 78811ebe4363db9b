import { checkCount, checkOptions, checkText } from "../checks.ts";
import { overLimit } from "../faults.ts";
import type { Store } from "../store.ts";
import { END, MORE, type Task } from "../task.ts";
import type { FuzzyMatch, FuzzyOptions } from "../types.ts";
import { acceptedKeys } from "./automaton.ts";
import { EditDistance } from "./edit_distance.ts";
import { readKey, readValue } from "./readers.ts";
import { scanWith } from "./scan.ts";

export const MAX_DISTANCE = 4;

/** The entries near a query: nearest first, then by key. */
export function fuzzy(store: Store, query: string, options: FuzzyOptions = {}): Task<FuzzyMatch[]> {
  const {
    distance = 2,
    limit = Infinity,
    transpositions = false,
    prefix = false,
    ignoreCase = false,
  } = checkOptions("options", options);
  checkCount("limit", limit);
  if (checkCount("distance", distance) > MAX_DISTANCE) {
    overLimit("search", `the distance is ${distance}`, MAX_DISTANCE);
  }
  const edits = new EditDistance(checkText("query", query), distance, {
    transpositions,
    prefix,
    ignoreCase,
  });
  const cursor = store.cursor();
  const matches = scanWith(cursor, acceptedKeys(cursor, edits), (): FuzzyMatch => (
    { key: readKey(cursor), value: readValue(cursor), distance: edits.accepted }
  ));
  const byDistance = Array.from({ length: distance + 1 }, (): FuzzyMatch[] => []);
  // How many matches there are within `edits.most`.
  let kept = 0;

  return () => {
    // Keys come in order, so once the limit is filled only a nearer one can take a place.
    while (kept >= limit && edits.most >= 0) kept -= byDistance[edits.most--].length;
    const match = edits.most < 0 ? END : matches();
    if (match === END) return byDistance.flat().slice(0, limit);
    if (match !== MORE) {
      byDistance[match.distance].push(match);
      kept++;
    }
    return MORE;
  };
}
