import { IntList } from "../../write/lists.ts";

/** The pairs of neighbouring symbols that occur more than once, by number, with their places. */
export class Pairs {
  readonly firsts: IntList = new IntList();
  readonly seconds: IntList = new IntList();
  /** Pair `p` has `counts[p]` of the places, from `starts[p]` on. They rise. */
  readonly starts: IntList = new IntList();
  readonly counts: IntList = new IntList();
  readonly places: Int32Array;
  #used: number = 0;

  /** `room` is the most places that all the pairs will have. */
  constructor(room: number) {
    this.places = new Int32Array(room);
  }

  get size(): number {
    return this.counts.length;
  }

  /** Adds a pair, and returns where the caller is to write its places. */
  add(first: number, second: number, count: number): number {
    const start = this.#used;
    this.firsts.push(first);
    this.seconds.push(second);
    this.starts.push(start);
    this.counts.push(count);
    this.#used += count;
    return start;
  }
}
