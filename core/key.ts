// Keys as callers give them, turned into the bytes that stores compare.

import { withRoom } from "./bytes.ts";
import { pooledBytes } from "./pool.ts";
import { notAKey } from "./checks.ts";
import type { Key } from "./types.ts";
import { encodeUtf8, encodeWellFormed, MAX_BYTES_PER_UNIT } from "./utf8.ts";

/** Holds one key at a time, so that a lookup allocates nothing. */
export class KeyBuffer {
  #own: Uint8Array = new Uint8Array(256);
  /** The key last loaded is at the start of this. */
  bytes: Uint8Array = this.#own;

  /**
   * Returns the key's length in bytes. A lone surrogate takes three, and sorts by its code point.
   */
  load(key: Key): number {
    return typeof key === "string" ? encodeUtf8(key, this.#roomFor(key), 0) : this.#borrow(key);
  }

  /** For a lookup: as `load`, but `undefined` for text with a lone surrogate, which is no key. */
  loadExact(key: Key): number | undefined {
    return typeof key === "string"
      ? encodeWellFormed(key, this.#roomFor(key), 0)
      : this.#borrow(key);
  }

  #roomFor(text: string): Uint8Array {
    const room = text.length * MAX_BYTES_PER_UNIT;
    if (room > this.#own.length) this.#own = withRoom(this.#own, room);
    return this.bytes = this.#own;
  }

  #borrow(key: Uint8Array): number {
    if (!(key instanceof Uint8Array)) notAKey(key);
    return (this.bytes = key).length;
  }
}

/** How many units a string has, or bytes a buffer. Anything else is refused. */
export function lengthOf(key: Key): number {
  if (typeof key === "string") return key.length;
  return key instanceof Uint8Array ? key.length : notAKey(key);
}

let shared: KeyBuffer | undefined;

/**
 * A copy of a key's bytes, for a query's own use, or `undefined` for text with a lone surrogate.
 */
export function keyBytes(key: Key): Uint8Array | undefined {
  return typeof key === "string" && !key.isWellFormed() ? undefined : orderBytes(key);
}

/** A key's bytes, and so many zeros, for comparing: a lone surrogate sorts by its code point. */
export function orderBytes(key: Key, zeros: number = 0): Uint8Array {
  const length = (shared ??= new KeyBuffer()).load(key);
  const copy = pooledBytes(length + zeros);
  for (let i = 0; i < length; i++) copy[i] = shared.bytes[i];
  return copy;
}

export function pointsOf(text: string): number[] {
  return Array.from(text, (character) => character.codePointAt(0)!);
}
