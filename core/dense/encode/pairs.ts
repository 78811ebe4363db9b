import { IntList } from "../../write/lists.ts";
import { log2 } from "./log2.ts";

/** The number of no pair. Its gain stays 0, so it is never joined. */
export const NO_PAIR = 0;

/** A join is taken to save this much more, as it also opens the way to longer phrases. */
const OPTIMISM_BITS = 2;

/** The pairs of neighbouring symbols that occur more than once, by number. */
export class Pairs {
  readonly firsts: IntList = new IntList();
  readonly seconds: IntList = new IntList();
  readonly counts: IntList = new IntList();
  readonly gains: IntList = new IntList();
  /** The phrase that each has become, or 0. */
  readonly phrases: IntList = new IntList();
  /** Those still worth scoring. Counts only fall, so one that leaves never comes back. */
  readonly #live: IntList = new IntList();

  constructor() {
    this.add(0, 0, 0);
  }

  add(first: number, second: number, count: number): number {
    const pair = this.counts.length;
    this.firsts.push(first);
    this.seconds.push(second);
    this.counts.push(count);
    this.gains.push(0);
    this.phrases.push(0);
    this.#live.push(pair);
    return pair;
  }

  /**
   * Works out how many bits joining each pair would save, from how much more often it occurs than
   * its halves would meet by chance. Returns the greatest gain.
   */
  score(uses: Int32Array, textLength: number): number {
    const live = this.#live.items;
    const all = log2(textLength) + OPTIMISM_BITS;
    let kept = 0;
    let best = 0;
    for (let i = 0; i < this.#live.length; i++) {
      const pair = live[i];
      const count = this.counts.items[pair];
      let gain = 0;
      if (count > 1) {
        const apart = log2(uses[this.firsts.items[pair]]) + log2(uses[this.seconds.items[pair]]);
        gain = Math.max(0, count * (all + log2(count) - apart)) | 0;
        live[kept++] = pair;
      }
      this.gains.items[pair] = gain;
      best = Math.max(best, gain);
    }
    this.#live.length = kept;
    return best;
  }
}
