// What a file holds, by one plain pass through it, and the same as a store too simple to be wrong.

import { compareBytes, sharedLength } from "../../../core/bytes.ts";
import { ValueSlot } from "../../../core/slot.ts";
import { storeOf } from "../../../core/handle.ts";
import { keyBytes } from "../../../core/key.ts";
import { Dict, type DictInfo, type Key } from "../../../core/mod.ts";
import type { Cursor, Store } from "../../../core/store.ts";
import { join } from "../forge/bytes.ts";
import { attempt, failed } from "../outcome.ts";

export class Listing implements Store {
  readonly info: DictInfo;
  readonly keys: Uint8Array[] = [];
  readonly cells: ValueSlot[] = [];
  /** What stopped the pass before the end, if anything did. */
  readonly fault: Error | undefined;

  /** It reads with a cursor, since `rawEntries` stops at a string that is not UTF-8. */
  constructor(dict: Dict) {
    this.info = dict.info;
    const cursor = storeOf(dict)!.cursor();
    const result = attempt(() => {
      for (let found = cursor.seek(join(), 0); found; found = cursor.next()) {
        this.keys.push(cursor.key.slice(0, cursor.length));
        this.cells.push(copyOf(cursor.value()));
      }
    });
    this.fault = failed(result) ? result : undefined;
  }

  /** A `Dict` whose queries run on this. Its constructor is private only to the type checker. */
  toDict(): Dict {
    return Reflect.construct(Dict, [this]);
  }

  has(key: Key, length: number): boolean {
    return this.get(key, length) !== undefined;
  }

  get(key: Key, length: number): ValueSlot | undefined {
    if (typeof key !== "string") return this.cells[this.indexOf(key, length)];
    const bytes = keyBytes(key);
    return bytes && this.get(bytes, bytes.length);
  }

  indexOf(key: Uint8Array, length: number): number {
    const rank = this.rank(key, length);
    const found = this.keys[rank];
    return found?.length === length && sharedLength(found, length, key, length) === length
      ? rank
      : -1;
  }

  rank(key: Uint8Array, length: number): number {
    const wanted = key.subarray(0, length);
    return this.firstThat((other) => compareBytes(other, wanted) >= 0);
  }

  /** Bisects for the first key that passes a test which all later keys pass too. */
  firstThat(test: (key: Uint8Array) => boolean): number {
    let low = 0;
    for (let high = this.keys.length; low < high;) {
      const middle = (low + high) >> 1;
      if (test(this.keys[middle])) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  cursor(): Cursor {
    return new ListingCursor(this);
  }

  /** Throws unless the pass reached the end, with as many keys as the file claims, all rising. */
  validate(): void {
    const { fault, keys, info } = this;
    if (fault) throw new Error("The listing of a valid file failed", { cause: fault });
    if (keys.length !== info.keys) throw new Error(`It lists ${keys.length} of ${info.keys} keys`);
    const fall = keys.findIndex((key, i) => i > 0 && compareBytes(keys[i - 1], key) >= 0);
    if (fall >= 0) throw new Error(`Key ${fall} is not above the key before it`);
  }
}

class ListingCursor implements Cursor {
  key: Uint8Array = join();
  length: number = 0;
  shared: number = 0;
  #index: number = 0;
  readonly #listing: Listing;

  constructor(listing: Listing) {
    this.#listing = listing;
  }

  seek(key: Uint8Array, length: number): boolean {
    const found = this.seekIndex(this.#listing.rank(key, length));
    this.shared = 0;
    return found;
  }

  seekBelow(key: Uint8Array | undefined, length: number): boolean {
    return this.seekIndex((key ? this.#listing.rank(key, length) : this.#listing.keys.length) - 1);
  }

  seekIndex(index: number): boolean {
    const key = this.#listing.keys[this.#index = index];
    if (key === undefined) return false;
    this.shared = sharedLength(this.key, this.length, key, key.length);
    this.key = key;
    this.length = key.length;
    return true;
  }

  next(): boolean {
    return this.seekIndex(this.#index + 1);
  }

  previous(): boolean {
    return this.seekIndex(this.#index - 1);
  }

  skip(depth: number, byte: number): boolean {
    const stem = this.key.subarray(0, depth);
    return this.seekIndex(this.#listing.firstThat((key) => {
      const order = compareBytes(key.subarray(0, depth), stem);
      return order > 0 || order === 0 && key[depth] >= byte;
    }));
  }

  value(): ValueSlot {
    return this.#listing.cells[this.#index];
  }
}

function copyOf(slot: ValueSlot): ValueSlot {
  const bytes = slot.bytes();
  if (bytes === undefined) return new ValueSlot().setScalar(slot.type, slot.scalar);
  return new ValueSlot().setBytes(slot.type as "string" | "blob", bytes, 0, bytes.length, false);
}
