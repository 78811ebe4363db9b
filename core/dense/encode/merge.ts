// Proposes phrases by Re-Pair: the pair of neighbouring symbols that gains most becomes a phrase,
// again and again. The order is kept only roughly. Each round takes the pairs whose gain passes a
// threshold, which falls from round to round.

import { IntList } from "../../write/lists.ts";
import type { Progress } from "../../write/progress.ts";
import type { Work } from "../../write/work.ts";
import type { Grammar, Model } from "./grammar.ts";
import { log2 } from "./log2.ts";
import { NO_GAIN, PairText } from "./pair_text.ts";

export { BARRIER } from "./pair_text.ts";

/** A faster fall joins more pairs out of turn, and costs up to 5% in size. */
const THRESHOLD_FALL = 0.6;
const LEAST_GAIN_BITS = 12;
/** This bounds the memory that the grammar can take. */
const MAX_CANDIDATES = 300_000;

/** A gain and a pair's number are sorted as one float, with this many values for each. */
const SORT_RANGE = 2 ** 26;

/** Adds phrases to the grammar that the symbols are from. The symbols are overwritten. */
export function* mergePairs(
  symbols: Int32Array,
  grammar: Grammar,
  progress: Progress,
): Work<Model> {
  const text = new PairText(symbols, grammar, MAX_CANDIDATES);
  const queue = new PairQueue(text);
  let threshold = queue.bestGain();
  const range = log2(threshold + 1);
  while (threshold > LEAST_GAIN_BITS && !text.isFull) {
    threshold = Math.max(LEAST_GAIN_BITS, threshold * THRESHOLD_FALL);
    // The pairs that joins make have their turn in the same round.
    for (let due = queue.allDue(threshold); due.length > 0; due = queue.newlyDue(threshold)) {
      joinAll(text, due, threshold);
      yield;
    }
    progress(1 - log2(threshold) / range);
  }
  return text.model();
}

/** Joins each pair that still gains enough when its turn comes. */
function joinAll(text: PairText, pairs: Int32Array, threshold: number): void {
  for (let i = 0; i < pairs.length && !text.isFull; i++) {
    if (text.gainOf(pairs[i]) < threshold) continue;
    text.recount(pairs[i]);
    if (text.gainOf(pairs[i]) >= threshold) text.join(pairs[i]);
  }
}

/** Picks the pairs whose turn has come. */
class PairQueue {
  readonly #text: PairText;
  /** The pairs that may yet be joined, among the first `#seen`. */
  readonly #live: IntList = new IntList();
  #seen: number = 0;

  constructor(text: PairText) {
    this.#text = text;
  }

  bestGain(): number {
    let best = 0;
    for (let pair = 0; pair < this.#text.pairCount; pair++) {
      best = Math.max(best, this.#text.gainOf(pair));
    }
    return best;
  }

  /** The pairs that gain this much, the best first. */
  allDue(threshold: number): Int32Array {
    return this.#due(0, threshold);
  }

  /** The same, among the pairs that have been made since the last call. */
  newlyDue(threshold: number): Int32Array {
    return this.#due(this.#live.length, threshold);
  }

  #due(from: number, threshold: number): Int32Array {
    const live = this.#live;
    while (this.#seen < this.#text.pairCount) live.push(this.#seen++);
    const keys: number[] = [];
    live.length = this.#score(from, threshold, keys);
    return pairsOf(new Float64Array(keys).sort());
  }

  /** Adds a sort key for each live pair that is due, drops the dead, and returns how many stay. */
  #score(from: number, threshold: number, keys: number[]): number {
    const text = this.#text;
    const { items, length } = this.#live;
    const leastCount = text.leastCountFor(threshold);
    let kept = from;
    for (let i = from; i < length; i++) {
      const pair = items[i];
      const gain = text.countOf(pair) < leastCount ? 0 : text.gainOf(pair);
      if (gain === NO_GAIN) continue;
      items[kept++] = pair;
      if (gain >= threshold) keys.push(Math.max(0, SORT_RANGE - gain) * SORT_RANGE + pair);
    }
    return kept;
  }
}

function pairsOf(keys: Float64Array): Int32Array {
  const pairs = new Int32Array(keys.length);
  for (let i = 0; i < keys.length; i++) {
    pairs[i] = keys[i] - Math.floor(keys[i] / SORT_RANGE) * SORT_RANGE;
  }
  return pairs;
}
