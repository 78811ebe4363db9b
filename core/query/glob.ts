import { checkText } from "../checks.ts";
import { overLimit } from "../faults.ts";
import { pointsOf } from "../key.ts";
import type { Cursor, OrderedKeys } from "../store.ts";
import type { Scan } from "../task.ts";
import { type Automaton, NO_POINT } from "./automaton.ts";
import { scanAccepted } from "./accepted.ts";
import type { Reader } from "./readers.ts";

/** The code points allowed in one place: those in any range, or if `negated` those in none. */
interface PointSet {
  readonly ranges: readonly (readonly [low: number, high: number])[];
  readonly negated: boolean;
}

/** Each character takes some hundred bytes once parsed. */
const MAX_GLOB_LENGTH = 1 << 16;
const SET_ITEM = /\\?(.)(?:-\\?(.))?/gsu;

/** The entries whose keys match a glob. */
export function scanGlob<T, C extends Cursor>(
  keys: OrderedKeys<C>,
  read: Reader<T, C>,
  glob: string,
): Scan<T> {
  if (checkText("glob", glob).length > MAX_GLOB_LENGTH) {
    overLimit("match", `the glob has ${glob.length} characters`, MAX_GLOB_LENGTH);
  }
  return scanAccepted(keys, new Glob(parse(glob)), read);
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
      const items = tokens.slice(first, at).join("").matchAll(SET_ITEM);
      run.push({ ranges: Array.from(items, ([, low, high]) => rangeOf(low, high)), negated });
    } else run.push({ ranges: token === "?" ? [] : [rangeOf(token)], negated: token === "?" });
  }
  return runs;
}

/** Each end is one character, which may be escaped. */
function rangeOf(low: string, high: string = low): [number, number] {
  return [pointsOf(low).at(-1)!, pointsOf(high).at(-1)!];
}

/** The point itself if it is in the set; else a higher one, with none of the set between. */
function ceiling({ ranges, negated }: PointSet, point: number): number {
  let least = NO_POINT;
  for (let i = 0; i < ranges.length; i++) {
    if (ranges[i][1] >= point) least = Math.min(least, Math.max(ranges[i][0], point));
  }
  return negated ? point + (least === point ? 1 : 0) : least;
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

  copy(): Glob {
    return new Glob(this.#runs);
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
    return n < head.length
      ? ceiling(head[n], point + 1)
      : this.#runs.length > 1
      ? point + 1
      : NO_POINT;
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
