// Shares the processor and the memory among requests.
//
// A request runs in slices, and the event loop turns between them, so others get in. Its first
// slice runs at once, and most need no second. One that does is costly, and goes on only in a place
// of a lane: first the short lane, and if that was not enough, the long one. So a search of a few
// milliseconds never queues behind large pages. A request that has to queue drops what it has made
// and starts over when it has a place, so only those with a place hold memory.

import { Lane } from "./lane.ts";
import { clientLeft } from "./refusals.ts";
import { letOthersIn } from "./turn.ts";

/** What a slice gives if there is more to do. */
export const PAUSED: unique symbol = Symbol();

type Outcome<T> = T | typeof PAUSED;

/** Runs the next slice of some work. It gives a promise only if it has to wait for a read. */
export type Slicer<T> = () => Outcome<T> | Promise<Outcome<T>>;

const SHORT_PLACES = 8;
const LONG_PLACES = 4;
/** How many slices a request may run in the short lane. */
const SHORT_SLICES = 16;

export class Scheduler {
  readonly #lanes: readonly { readonly lane: Lane; readonly slices: number }[];

  /** `maxQueue` requests may wait for each lane. */
  constructor(maxQueue: number) {
    this.#lanes = [
      { lane: new Lane(SHORT_PLACES, maxQueue), slices: SHORT_SLICES },
      { lane: new Lane(LONG_PLACES, maxQueue), slices: Infinity },
    ];
  }

  /**
   * The result of a request's work, which `start` sets up from its beginning. It is a promise only
   * if the first slice does not give it at once.
   */
  run<T>(request: Request, start: () => Slicer<T>): T | Promise<T> {
    const slicer = start();
    const first = slicer();
    if (first !== PAUSED && !(first instanceof Promise)) return first;
    // Runtimes make the signal when it is first read, at a cost that a cheap request is spared. It
    // must be read before the event loop turns, or on Deno it misses a client that leaves meanwhile.
    const { signal } = request;
    return this.#finish(first, slicer, start, signal).catch((error) => {
      throw signal?.aborted && error === signal.reason ? clientLeft() : error;
    });
  }

  async #finish<T>(
    first: Outcome<T> | Promise<Outcome<T>>,
    slicer: Slicer<T> | undefined,
    start: () => Slicer<T>,
    signal: AbortSignal | undefined,
  ): Promise<T> {
    let outcome = await first;
    for (let i = 0; outcome === PAUSED; i++) {
      const { lane, slices } = this.#lanes[i];
      const ticket = lane.join();
      try {
        if (!ticket.hasPlace) {
          slicer = undefined;
          await ticket.place(signal);
        }
        for (let done = 0; done < slices && outcome === PAUSED; done++) {
          await letOthersIn(done);
          signal?.throwIfAborted();
          ticket.renew();
          outcome = await (slicer ??= start())();
        }
      } finally {
        ticket.leave();
      }
    }
    return outcome as T;
  }
}
