// The one interface that both formats implement, and that every query is written on.
//
// A store that reads by byte ranges throws `MissingBytes` from any call that needs bytes it does
// not hold. Nothing is lost by that: once they are loaded, the same call is made again. A cursor's
// key is undefined meanwhile, so the call's arguments must not be worked out from it afresh.

import type { Automaton } from "./query/automaton.ts";
import type { ValueSlot } from "./slot.ts";
import type { Task } from "./task.ts";
import type { DictInfo, Key } from "./types.ts";

/** The longest key, in bytes. */
export const MAX_KEY_BYTES = 1 << 20;

/** For {@linkcode Cursor.skip}: a byte above every byte, to leave a whole subtree. */
export const PAST_EVERY_BYTE = 256;

/** All that a search needs: keys in order, be they a file's or the names in one of its objects. */
export interface OrderedKeys<C extends Cursor = Cursor> {
  /** A new cursor, on no entry until it has sought one. `mayStopShort` allows it `isPartial`. */
  cursor(mayStopShort?: boolean): C;
}

/** An open file. A key is passed as the first `length` bytes of a buffer that callers reuse. */
export interface Store extends OrderedKeys {
  readonly info: DictInfo;
  /** `has` and `get` also take a whole string, with its length. A lone surrogate matches no key. */
  has(key: Key, length: number): boolean;
  /** The key's value, which holds until the next call on this store or one of its cursors. */
  get(key: Key, length: number): ValueSlot | undefined;
  /** The number of keys below this one, if it is present; else -1. */
  indexOf(key: Uint8Array, length: number): number;
  /** The number of keys below this one, present or not. */
  rank(key: Uint8Array, length: number): number;
  /**
   * The bytes of a dense file from `start` up to `end`, checked as its other reads are. This is how
   * an optional section is read. They may be a view, and must not be written.
   */
  bytes?(start: number, end: number): Uint8Array;
  /** Checks the checksums and the whole structure, in time linear in the file. */
  validate(): void;
}

/**
 * A place in key order. Each move returns whether it ended on an entry; after `false`, only the
 * three seeks may follow. A move costs what changes in the key, not the key's whole length.
 */
export interface Cursor {
  /** The current key is the first `length` bytes. Moves overwrite or replace this buffer. */
  readonly key: Uint8Array;
  readonly length: number;
  /**
   * How many leading bytes a `next` or `skip` kept of the key; for `previous`, at least so many.
   */
  readonly shared: number;
  /** Whether a move has ended on what merely begins the next key. `next` goes on to that key. */
  readonly isPartial?: boolean;
  /** On a cursor over the names in one object of a document: what comes before each in its key. */
  readonly memberPrefix?: Uint8Array;
  /** Moves to the first key at or above this one. */
  seek(key: Uint8Array, length: number): boolean;
  /** Moves to the last key below this one, or with `undefined` to the last of all. */
  seekBelow(key: Uint8Array | undefined, length: number): boolean;
  /** Moves to the key with this many keys below it. */
  seekIndex(index: number): boolean;
  next(): boolean;
  previous(): boolean;
  /**
   * Moves on to the first key at or above the current key's first `depth` bytes followed by
   * `byte`. That must lie ahead: either `depth` is `length`, or `byte` is above `key[depth]`.
   */
  skip(depth: number, byte: number): boolean;
  /**
   * A format's own, faster way through the keys that a sieve accepts. The cursor must be new, and
   * from then on is moved only by the task that this returns: to each such key with `true`, and
   * past the last with `false`.
   */
  sift?(sieve: KeySieve): Task<boolean>;
  /** The current value, which holds until the next call on this cursor or its store. */
  value(): ValueSlot;
  /** Where values may be coded: the length of the current string or blob, unexpanded; else 0. */
  valueBytes?(): number;
}

/** Tests keys a byte at a time, and says how far to skip when it refuses one. */
export interface KeySieve {
  /** The next key worth a look is at or above the last one's first `depth` bytes, then `byte`. */
  depth: number;
  byte: number;
  /**
   * Takes the byte at a place in the key, all before which have been taken. Returns whether a key
   * that starts so could be accepted; if not, it sets `depth` and `byte`.
   */
  take(key: Uint8Array, at: number): boolean;
  /** Whether the key's first `length` bytes, which have all been taken, are an accepted key. */
  accepts(length: number): boolean;
  /** The least byte worth a look after those bytes. It is 0 if the key may end there. */
  leastAfter(length: number): number;
  /** Sets `depth` and `byte`. */
  skipTo(depth: number, byte: number): void;
}

/** One pass of a search over the keys, from the first to the last. */
export interface Search {
  readonly automaton: Automaton;
  readonly cursor: Cursor;
}

/** Asks for the file's bytes from `start` up to `end`. It is no `Error`: a stack costs time. */
export class MissingBytes {
  /** Set if a search missed them. A remote reader steps its automaton to see what else it needs. */
  search: Search | undefined;

  constructor(readonly start: number, readonly end: number) {}
}
