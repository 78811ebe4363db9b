import { pointsOf } from "../key.ts";
import * as masks from "../masks.ts";
import { type Automaton, NO_POINT } from "./automaton.ts";

// These are bound here for speed: see "Hot loops" in docs/architecture.md.
const { maskIfBelow, oneIfZero } = masks;

/** Stands for any distance too great to matter. */
const FAR = 100;
const DOTLESS_I = 0x131;

// The cells of a state.
/** Which bits stand for a length at which the query ends with the point just read. */
const EQUAL = 0;
const DISTANCE = 1;
/** Not 0 if any point may follow: an edit is left to spend, or a prefix has matched. */
const TAKES_ANY = 2;
/** One for each number of edits, from 0 to 4. */
const MASKS = 3;
const STATE_CELLS = 8;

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
  readonly transpositions?: boolean;
  readonly prefix?: boolean;
  readonly ignoreCase?: boolean;
}

/**
 * Accepts keys within a number of edits of a query. A state has a mask for each number of edits
 * `e`. After `n` points, its bit `b` says whether they are within `e` edits of the query's first
 * `n - most + b`. No other length can be, so a step costs the same for a query of any length.
 * Transpositions are those of optimal string alignment: a swapped pair is not edited again.
 */
export class EditDistance implements Automaton {
  /** The most edits that are accepted. */
  readonly most: number;
  /** The distance of the key just accepted. */
  accepted: number = FAR;
  readonly #text: string;
  readonly #rules: Rules;
  /** The query's points, after `most` of no point, and before one more. */
  readonly #query: number[];
  readonly #length: number;
  /** After so many points no edit can reach the query, and the state stays as it is. */
  readonly #settled: number;
  readonly #states: number[] = [];

  constructor(query: string, most: number, rules: Rules) {
    const points = rules.ignoreCase ? pointsOf(query).map(foldCase) : pointsOf(query);
    this.#query = Array<number>(most).fill(NO_POINT).concat(points, NO_POINT);
    this.#length = points.length;
    this.#settled = points.length + most + 1;
    this.#text = query;
    this.#rules = rules;
    this.most = most;
    // The state before the first is there to be looked back on.
    const states = this.#states;
    for (let i = 0; i < 2 * STATE_CELLS; i++) states.push(0);
    states[STATE_CELLS + DISTANCE] = points.length;
    states[STATE_CELLS + TAKES_ANY] = most > 0 || rules.prefix && points.length === 0 ? 1 : 0;
    for (let e = 0; e <= most; e++) {
      states[STATE_CELLS + MASKS + e] = ((2 << Math.min(e, points.length)) - 1) << most;
    }
  }

  copy(): EditDistance {
    return new EditDistance(this.#text, this.most, this.#rules);
  }

  accepts(n: number): boolean {
    return (this.accepted = this.#states[this.#stateAt(n) + DISTANCE]) <= this.most;
  }

  step(n: number, point: number): boolean {
    const { transpositions, prefix, ignoreCase } = this.#rules;
    const { most } = this;
    const states = this.#states;
    const query = this.#query;
    const from = this.#stateAt(n);
    if (n >= this.#settled) return states[from + TAKES_ANY] !== 0;
    const to = from + STATE_CELLS;
    // The bit that stands for the whole query; those above it stand for nothing.
    const whole = this.#length - n - 1 + most;
    const highest = Math.min(whole, 2 * most);
    let equal = 0;
    if (ignoreCase) point = foldCase(point);
    for (let b = 0; b <= highest; b++) equal |= oneIfZero(query[n + b] ^ point) << b;
    if ((states[from + TAKES_ANY] | (states[from + MASKS + most] & equal)) === 0) return false;

    while (states.length < to + STATE_CELLS) states.push(0);
    const valid = whole < 0 ? 0 : (2 << highest) - 1;
    const swaps = transpositions ? (equal << 1) & (states[from + EQUAL] >> 1) : 0;
    let distance = most + 1;
    let mask = 0;
    let spare = 0;
    // What one more edit reaches from the masks for one fewer: replace, add, remove or swap.
    for (let e = 0, edited = 0; e <= most; e++) {
      const before = states[from + MASKS + e];
      spare = mask;
      mask = states[to + MASKS + e] = ((before & equal) | edited) & valid;
      edited = before | (before >> 1) | (mask << 1) |
        (states[from - STATE_CELLS + MASKS + e] & swaps);
      if (whole <= 2 * most) distance -= mask >> whole;
    }
    if (distance > most) distance = FAR;
    if (prefix) distance = Math.min(distance, states[from + DISTANCE]);
    states[to + EQUAL] = equal;
    states[to + DISTANCE] = distance;
    states[to + TAKES_ANY] = prefix && distance <= most ? 1 : spare;
    return mask !== 0 || distance <= most;
  }

  above(n: number, point: number): number {
    const from = this.#stateAt(n);
    if (this.#states[from + TAKES_ANY] !== 0) return point + 1;
    // No edit is left to spend, so only a point of the query will do.
    const { ignoreCase } = this.#rules;
    let mask = this.#states[from + MASKS + this.most];
    // Beyond ASCII any point may fold to one of the query's, as the Kelvin sign does to k.
    let best = ignoreCase && mask !== 0 ? Math.max(point + 1, 0x80) : NO_POINT;
    for (; mask !== 0; mask &= mask - 1) {
      let wanted = this.#query[n + 31 - Math.clz32(mask & -mask)];
      if (ignoreCase && wanted >= 0x61 && wanted <= 0x7a && wanted - 0x20 > point) wanted -= 0x20;
      // The least that is above the point, by masks: a branch would go either way at random.
      best += (wanted - best) & maskIfBelow(wanted, best) & maskIfBelow(point, wanted);
    }
    return best;
  }

  /** Where the state after `n` points lies. */
  #stateAt(n: number): number {
    return (Math.min(n, this.#settled) + 1) * STATE_CELLS;
  }
}
