import { type Cursor, type Store, type ValueSlot, withRoom } from "../../core/internal.ts";

/**
 * A cursor that is steered by a `path`, and that others may move on in between. It knows enough of
 * its last move to reach a later path by skips, or by no move at all, where a seek would start anew.
 */
export class PathCursor implements Cursor {
  key: Uint8Array;
  length: number = 0;
  shared: number = 0;
  /** How many values have been read through it. */
  reads: number = 0;
  /** The start of the keys that are wanted. Write to it only after `edit`. */
  path: Uint8Array = new Uint8Array(256);
  readonly #cursor: Cursor;
  #isOnKey: boolean = false;
  /** So many leading bytes of the key are known to equal the path's. */
  #matched: number = 0;
  /** No earlier key starts with so many leading bytes of this one. */
  #unique: number = 0;

  constructor(store: Store) {
    this.#cursor = store.cursor();
    this.key = this.#cursor.key;
  }

  /** The path, to write up to `room` bytes into at `at`. */
  edit(at: number, room: number): Uint8Array {
    if (at < this.#matched) this.#matched = at;
    return at + room <= this.path.length ? this.path : this.path = withRoom(this.path, at + room);
  }

  /** Moves to the first key at or above the path's first `length` bytes. Returns how many it has. */
  reach(length: number): number {
    let common = this.#common(length);
    if (!this.#isOnKey || !this.#isBehind(common, length) && common < this.#unique) {
      this.seek(this.path, length);
      common = this.#common(length);
      this.#unique = Math.min(common + 1, length);
      return common;
    }
    // Each skip that leaves the key behind matches one byte more, or else the file is damaged.
    for (let last = -1; common > last && this.#isBehind(common, length);) {
      this.skip(last = common, this.path[common]);
      common = this.#common(length);
    }
    return common;
  }

  next(): boolean {
    return this.#stepped(this.#cursor.next(), Infinity);
  }

  skip(depth: number, byte: number): boolean {
    return this.#stepped(this.#cursor.skip(depth, byte), depth);
  }

  seek(key: Uint8Array, length: number): boolean {
    return this.#jumped(this.#cursor.seek(key, length));
  }

  seekBelow(key: Uint8Array | undefined, length: number): boolean {
    return this.#jumped(this.#cursor.seekBelow(key, length));
  }

  seekIndex(index: number): boolean {
    return this.#jumped(this.#cursor.seekIndex(index));
  }

  previous(): boolean {
    return this.#jumped(this.#cursor.previous());
  }

  value(): ValueSlot {
    this.reads++;
    return this.#cursor.value();
  }

  /** How many of the path's first `length` bytes begin the key, or -1 if there is no key. */
  #common(length: number): number {
    if (!this.#isOnKey) return -1;
    const { key, path } = this;
    const most = Math.min(length, this.length);
    let at = Math.min(this.#matched, most);
    while (at < most && key[at] === path[at]) at++;
    return this.#matched = at;
  }

  #isBehind(common: number, length: number): boolean {
    return common >= 0 && common < length &&
      (common === this.length || this.key[common] < this.path[common]);
  }

  #stepped(found: boolean, depth: number): boolean {
    this.#follow(found);
    this.#unique = Math.min(this.shared, depth) + 1;
    if (this.shared < this.#matched) this.#matched = this.shared;
    return found;
  }

  #jumped(found: boolean): boolean {
    this.#follow(found);
    this.#unique = this.length;
    this.#matched = 0;
    return found;
  }

  #follow(found: boolean): void {
    const { key, length, shared } = this.#cursor;
    this.key = key;
    this.length = length;
    this.shared = shared;
    this.#isOnKey = found;
  }
}
