import { compareBytes, withRoom } from "../bytes.ts";
import { orderBytes, pointsOf } from "../key.ts";
import type { Store } from "../store.ts";
import type { Value } from "../types.ts";
import { pointLength } from "../utf8.ts";
import { readKey } from "./readers.ts";

/** Looks up the keys that finish a stem with the rest of a query, as `EditDistance` lists them. */
export class Endings {
  readonly #store: Store;
  readonly #query: Uint8Array;
  /** Where each point of the query starts in its bytes, and where the last ends. */
  readonly #starts: number[] = [0];
  #key: Uint8Array = new Uint8Array(64);

  constructor(store: Store, query: string) {
    this.#store = store;
    this.#query = orderBytes(query);
    pointsOf(query).forEach((point, j) => this.#starts.push(this.#starts[j] + pointLength(point)));
  }

  /** The entries that exist, in key order. The stem is the first `points` code points of a key. */
  find(stem: Uint8Array, points: number, endings: number[]): [string, Value][] {
    const starts = this.#starts;
    const key = this.#key = withRoom(this.#key, 4 * points + this.#query.length);
    let stemLength = 0;
    for (; points > 0; points--) {
      const lead = stem[stemLength];
      const end = stemLength + (lead < 0x80 ? 1 : Math.clz32(~lead << 24));
      for (; stemLength < end; stemLength++) key[stemLength] = stem[stemLength];
    }

    const found: [Uint8Array, Value][] = [];
    for (const ending of endings) {
      const j = ending < 0 ? ~ending : ending;
      let length = ending < 0 ? this.#append(stemLength, starts[j - 2], starts[j - 1]) : stemLength;
      length = this.#append(length, starts[j], this.#query.length);
      const cell = this.#store.get(key, length);
      if (cell) found.push([key.slice(0, length), cell.value()]);
    }
    if (found.length === 0) return [];
    return found.sort(([a], [b]) => compareBytes(a, b))
      .map(([key, value]) => [readKey({ key, length: key.length }), value]);
  }

  #append(length: number, start: number, end: number): number {
    while (start < end) this.#key[length++] = this.#query[start++];
    return length;
  }
}
