// Walks the names of one object's members in name order, over keys that lie in another order.
//
// Think of the names as a trie. A level is a beginning of names, known by its length in the keys,
// and its children are the letters that follow. The keys are that same trie, but for two things:
//
//   as stored     a-b   a.x   a7   a[0]   a\.b   ab        (`a` is an object or an array, not both)
//   by name       a     a-b   a.b  a7     ab
//
// 1. The member that ends at a level has its contents under `.` or `[`, after lower letters.
// 2. An escaped letter lies under `\`, not where its own byte would.
//
// Both lie at or below `\`. So where a level's first stored byte is higher, as nearly all are in
// words, there is nothing to ask, and a move costs one skip. Any other level is surveyed once.

import { sharedLength, withRoom } from "../../core/bytes.ts";
import { pooledBytes } from "../../core/pool.ts";
import type { Cursor, Store } from "../../core/store.ts";
import { BACKSLASH, DOT, isDigit, METADATA, NINE, OPEN, ZERO } from "../layout.ts";
import { type Container, seekItem } from "../read/branch.ts";
import { indexEnd } from "../read/key_steps.ts";
import {
  byteFrom,
  EMPTY_MARK,
  FIRST_SURROGATE_RANK,
  isEscaped,
  isSurrogateAt,
  isSurrogateRank,
  NO_RANK,
  rankOfByte,
  rankOfEscape,
  startsSurrogate,
  SURROGATE_COUNT,
  SURROGATE_LEAD,
  surrogateFrom,
  UNIT_ESCAPE_BYTES,
  UNIT_MARK,
  writeUnitEscape,
} from "./letters.ts";
import { KEY_END, keysOutOfOrder, NO_BYTE, Probe } from "./probe.ts";

// What is known of a level, in one byte.
/** No letter that is spelt as itself is below this. */
const LOWEST_MASK = 0x7f;
/** It may have an escaped letter. */
const MAY_ESCAPE = 0x80;
/** It is no level: it lies within an escape. */
const WITHIN_ESCAPE = 0x7f;

const NO_LEVEL = -1;
export const USUAL_NAME_BYTES = 96;

/** Each move returns whether it found a name. After one that throws, only `seek` may follow. */
export class NameWalk {
  /** The current name is spelt in the probe's path from `start` up to `end`. */
  readonly probe: Probe;
  readonly start: number;
  end: number = 0;
  /** The lowest level whose letter the last move changed. */
  changed: number = 0;
  /** Whether the last move stopped before a survey, on what only begins the next name. */
  isPartial: boolean = false;
  readonly #store: Store;
  readonly #mayStopShort: boolean;
  readonly #isEscaped: boolean;
  /** What is known of a level that has just been entered. */
  readonly #unknown: number;
  #levels: Uint8Array;
  /** For the few questions that must leave the probe where it is. */
  #spare: Cursor | undefined;

  constructor({ source, prefix, at }: Container, mayStopShort: boolean) {
    this.#mayStopShort = mayStopShort;
    const path = pooledBytes(at + USUAL_NAME_BYTES);
    for (let i = 0; i < at; i++) path[i] = prefix[i];
    this.probe = new Probe(source.store.cursor(), path);
    this.start = at;
    this.#store = source.store;
    this.#isEscaped = source.spelling === "escaped";
    this.#unknown = this.#isEscaped ? MAY_ESCAPE : 0;
    this.#levels = pooledBytes(path.length);
  }

  /** Moves to the first name at or above this one. */
  seek(name: Uint8Array, length: number): boolean {
    const { probe, start } = this;
    // The keys on either side show the levels that the file has. The rest are entered in turn.
    let [at, i] = this.#spell(name, length);
    let common = Math.max(probe.seek(at), start);
    if (at > common + 1) common = Math.max(common, this.#sharedWithKeyBefore(at));
    for (; at > common; i--) at = this.#parent(at);
    this.changed = start;
    while (i < length) {
      const isUnit = startsSurrogate(name, i, length);
      const rank = isUnit ? surrogateFrom(name, i, length) : rankOfByte(name[i]);
      const end = this.#enterChild(at, rank);
      if (end === NO_LEVEL) return this.#ascend(at, start, false);
      const isExact = this.#rankAt(at) === rank &&
        (!isUnit || isSurrogateAt(name, i, length, rank));
      at = end;
      i = isExact ? i + (isUnit ? 3 : 1) : length;
    }
    if (at > start) return this.#descend(at, false);
    return this.#hasEmptyName() ? this.#stopAt(start, false) : this.#next(start, 0, start, false);
  }

  /**
   * Moves to the first name that has a level of the current one and then `byte`, or is higher. It
   * goes no further up than the level `top`.
   */
  skip(at: number, byte: number, top: number): boolean {
    this.changed = at;
    if (this.isPartial && at === this.end && byte === 0) return this.#descend(at, false);
    return this.#next(at, byte, Math.max(top, this.start), this.#mayStopShort);
  }

  #next(at: number, byte: number, top: number, mayStopShort: boolean): boolean {
    const end = this.#enterChild(at, rankOfByte(byte));
    return end === NO_LEVEL
      ? this.#ascend(at, top, mayStopShort)
      : this.#descend(end, mayStopShort);
  }

