import { pointsOf } from "../key.ts";
import { type Automaton, NO_POINT } from "./automaton.ts";

/** Stands for any distance too great to matter. */
const FAR = 100;
const DOTLESS_I = 0x131;

/** One form for all cases of a letter, where that form is a single code point. */
function foldCase(point: number): number {
  if (point < 0x80) return point >= 0x41 && point <= 0x5a ? point | 0x20 : point;
  // Its capital is I, but Unicode keeps it apart from i.
  if (point === DOTLESS_I) return point;
  const text = String.fromCodePoint(point);
  for (const folded of [text.toUpperCase().toLowerCase(), text.toLowerCase()]) {
    const first = folded.codePointAt(0)!;
    if (folded.length === (first > 0xffff ? 2 : 1)) return first;
  }
  return point;
}

interface Rules {
  readonly transpositions: boolean;
  readonly prefix: boolean;
  readonly ignoreCase: boolean;
}

/**
 * Accepts keys within a number of edits of a query. State `n` is row `n` of the usual table, cut
 * to the band of cells near its diagonal, so a step costs the same for a query of any length.
 * Transpositions are those of optimal string alignment: a swapped pair is not edited again.
 */
export class EditDistance implements Automaton {
  /** The most edits that are accepted. It may be lowered as the search goes. */
  most: number;
  /** The distance of the key just accepted. */
  accepted: number = FAR;
  /**
   * A state that has no edit left, or 0. Only a few keys can finish it, and looking those up costs
   * far less than walking on, so `step` refuses it and leaves it here for `endings`.
   */
  spent: number = 0;
  readonly #hasEndings: boolean;
  readonly #query: number[];
  readonly #rules: Rules;
  readonly #reach: number;
  /** Cell `c` of row `n` is for the first `n - reach + c` points of the query. One more is FAR. */
  readonly #cells: number[] = [];
  readonly #width: number;
  /** For each state: the point that led to it, its least cell, and its distance from the query. */
  readonly #points: number[] = [-1];
  readonly #least: number[] = [0];
  readonly #distances: number[];

  constructor(query: string, most: number, rules: Rules) {
    this.#query = rules.ignoreCase ? pointsOf(query).map(foldCase) : pointsOf(query);
    this.#rules = rules;
    this.#hasEndings = !rules.prefix && !rules.ignoreCase && query.isWellFormed();
    this.most = this.#reach = most;
    this.#width = 2 * most + 2;
    for (let j = -most; j <= most + 1; j++) {
      this.#cells.push(j < 0 || j > Math.min(most, this.#query.length) ? FAR : j);
    }
    this.#distances = [this.#query.length];
  }

  accepts(n: number): boolean {
    return (this.accepted = this.#distances[n]) <= this.most;
  }

  step(n: number, point: number): boolean {
    const { transpositions, prefix, ignoreCase } = this.#rules;
    const query = this.#query;
    const cells = this.#cells;
    const width = this.#width;
    if (ignoreCase) point = foldCase(point);
    let least = FAR;
    let distance = prefix ? this.#distances[n] : FAR;
    if (this.#least[n] <= this.most) {
      const swapped = transpositions ? this.#points[n] : -1;
      let at = n * width;
      let left = FAR;
      for (let j = n + 1 - this.#reach; j <= n + 1 + this.#reach; j++, at++) {
        let cell = FAR;
        if (j >= 0 && j <= query.length) {
          cell = Math.min(left, cells[at + 1]) + 1;
          if (j > 0) cell = Math.min(cell, cells[at] + (query[j - 1] === point ? 0 : 1));
          if (j > 1 && query[j - 1] === swapped && query[j - 2] === point) {
            cell = Math.min(cell, cells[at - width] + 1);
          }
          least = Math.min(least, cell);
          if (j === query.length) distance = Math.min(distance, cell);
        }
        cells[at + width] = left = cell;
      }
      cells[at + width] = FAR;
    }
    this.#points[n + 1] = point;
    this.#least[n + 1] = least;
    this.#distances[n + 1] = distance;
    if (least !== this.most || !this.#hasEndings) return Math.min(least, distance) <= this.most;
    this.spent = n + 1;
    return false;
  }

  /**
   * The ways to finish the spent state: the query from point `j` on, as `j`; or with the two points
   * before that swapped, of which the key has one already, as the complement of `j`.
   */
  endings(): number[] {
    const n = this.spent;
    const query = this.#query;
    const endings: number[] = [];
    for (let j = n - this.#reach, at = n * this.#width; j <= n + this.#reach; j++, at++) {
      if (this.#cells[at] <= this.most) endings.push(j);
      const isHalfSwapped = this.#rules.transpositions && j > 0 && j < query.length &&
        query[j] === this.#points[n] && query[j] !== query[j - 1];
      if (isHalfSwapped && this.#cells[at - this.#width] < this.most) endings.push(~(j + 1));
    }
    return endings;
  }

  /** Once no edit is left to spend, only a point of the query will do. */
  above(n: number, point: number): number {
    if (this.#least[n] < this.most) return point + 1;
    if (this.#least[n] > this.most) return NO_POINT;
    const { ignoreCase } = this.#rules;
    // Beyond ASCII any point may fold to one of the query's, as the Kelvin sign does to k.
    let best = ignoreCase ? Math.max(point + 1, 0x80) : NO_POINT;
    const last = Math.min(n + this.#reach, this.#query.length - 1);
    for (let j = Math.max(0, n - this.#reach); j <= last; j++) {
      if (this.#cells[n * this.#width + j - n + this.#reach] > this.most) continue;
      const wanted = this.#query[j];
      const capital = ignoreCase && wanted >= 0x61 && wanted <= 0x7a ? wanted - 0x20 : wanted;
      const next = capital > point ? capital : wanted;
      if (next > point && next < best) best = next;
    }
    return best;
  }
}
