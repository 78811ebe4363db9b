import { pointsOf } from "../key.ts";
import { type Automaton, NO_POINT } from "./automaton.ts";

/** Stands for any distance too great to matter. */
const FAR = 100;
const DOTLESS_I = 0x131;

// The cells of a state.
/** Which bits stand for a length at which the query ends with the point just read. */
const EQUAL = 0;
const DISTANCE = 1;
/** One for each number of edits, from 0 to 4. */
const MASKS = 2;
const STATE_CELLS = 7;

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
 * Accepts keys within a number of edits of a query. A state has a mask for each number of edits
 * `e`. After `n` points, its bit `b` says whether they are within `e` edits of the query's first
 * `n - reach + b`. No other length can be, so a step costs the same for a query of any length.
 * Transpositions are those of optimal string alignment: a swapped pair is not edited again.
 */
export class EditDistance implements Automaton {
  /** The most edits that are accepted. It may be lowered as the search goes. */
  most: number;
  /** The distance of the key just accepted. */
  accepted: number = FAR;
  readonly #text: string;
  readonly #rules: Rules;
  readonly #reach: number;
  /** The query's points, after `reach` of no point, and before one more. */
  readonly #query: number[];
  readonly #length: number;
  readonly #states: number[] = [];

  constructor(query: string, most: number, rules: Rules) {
    const points = rules.ignoreCase ? pointsOf(query).map(foldCase) : pointsOf(query);
    this.#query = Array<number>(most).fill(NO_POINT).concat(points, NO_POINT);
    this.#length = points.length;
    this.#text = query;
    this.#rules = rules;
    this.most = this.#reach = most;
    // The state before the first is there to be looked back on.
    for (let i = 0; i < 2 * STATE_CELLS; i++) this.#states.push(0);
    this.#states[STATE_CELLS + DISTANCE] = points.length;
    for (let e = 0; e <= most; e++) {
      this.#states[STATE_CELLS + MASKS + e] = (2 << Math.min(e, points.length)) - 1 << most;
    }
  }

  copy(): EditDistance {
    return new EditDistance(this.#text, this.most, this.#rules);
  }

  accepts(n: number): boolean {
    return (this.accepted = this.#states[(n + 1) * STATE_CELLS + DISTANCE]) <= this.most;
  }

  step(n: number, point: number): boolean {
    const { transpositions, prefix, ignoreCase } = this.#rules;
    const states = this.#states;
    const from = (n + 1) * STATE_CELLS;
    const to = from + STATE_CELLS;
    const { most } = this;
    while (states.length < to + STATE_CELLS) states.push(0);
    // The bit that stands for the whole query; those above it stand for nothing.
    const whole = this.#length - n - 1 + this.#reach;
    const valid = whole < 0 ? 0 : (2 << Math.min(whole, 2 * this.#reach)) - 1;
    let equal = 0;
    if (ignoreCase) point = foldCase(point);
    for (let b = 0; valid >> b; b++) equal |= ((this.#query[n + b] ^ point) - 1 >>> 31) << b;
    const swaps = transpositions ? equal << 1 & states[from + EQUAL] >> 1 : 0;

    let distance = most + 1;
    let mask = 0;
    // What one more edit reaches from the masks for one fewer: replace, add, remove or swap.
    for (let e = 0, edited = 0; e <= most; e++) {
      const before = states[from + MASKS + e];
      mask = states[to + MASKS + e] = (before & equal | edited) & valid;
      edited = before | before >> 1 | mask << 1 | states[from - STATE_CELLS + MASKS + e] & swaps;
      if (whole <= 2 * this.#reach) distance -= mask >> whole;
    }
    if (distance > most) distance = FAR;
    if (prefix) distance = Math.min(distance, states[from + DISTANCE]);
    states[to + EQUAL] = equal;
    states[to + DISTANCE] = distance;
    return mask !== 0 || distance <= most;
  }

  /** A point was refused, so no edit is left to spend: only a point of the query will do. */
  above(n: number, point: number): number {
    const { ignoreCase } = this.#rules;
    let mask = this.#states[(n + 1) * STATE_CELLS + MASKS + this.most];
    // Beyond ASCII any point may fold to one of the query's, as the Kelvin sign does to k.
    let best = ignoreCase && mask !== 0 ? Math.max(point + 1, 0x80) : NO_POINT;
    for (; mask !== 0; mask &= mask - 1) {
      const wanted = this.#query[n + 31 - Math.clz32(mask & -mask)];
      const capital = ignoreCase && wanted >= 0x61 && wanted <= 0x7a ? wanted - 0x20 : wanted;
      const next = capital > point ? capital : wanted;
      if (next > point && next < best) best = next;
    }
    return best;
  }
}
