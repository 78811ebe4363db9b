// Proposes phrases. It is Re-Pair, but many pairs at a time: each round joins all those whose gain
// passes a threshold that falls from round to round.

import { IntList } from "../../write/lists.ts";
import type { Progress } from "../../write/progress.ts";
import type { Work } from "../../write/work.ts";
import { DROP, MAX_PHRASE_TOKENS } from "../tokens.ts";
import type { Grammar, Model } from "./grammar.ts";
import { log2 } from "./log2.ts";
import { PairMap } from "./pair_map.ts";
import { NO_PAIR, Pairs } from "./pairs.ts";

/** Stands between two pieces of text that no phrase may span. No token has this number. */
export const BARRIER = DROP - 1;

/** In place of a pair's number, where a neighbour has just changed. */
const UNCOUNTED = -1;

/** A faster fall joins more pairs out of turn, and costs up to 5% in size. */
const THRESHOLD_FALL = 0.6;
const LEAST_GAIN_BITS = 12;
/** At the least gain, merging stops when a round shortens the text by less than one part in this. */
const LAST_ROUND_PART = 300;
/** These bound the memory that any text can take. */
const MAX_CANDIDATES = 300_000;
const MAX_NEW_PAIRS = 1 << 20;

/** Adds phrases to the grammar that the text is written in. The text is overwritten. */
export function* mergePairs(text: Int32Array, grammar: Grammar, progress: Progress): Work<Model> {
  const merger = new Merger(text, grammar);
  let threshold = merger.score();
  const range = log2(threshold + 1);
  while (threshold >= LEAST_GAIN_BITS && grammar.size < MAX_CANDIDATES) {
    threshold = Math.max(LEAST_GAIN_BITS, threshold * THRESHOLD_FALL);
    const joined = merger.join(threshold);
    progress(1 - log2(threshold) / range);
    yield;
    if (threshold === LEAST_GAIN_BITS && joined < merger.length / LAST_ROUND_PART) break;
    threshold = Math.min(threshold, merger.score());
  }
  return merger.model();
}

/** Keeps the number of the pair at each place, so that only the pairs a round makes are hashed. */
class Merger {
  length: number;
  readonly #text: Int32Array;
  readonly #pairAt: Int32Array;
  readonly #grammar: Grammar;
  readonly #uses: IntList = new IntList();
  readonly #pairs: Pairs = new Pairs();

  constructor(text: Int32Array, grammar: Grammar) {
    this.length = text.length;
    this.#text = text;
    this.#pairAt = new Int32Array(text.length + 1).fill(UNCOUNTED);
    this.#grammar = grammar;
    this.#uses.pushMany(0, grammar.size);
    for (let i = 0; i < text.length; i++) this.#uses.items[text[i]]++;
    this.#countNewPairs(text.length);
  }

  model(): Model {
    const uses = new Float64Array(this.#uses.view());
    uses[BARRIER] = 0;
    return { grammar: this.#grammar, uses };
  }

  score(): number {
    return this.#pairs.score(this.#uses.items, this.length);
  }

  /** Joins each pair that gains this much, unless the pair that overlaps its end gains more. */
  join(threshold: number): number {
    const before = this.length;
    this.length = this.#rewrite(Math.ceil(threshold));
    this.#countNewPairs(2 * (before - this.length));
    return before - this.length;
  }

  #rewrite(threshold: number): number {
    const text = this.#text;
    const pairAt = this.#pairAt;
    const gains = this.#pairs.gains.items;
    const counts = this.#pairs.counts.items;
    const phrases = this.#pairs.phrases.items;
    const length = this.length;
    let out = 0;
    for (let i = 0; i < length; i++, out++) {
      const pair = pairAt[i];
      if (gains[pair] < threshold || gains[pair] < gains[pairAt[i + 1]]) {
        text[out] = text[i];
        pairAt[out] = pair;
        continue;
      }
      const phrase = phrases[pair] ||= this.#addPhrase(text[i], text[i + 1]);
      const uses = this.#uses.items;
      uses[phrase]++;
      uses[text[i]]--;
      uses[text[++i]]--;
      counts[pair]--;
      counts[pairAt[i]]--;
      if (out > 0 && pairAt[out - 1] !== UNCOUNTED) {
        counts[pairAt[out - 1]]--;
        pairAt[out - 1] = UNCOUNTED;
      }
      text[out] = phrase;
      pairAt[out] = UNCOUNTED;
    }
    return out;
  }

  /** Counts the new pairs under passing numbers, then gives lasting ones to those that repeat. */
  #countNewPairs(most: number): void {
    const text = this.#text;
    const counts = new Int32Array(Math.min(most, MAX_NEW_PAIRS) + 1);
    const places = this.#tally(counts);
    const numbers = counts.subarray(0, places.length).map((count, n) =>
      n > 0 && count > 1 ? this.#pairs.add(text[places[n]], text[places[n] + 1], count) : NO_PAIR
    );
    renumber(this.#pairAt, this.length, numbers);
  }

  /** Leaves the complement of each passing number in `#pairAt`; returns where each was first met. */
  #tally(counts: Int32Array): Int32Array {
    const text = this.#text;
    const pairAt = this.#pairAt;
    const numbers = new PairMap();
    const places = new IntList();
    const last = Math.max(0, this.length - 1);
    // Passing number 0 is for the pairs that cannot be joined.
    places.push(0);
    pairAt.fill(NO_PAIR, last, last + 2);
    for (let i = 0; i < last; i++) {
      if (pairAt[i] >= 0) continue;
      let number = numbers.get(text[i], text[i + 1]);
      if (number === 0 && places.length < counts.length && this.#canJoin(text[i], text[i + 1])) {
        numbers.add(text[i], text[i + 1], number = places.length);
        places.push(i);
      }
      counts[number]++;
      pairAt[i] = ~number;
    }
    return places.view();
  }

  #canJoin(first: number, second: number): boolean {
    const lengths = this.#grammar.lengths.items;
    return first !== BARRIER && second !== BARRIER &&
      lengths[first] + lengths[second] <= MAX_PHRASE_TOKENS;
  }

  #addPhrase(first: number, second: number): number {
    this.#grammar.parts.push(first);
    this.#grammar.parts.push(second);
    this.#uses.push(0);
    return this.#grammar.closePhrase();
  }
}

function renumber(pairAt: Int32Array, length: number, numbers: Int32Array): void {
  for (let i = 0; i < length; i++) if (pairAt[i] < 0) pairAt[i] = numbers[~pairAt[i]];
}
