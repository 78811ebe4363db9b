// The trie of an object's member names, one level at a time. name_walk.ts says what a level is, and
// how the keys differ from that trie.

import {
  type Cursor,
  pooledBytes,
  sharedLength,
  type Store,
  withRoom,
} from "../../core/internal.ts";
import { BACKSLASH, DOT, isDigit, METADATA, NINE, OPEN, ZERO } from "../layout.ts";
import { type Container, seekItem } from "../read/branch.ts";
import { indexEnd } from "../read/key_steps.ts";
import {
  byteFrom,
  EMPTY_MARK,
  FIRST_SURROGATE_RANK,
  isSurrogateRank,
  NO_RANK,
  rankOfByte,
  rankOfEscape,
  SURROGATE_COUNT,
  SURROGATE_LEAD,
  UNIT_ESCAPE_BYTES,
  UNIT_MARK,
  writeUnitEscape,
} from "./letters.ts";
import { KEY_END, keysOutOfOrder, NO_BYTE, Probe } from "./probe.ts";

// What is known of a level, in one byte.
/** No letter that is spelt as itself is below this. */
const LOWEST_MASK = 0x7f;
/** It may have an escaped letter. */
export const MAY_ESCAPE = 0x80;
/** It is no level: it lies within an escape. */
export const WITHIN_ESCAPE = 0x7f;

export const NO_LEVEL = -1;
export const USUAL_NAME_BYTES = 96;

/** The levels along a probe's path: what is known of each, and which children and member it has. */
export class Levels {
  readonly probe: Probe;
  /** The level of the empty name. */
  readonly start: number;
  known: Uint8Array;
  /** What is known of a level that has just been entered. */
  readonly unknown: number;
  readonly #store: Store;
  readonly #isEscaped: boolean;
  /** For the few questions that must leave the probe where it is. */
  #spare: Cursor | undefined;

  constructor({ source, prefix, at }: Container) {
    const path = pooledBytes(at + USUAL_NAME_BYTES);
    for (let i = 0; i < at; i++) path[i] = prefix[i];
    this.probe = new Probe(source.store.cursor(), path);
    this.start = at;
    this.#store = source.store;
    this.#isEscaped = source.spelling === "escaped";
    this.known = pooledBytes(path.length);
    this.unknown = this.#isEscaped ? MAY_ESCAPE : 0;
  }

  /** Enters a level's least letter from a rank up. Returns the level that follows it, if any. */
  enterChild(at: number, rank: number): number {
    const known = this.known[at];
    const from = Math.max(byteFrom(rank), known & LOWEST_MASK);
    if (known < MAY_ESCAPE) return this.#enterPlain(at, from);
    if (from > BACKSLASH) {
      // Only a surrogate can be escaped from here up, and few bytes are higher than it.
      const byte = this.probe.ceiling(at, from);
      if (byte <= SURROGATE_LEAD) return this.#enter(at, at + 1);
    }
    // Asking in stored order keeps the cursor moving forwards, unless an escape is in the way.
    const low = from < BACKSLASH ? this.#plainFrom(at, from, false) : BACKSLASH;
    if (low > BACKSLASH) this.known[at] = known - MAY_ESCAPE;
    if (low > BACKSLASH || low < DOT && at > this.start) return this.#enterPlain(at, low, true);
    const least = low === BACKSLASH ? low + 1 : low;
    const escape = this.#escapeFrom(at, rank);
    if (escape < rankOfByte(least)) return this.#enterEscape(at, escape);
    const plain = this.#plainFrom(at, Math.max(from, least), true);
    if (escape >= rankOfByte(plain)) return this.#enterPlain(at, plain, true);
    return this.#enterEscape(at, this.#escapeFrom(at, escape));
  }

  /** Whether a container's keys follow a level, whose letter in the path is its first. */
  hasContents(at: number): boolean {
    const first = this.probe.path[at];
    if (first < DOT && this.probe.ceiling(at, DOT) === DOT) return true;
    return first <= OPEN && this.#hasItems(at, first === OPEN);
  }

  hasEmptyName(): boolean {
    const { probe, start } = this;
    if (this.#isEscaped) {
      return this.#enterBackslash(start) && probe.ceiling(start + 1, EMPTY_MARK) === EMPTY_MARK;
    }
    return probe.ceiling(start, KEY_END) === KEY_END || probe.ceiling(start, DOT) === DOT ||
      this.#hasItems(start, false);
  }

  rankAt(at: number): number {
    const { path } = this.probe;
    const isEscape = this.#isEscaped && path[at] === BACKSLASH;
    return isEscape ? rankOfEscape(path, at, path.length) : rankOfByte(path[at]);
  }

