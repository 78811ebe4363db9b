// Steers a store's cursor through the trie above its keys, by skips wherever it can.

import { corrupt, type Cursor, sharedLength, withRoom } from "../../core/internal.ts";

/** In place of a byte: the key ends here. It sorts below every byte. */
export const KEY_END = -1;
/** In place of a byte: no key goes on from here. It sorts above every byte. */
export const NO_BYTE = 256;

export function keysOutOfOrder(): never {
  corrupt("its keys are not in order");
}

/**
 * A cursor and a `path`, which is a beginning of keys. The cursor always stands on the first key at
 * or above its last target, so a question about a later place costs one skip, or no move at all if
 * the cursor is already past it. Only a question about an earlier place costs a seek.
 */
export class PathCursor {
  readonly cursor: Cursor;
  /** Whoever writes to it below the last target's length must call `seek` next. */
  path: Uint8Array;
  /** The last target is the path's first `#at` bytes and then `#byte`. */
  #at: number = -1;
  #byte: number = KEY_END;
  /** How many of those `#at` bytes begin the current key; -1 after the last key. */
  #common: number = -1;

  constructor(cursor: Cursor, path: Uint8Array) {
    this.cursor = cursor;
    this.path = path;
  }

  /** Moves to the first key at or above the path's first `at` bytes. Returns how many it has. */
  seek(at: number): number {
    this.#seek(at, KEY_END);
    return this.#common;
  }

  /** Moves to the first key that starts with the first `length` bytes of `target`, if one does. */
  reach(target: Uint8Array, length: number): boolean {
    let at = sharedLength(target, length, this.path, this.#at);
    if (!this.#isAhead(at, at < length ? target[at] : KEY_END)) {
      for (const path = this.reserve(length); at < length; at++) path[at] = target[at];
      this.seek(length);
    }
    while (at < length) {
      if (this.ceiling(at, target[at]) !== target[at]) return false;
      this.enter(at, at = sharedLength(this.cursor.key, this.cursor.length, target, length, at));
    }
    return this.#common >= length;
  }

  /** Call this if another has moved the cursor. The next move is then a seek. */
  forget(): void {
    this.#at = -1;
  }

  /** Call this instead if that other's last move was a `next` or `skip` that found a key. */
  resume(): void {
    this.enter(0, this.cursor.shared + 1);
  }

  /** The least byte from `byte` up that follows the path's first `at` bytes. It moves there. */
  ceiling(at: number, byte: number): number {
    if (byte >= NO_BYTE) return NO_BYTE;
    if (!this.#isAhead(at, byte)) this.#seek(at, byte);
    else if (this.#common >= at && this.#byteAt(at) < byte) {
      const { cursor } = this;
      this.#common = cursor.skip(at, byte) ? Math.min(cursor.shared, at) : -1;
      this.#at = at;
      this.#byte = byte;
    }
    return this.#common < at ? NO_BYTE : this.#byteAt(at);
  }

  /** After `ceiling` has found a byte at `at`, adds the current key up to `end` to the path. */
  enter(at: number, end: number): void {
    const { key } = this.cursor;
    const path = this.reserve(end);
    for (let i = at; i < end; i++) path[i] = key[i];
    this.#at = this.#common = end;
    this.#byte = KEY_END;
  }

  /** Whether the path's byte at `at` has been entered, and the cursor has not gone above it. */
  isBelow(at: number): boolean {
    return at < this.#at;
  }

  /** The greatest length below `at` after which a higher byte than the path's may yet follow. */
  openBelow(at: number): number {
    return at <= this.#at ? Math.min(at - 1, this.#common) : at - 1;
  }

  /** Whether the current key is exactly the path's first `at` bytes. */
  isOn(at: number): boolean {
    return this.#common >= at && this.cursor.length === at;
  }

  /** The path, with room for `length` bytes and one more. */
  reserve(length: number): Uint8Array {
    return length < this.path.length ? this.path : this.path = withRoom(this.path, length + 1);
  }

  /** Whether the path's first `at` bytes and then `byte` are at or above the last target. */
  #isAhead(at: number, byte: number): boolean {
    return at < this.#at ? byte > this.path[at] : at === this.#at && byte >= this.#byte;
  }

  #byteAt(at: number): number {
    const { key, length } = this.cursor;
    return at < length ? key[at] : KEY_END;
  }

  #seek(at: number, byte: number): void {
    const { cursor, path } = this;
    const kept = path[at];
    path[at] = byte;
    const found = cursor.seek(path, byte === KEY_END ? at : at + 1);
    path[at] = kept;
    const common = found ? sharedLength(cursor.key, cursor.length, path, at) : -1;
    // Every walk on this cursor ends because the keys rise, even in a damaged file.
    if (found && this.#byteAt(common) < (common < at ? path[common] : byte)) keysOutOfOrder();
    this.#common = common;
    this.#at = at;
    this.#byte = byte;
  }
}
