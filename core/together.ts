// Tasks that wait for their bytes together, so that a remote file takes one round trip for all.

import { MissingBytes } from "./store.ts";
import { MORE, type Task } from "./task.ts";

/** A query holds the bytes of every task that waits, so no more than this many wait at once. */
const MAX_WAITING = 64;

/** Asks for several ranges at once. As a `MissingBytes`, it is the first of them. */
export class MissingRanges extends MissingBytes {
  readonly ranges: readonly MissingBytes[];

  constructor(ranges: readonly MissingBytes[]) {
    super(ranges[0].start, ranges[0].end);
    this.ranges = ranges;
  }
}

/**
 * The results of independent tasks, in their order. One that misses bytes stands aside while the
 * others run, and then all that they miss is asked for at once. So the tasks take turns: they must
 * share no cursor or automaton, and each must return a finished value, never a `ValueSlot`.
 */
export function together<T>(tasks: readonly Task<T>[]): Task<T[]> {
  const results = new Array<T>(tasks.length);
  /** The tasks that can run, with the next one last. */
  const ready = tasks.map((_, i) => tasks.length - 1 - i);
  const waiting: number[] = [];
  const missing: MissingBytes[] = [];

  return () => {
    while (ready.length > 0 && waiting.length < MAX_WAITING) {
      const current = ready.at(-1)!;
      try {
        const result = tasks[current]();
        if (result !== MORE) results[ready.pop()!] = result;
        return MORE;
      } catch (error) {
        if (!(error instanceof MissingBytes)) throw error;
        waiting.push(ready.pop()!);
        missing.push(...error instanceof MissingRanges ? error.ranges : [error]);
      }
    }
    if (waiting.length === 0) return results;
    ready.push(...waiting.splice(0).reverse());
    throw new MissingRanges(missing.splice(0));
  };
}
