import { checkText } from "../checks.ts";
import { pointsOf } from "../key.ts";
import type { Store } from "../store.ts";
import type { Scan } from "../task.ts";
import { acceptedKeys, type Automaton, NO_POINT } from "./automaton.ts";
import type { Reader } from "./readers.ts";
import { scanWith } from "./scan.ts";

/** The code points allowed in one place: pairs of lowest and highest, in order of the lowest. */
type PointSet = readonly (readonly [number, number])[];

/** A star, a bracketed set, or one character that may be escaped. */
const TOKEN = /\*|\[(?=([!^]?))\1((?:\\.|[^\\])(?:\\.|[^\\\]])*)\]|\\?./gsu;
const SET_ITEM = /\\?(.)(?:-\\?(.))?/gsu;

/** The entries whose keys match a glob. */
export function scanGlob<T>(store: Store, read: Reader<T>, glob: string): Scan<T> {
  const automaton = new Glob(parse(checkText("glob", glob)));
  const cursor = store.cursor();
  return scanWith(cursor, acceptedKeys(cursor, automaton), read);
}

/** The runs between stars. As in a shell, a `[` never closed and a last `\` are plain text. */
function parse(glob: string): PointSet[][] {
  const runs: PointSet[][] = [[]];
  for (const [token, negation, items] of glob.matchAll(TOKEN)) {
    const point = pointsOf(token).at(-1)!;
    if (token === "*") runs.push([]);
    else if (items) runs.at(-1)!.push(parseSet(items, negation !== ""));
    else runs.at(-1)!.push([token === "?" ? [0, NO_POINT] : [point, point]]);
  }
  return runs;
}

function parseSet(items: string, negated: boolean): PointSet {
  const set = Array.from(items.matchAll(SET_ITEM))
    .map(([, low, high = low]) => [low.codePointAt(0)!, high.codePointAt(0)!] as const)
    .filter(([low, high]) => low <= high)
    .sort(([a], [b]) => a - b);
  if (!negated) return set;
  const gaps: [number, number][] = [];
  let from = 0;
  for (const [low, high] of set) {
    if (low > from) gaps.push([from, low - 1]);
    from = Math.max(from, high + 1);
  }
  return [...gaps, [from, NO_POINT]];
}

/** The least point in the set that is not below this one. */
function ceiling(set: PointSet, point: number): number {
  for (let i = 0; i < set.length; i++) {
    if (set[i][1] >= point) return Math.max(set[i][0], point);
  }
  return NO_POINT;
}

/**
 * Only the run before the first star can rule keys out early. The last run is tied to the key's
 * end, and each between takes the first place it fits, which is never wrong: nothing backtracks.
 */
class Glob implements Automaton {
  readonly #runs: PointSet[][];
  readonly #points: number[] = [];

  constructor(runs: PointSet[][]) {
    this.#runs = runs;
  }

  step(n: number, point: number): boolean {
    this.#points[n] = point;
    const head = this.#runs[0];
    return n < head.length ? ceiling(head[n], point) === point : this.#runs.length > 1;
  }

  above(n: number, point: number): number {
    const head = this.#runs[0];
    return n < head.length ? ceiling(head[n], point) : NO_POINT;
  }

  accepts(n: number): boolean {
    const runs = this.#runs;
    let at = runs[0].length;
    if (runs.length === 1) return n === at;
    const end = n - runs[runs.length - 1].length;
    if (end < at || !this.#fits(runs[runs.length - 1], end)) return false;
    for (let i = 1; i < runs.length - 1; i++) {
      while (at + runs[i].length <= end && !this.#fits(runs[i], at)) at++;
      at += runs[i].length;
      if (at > end) return false;
    }
    return true;
  }

  #fits(run: PointSet[], at: number): boolean {
    for (let i = 0; i < run.length; i++) {
      if (ceiling(run[i], this.#points[at + i]) !== this.#points[at + i]) return false;
    }
    return true;
  }
}