  /** Spells as much of a name as has one plain spelling. Returns how far that is in each. */
  #spell(name: Uint8Array, length: number): [at: number, i: number] {
    const path = this.#reserve(this.start + 2 * length);
    const levels = this.#levels;
    let at = this.start;
    let i = 0;
    for (; i < length && !startsSurrogate(name, i, length); i++) {
      const byte = name[i];
      if (!this.#isEscaped && (byte === DOT || byte === OPEN || at === 0 && byte === METADATA)) {
        break;
      }
      levels[at] = this.#unknown;
      if (this.#isEscaped && isEscaped(byte, i === 0)) {
        path[at++] = BACKSLASH;
        levels[at] = WITHIN_ESCAPE;
      }
      path[at++] = byte;
    }
    levels[at] = this.#unknown;
    return [at, i];
  }

  /** Goes on from a level that has no more children. */
  #ascend(at: number, top: number, mayStopShort: boolean): boolean {
    for (;;) {
      at = this.#openAbove(at, top);
      if (at < top) return false;
      const end = this.#enterChild(at, this.#rankAt(at) + 1);
      if (end === NO_LEVEL) continue;
      this.changed = Math.min(this.changed, at);
      return this.#descend(end, mayStopShort);
    }
  }

  /** The nearest level above this one that may have more children, if one does up to `top`. */
  #openAbove(from: number, top: number): number {
    // A level that the cursor has passed has none, unless an escape has put them out of order.
    let open = Math.max(this.probe.openBelow(from), top - 1);
    if (!this.#isEscaped) return open;
    const levels = this.#levels;
    let at = from - 1;
    while (at > open && levels[at] < MAY_ESCAPE) at--;
    if (at > open && levels[at] === MAY_ESCAPE) {
      // Nothing is known of it. The key before the path shows the first that has earlier children.
      open = Math.max(open, this.#sharedWithKeyBefore(from));
      at = Math.min(at, open);
    }
    while (levels[at] === WITHIN_ESCAPE) at--;
    return at;
  }

  /** Goes to the first name from a level down. The cursor is on the level's first key. */
  #descend(at: number, mayStopShort: boolean): true {
    const { probe } = this;
    for (;;) {
      const { key, length } = probe.cursor;
      const levels = this.#levelsFor(length);
      let doubtful = NO_LEVEL;
      let end = at;
      // This reads the first key's name, up to its end or to a surrogate, which may not be least.
      for (; end < length; end++) {
        const byte = key[end];
        levels[end] = 0;
        if (byte > BACKSLASH) continue;
        if (byte === DOT || byte === OPEN && indexEnd(key, end, length) >= 0) break;
        if (byte === BACKSLASH && this.#isEscaped) {
          if (isSurrogateRank(rankOfEscape(key, end, length))) break;
          levels[end] = MAY_ESCAPE | BACKSLASH;
          levels[++end] = WITHIN_ESCAPE;
        } else if (doubtful === NO_LEVEL) {
          doubtful = end;
          if (mayStopShort) break;
        }
      }
      const lowest = end === length ? 0 : key[end] === DOT ? DOT + 1 : key[end];
      levels[end] = this.#unknown | lowest;
      probe.enter(at, end);
      if (end === doubtful) return this.#stopAt(end, true);

      let fork = lowest === BACKSLASH ? end : NO_LEVEL;
      if (doubtful !== NO_LEVEL) {
        // The move past this member settles most levels, and the next move would make it anyway.
        probe.ceiling(end, lowest === OPEN ? OPEN + 1 : lowest);
        let stop = NO_LEVEL;
        for (let level = end; (level = probe.openBelow(level)) >= doubtful;) {
          if (levels[level] !== 0 || probe.path[level] > BACKSLASH) continue;
          if (this.#hasContents(level)) [stop, fork] = [level, NO_LEVEL];
          if (!this.#isEscaped || probe.ceiling(level, BACKSLASH) !== BACKSLASH) continue;
          levels[level] = MAY_ESCAPE;
          if (stop !== level && probe.path[level] > DOT) fork = level;
        }
        if (fork === NO_LEVEL && stop !== NO_LEVEL) end = stop;
      }
      if (fork === NO_LEVEL) return this.#stopAt(end, false);
      at = this.#enterChild(fork, 0);
      if (at === NO_LEVEL) keysOutOfOrder();
    }
  }

  /** Whether a container's keys follow a level, whose letter in the path is its first. */
  #hasContents(at: number): boolean {
    const first = this.probe.path[at];
    if (first < DOT && this.probe.ceiling(at, DOT) === DOT) return true;
    return first <= OPEN && this.#hasItems(at, first === OPEN);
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

  #hasEmptyName(): boolean {
    const { probe, start } = this;
    if (this.#isEscaped) {
      return this.#enterBackslash(start) && probe.ceiling(start + 1, EMPTY_MARK) === EMPTY_MARK;
    }
    return probe.ceiling(start, KEY_END) === KEY_END || probe.ceiling(start, DOT) === DOT ||
      this.#hasItems(start, false);
  }

  /** Enters a level's least letter from a rank up. Returns the level that follows it, if any. */
  #enterChild(at: number, rank: number): number {
    const known = this.#levels[at];
    const from = Math.max(byteFrom(rank), known & LOWEST_MASK);
    if (known < MAY_ESCAPE) return this.#enterPlain(at, from);
    if (from > BACKSLASH) {
      // Only a surrogate can be escaped from here up, and few bytes are higher than it.
      const byte = this.probe.ceiling(at, from);
      if (byte <= SURROGATE_LEAD) return this.#enter(at, at + 1);
    }
    // Asking in stored order keeps the cursor moving forwards, unless an escape is in the way.
    const low = from < BACKSLASH ? this.#plainFrom(at, from, false) : BACKSLASH;
    if (low > BACKSLASH) this.#levels[at] = known - MAY_ESCAPE;
    if (low > BACKSLASH || low < DOT && at > this.start) return this.#enterPlain(at, low, true);
    const least = low === BACKSLASH ? low + 1 : low;
    const escape = this.#escapeFrom(at, rank);
    if (escape < rankOfByte(least)) return this.#enterEscape(at, escape);
    const plain = this.#plainFrom(at, Math.max(from, least), true);
    if (escape >= rankOfByte(plain)) return this.#enterPlain(at, plain, true);
    return this.#enterEscape(at, this.#escapeFrom(at, escape));
  }

  /** Enters the least byte from `from` up that stands for itself, or with `isFound`, that byte. */
  #enterPlain(at: number, from: number, isFound: boolean = false): number {
    const byte = isFound ? from : this.#plainFrom(at, from, true);
    return byte === NO_BYTE ? NO_LEVEL : this.#enter(at, at + 1);
  }

  #enterEscape(at: number, rank: number): number {
    const end = at + (isSurrogateRank(rank) ? UNIT_ESCAPE_BYTES : 2);
    this.#levelsFor(end).fill(WITHIN_ESCAPE, at + 1, end);
    return this.#enter(at, end);
  }

  #enter(at: number, end: number): number {
    this.probe.enter(at, end);
    this.#levelsFor(end)[end] = this.#unknown;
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
      writeUnitEscape(rank, this.#reserve(at + UNIT_ESCAPE_BYTES), at);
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
      this.#levels[at] &= LOWEST_MASK;
      return false;
    }
    probe.enter(at, at + 1);
    return true;
  }

  /** How many of the path's first `at` bytes begin the last key below them. */
  #sharedWithKeyBefore(at: number): number {
    const cursor = this.#spareCursor();
    const { path } = this.probe;
    return cursor.seekBelow(path, at) ? sharedLength(cursor.key, cursor.length, path, at) : -1;
  }

  #spareCursor(): Cursor {
    return this.#spare ??= this.#store.cursor();
  }

  #rankAt(at: number): number {
    const { path } = this.probe;
    const isEscape = this.#isEscaped && path[at] === BACKSLASH;
    return isEscape ? rankOfEscape(path, at, path.length) : rankOfByte(path[at]);
  }

  #parent(at: number): number {
    do at--; while (this.#levels[at] === WITHIN_ESCAPE);
    return at;
  }

  #stopAt(end: number, isPartial: boolean): true {
    this.end = end;
    this.isPartial = isPartial;
    return true;
  }

  #reserve(length: number): Uint8Array {
    this.#levelsFor(length);
    return this.probe.reserve(length);
  }

  #levelsFor(length: number): Uint8Array {
    if (length >= this.#levels.length) this.#levels = withRoom(this.#levels, length + 1);
    return this.#levels;
  }
}