  parent(at: number): number {
    do at--; while (this.known[at] === WITHIN_ESCAPE);
    return at;
  }

  /** How many of the path's first `at` bytes begin the last key below them. */
  sharedWithKeyBefore(at: number): number {
    const cursor = this.#spareCursor();
    const { path } = this.probe;
    return cursor.seekBelow(path, at) ? sharedLength(cursor.key, cursor.length, path, at) : -1;
  }

  reserve(length: number): Uint8Array {
    this.knownUpTo(length);
    return this.probe.reserve(length);
  }

  knownUpTo(length: number): Uint8Array {
    if (length >= this.known.length) this.known = withRoom(this.known, length + 1);
    return this.known;
  }

  #hasItems(at: number, isInBracket: boolean): boolean {
    const { probe } = this;
    if (!isInBracket) {
      if (probe.ceiling(at, OPEN) !== OPEN) return false;
      const { key, length } = probe.cursor;
      if (indexEnd(key, at, length) >= 0) return true;
      if (at + 1 < length && key[at + 1] >= ZERO) return false;
    }
    // Only the reference writes a name such as `a[!`, which lies before the items of `a`.
    return seekItem(this.#spareCursor(), withRoom(probe.path.slice(0, at), at + 2), at);
  }

  /** Enters the least byte from `from` up that stands for itself, or with `isFound`, that byte. */
  #enterPlain(at: number, from: number, isFound: boolean = false): number {
    const byte = isFound ? from : this.#plainFrom(at, from, true);
    return byte === NO_BYTE ? NO_LEVEL : this.#enter(at, at + 1);
  }

  #enterEscape(at: number, rank: number): number {
    const end = at + (isSurrogateRank(rank) ? UNIT_ESCAPE_BYTES : 2);
    this.knownUpTo(end).fill(WITHIN_ESCAPE, at + 1, end);
    return this.#enter(at, end);
  }

  #enter(at: number, end: number): number {
    this.probe.enter(at, end);
    this.knownUpTo(end)[end] = this.unknown;
    return end;
  }

  /** Moves to the least byte from `from` up that starts a letter, passing contents and metadata. */
  #plainFrom(at: number, from: number, passesEscapes: boolean): number {
    const { probe } = this;
    for (let byte = probe.ceiling(at, from);; byte = probe.ceiling(at, from)) {
      if (byte > BACKSLASH) return byte;
      const { key, length } = probe.cursor;
      from = byte + 1;
      if (byte === DOT || at === 0 && byte === METADATA) continue;
      if (this.#isEscaped) {
        if (byte !== OPEN && (byte !== BACKSLASH || !passesEscapes)) return byte;
      } else if (byte === OPEN && indexEnd(key, at, length) >= 0) {
        // Without escapes, names such as `ids[]` may follow the items of `ids`.
        probe.enter(at, at + 1);
        if (probe.ceiling(at + 1, NINE + 1) !== NO_BYTE) return OPEN;
      } else if (isDigit(byte) && at > this.start && indexEnd(key, at - 1, length) >= 0) {
        from = NINE + 1;
      } else return byte;
    }
  }

  /** Moves to a level's least escaped letter from a rank up, and returns its rank. */
  #escapeFrom(at: number, rank: number): number {
    const { probe } = this;
    if (rank >= FIRST_SURROGATE_RANK + SURROGATE_COUNT) return NO_RANK;
    if (rank > FIRST_SURROGATE_RANK) {
      writeUnitEscape(rank, this.reserve(at + UNIT_ESCAPE_BYTES), at);
      if (probe.seek(at + UNIT_ESCAPE_BYTES) < at + 2) return NO_RANK;
    } else {
      if (!this.#enterBackslash(at)) return NO_RANK;
      let mark = probe.ceiling(at + 1, Math.min(byteFrom(rank), UNIT_MARK));
      if (mark === EMPTY_MARK) mark = probe.ceiling(at + 1, UNIT_MARK);
      if (mark === NO_BYTE) return NO_RANK;
    }
    const found = rankOfEscape(probe.cursor.key, at, probe.cursor.length);
    return found >= rank ? found : keysOutOfOrder();
  }

  #enterBackslash(at: number): boolean {
    const { probe } = this;
    if (probe.isBelow(at) && probe.path[at] === BACKSLASH) return true;
    if (probe.ceiling(at, BACKSLASH) !== BACKSLASH) {
      this.known[at] &= LOWEST_MASK;
      return false;
    }
    probe.enter(at, at + 1);
    return true;
  }

  #spareCursor(): Cursor {
    return this.#spare ??= this.#store.cursor();
  }
}
