import { TriePackError } from "../../bitstream/error.ts";
import { checkText } from "../checks.ts";
import { pointsOf } from "../key.ts";
import type { Store } from "../store.ts";
import type { Scan } from "../task.ts";
import { acceptedKeys, type Automaton, NO_POINT } from "./automaton.ts";
import type { Reader } from "./readers.ts";
import { scanWith } from "./scan.ts";

/** The code points allowed in one place: pairs of lowest and highest, in order of the lowest. */
type PointSet = readonly (readonly [number, number])[];

/** Each character takes some hundred bytes once parsed. */
const MAX_GLOB_LENGTH = 1 << 16;
const SET_ITEM = /\\?(.)(?:-\\?(.))?/gsu;

/** The entries whose keys match a glob. */
export function scanGlob<T>(store: Store, read: Reader<T>, glob: string): Scan<T> {
  if (checkText("glob", glob).length > MAX_GLOB_LENGTH) {
    throw new TriePackError(
      "LIMIT",
      `Cannot match: the glob has ${glob.length} characters, and the limit is ${MAX_GLOB_LENGTH}`,
    );
  }
  const automaton = new Glob(parse(glob));
  const cursor = store.cursor();
  return scanWith(cursor, acceptedKeys(cursor, automaton), read);
}

/** The runs between stars. As in a shell, a `[` never closed and a last `\` are plain text. */
function parse(glob: string): PointSet[][] {
  const runs: PointSet[][] = [[]];
  const tokens: string[] = glob.match(/\\?./gsu) ?? [];
  const lastClose = tokens.lastIndexOf("]");
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at];
    const run = runs.at(-1)!;
    const negated = tokens[at + 1] === "!" || tokens[at + 1] === "^";
    const first = at + (negated ? 2 : 1);
    if (token === "*") {
      if (run.length > 0 || runs.length === 1) runs.push([]);
    } else if (token === "[" && first < lastClose) {
      at = tokens.indexOf("]", first + 1);
      run.push(parseSet(tokens.slice(first, at).join(""), negated));
    } else {
      const point = pointsOf(token).at(-1)!;
      run.push([token === "?" ? [0, NO_POINT] : [point, point]]);
    }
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
  /** For each state: the next run to place, and where those before it end. */
  readonly #next: number[] = [1];
  readonly #ends: number[];

  constructor(runs: PointSet[][]) {
    this.#runs = runs;
    this.#ends = [runs[0].length];
  }

  step(n: number, point: number): boolean {
    this.#points[n] = point;
    const next = this.#next[n];
    const run = next < this.#runs.length - 1 ? this.#runs[next] : undefined;
    const isPlaced = run !== undefined && n + 1 - run.length >= this.#ends[n] &&
      this.#fits(run, n + 1 - run.length);
    this.#next[n + 1] = isPlaced ? next + 1 : next;
    this.#ends[n + 1] = isPlaced ? n + 1 : this.#ends[n];
    const head = this.#runs[0];
    return n < head.length ? ceiling(head[n], point) === point : this.#runs.length > 1;
  }

  above(n: number, point: number): number {
    const head = this.#runs[0];
    return n < head.length ? ceiling(head[n], point) : NO_POINT;
  }

  accepts(n: number): boolean {
    const runs = this.#runs;
    if (runs.length === 1) return n === runs[0].length;
    const last = runs[runs.length - 1];
    const start = n - last.length;
    return this.#next[n] === runs.length - 1 && start >= this.#ends[n] && this.#fits(last, start);
  }

  #fits(run: PointSet[], at: number): boolean {
    for (let i = 0; i < run.length; i++) {
      if (ceiling(run[i], this.#points[at + i]) !== this.#points[at + i]) return false;
    }
    return true;
  }
}
