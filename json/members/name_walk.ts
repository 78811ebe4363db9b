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
// words, there is nothing to ask, and a move costs one skip. Any other level is surveyed once,
// and surveys.ts saves later walks from doing so again.

import { BACKSLASH, DOT, METADATA, OPEN } from "../layout.ts";
import type { Container } from "../read/branch.ts";
import { indexEnd } from "../read/key_steps.ts";
import {
  isEscaped,
  isSurrogateAt,
  isSurrogateRank,
  rankOfByte,
  rankOfEscape,
  startsSurrogate,
  surrogateFrom,
} from "./letters.ts";
import { Levels, MAY_ESCAPE, NO_LEVEL, WITHIN_ESCAPE } from "./levels.ts";
import { keysOutOfOrder, type Probe } from "./probe.ts";
import { keyIndex, type Surveys, surveysOf } from "./surveys.ts";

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
  readonly #levels: Levels;
  readonly #surveys: Surveys;
  readonly #mayStopShort: boolean;
  readonly #isEscaped: boolean;

  constructor(object: Container, mayStopShort: boolean) {
    this.#levels = new Levels(object);
    this.#surveys = surveysOf(object.source.store);
    this.probe = this.#levels.probe;
    this.start = object.at;
    this.#mayStopShort = mayStopShort;
    this.#isEscaped = object.source.spelling === "escaped";
  }

  /** Moves to the first name at or above this one. */
  seek(name: Uint8Array, length: number): boolean {
    const { probe, start } = this;
    // The keys on either side show the levels that the file has. The rest are entered in turn.
    let [at, i] = this.#spell(name, length);
    let common = Math.max(probe.seek(at), start);
    if (at > common + 1) common = Math.max(common, this.#levels.sharedWithKeyBefore(at));
    for (; at > common; i--) at = this.#levels.parent(at);
    this.changed = start;
    while (i < length) {
      const isUnit = startsSurrogate(name, i, length);
      const rank = isUnit ? surrogateFrom(name, i, length) : rankOfByte(name[i]);
      const end = this.#levels.enterChild(at, rank);
      if (end === NO_LEVEL) return this.#ascend(at, start, false);
      const isExact = this.#levels.rankAt(at) === rank &&
        (!isUnit || isSurrogateAt(name, i, length, rank));
      at = end;
      i = isExact ? i + (isUnit ? 3 : 1) : length;
    }
    if (at > start) return this.#descend(at, false);
    return this.#levels.hasEmptyName()
      ? this.#stopAt(start, false)
      : this.#next(start, 0, start, false);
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
    const end = this.#levels.enterChild(at, rankOfByte(byte));
    return end === NO_LEVEL
      ? this.#ascend(at, top, mayStopShort)
      : this.#descend(end, mayStopShort);
  }

  /** Spells as much of a name as has one plain spelling. Returns how far that is in each. */
  #spell(name: Uint8Array, length: number): [at: number, i: number] {
    const path = this.#levels.reserve(this.start + 2 * length);
    const known = this.#levels.known;
    let at = this.start;
    let i = 0;
    for (; i < length && !startsSurrogate(name, i, length); i++) {
      const byte = name[i];
      if (!this.#isEscaped && (byte === DOT || byte === OPEN || at === 0 && byte === METADATA)) {
        break;
      }
      known[at] = this.#levels.unknown;
      if (this.#isEscaped && isEscaped(byte, i === 0)) {
        path[at++] = BACKSLASH;
        known[at] = WITHIN_ESCAPE;
      }
      path[at++] = byte;
    }
    known[at] = this.#levels.unknown;
    return [at, i];
  }

  /** Goes on from a level that has no more children. */
  #ascend(at: number, top: number, mayStopShort: boolean): boolean {
    for (;;) {
      at = this.#openAbove(at, top);
      if (at < top) return false;
      const end = this.#levels.enterChild(at, this.#levels.rankAt(at) + 1);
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
    const known = this.#levels.known;
    let at = from - 1;
    while (at > open && known[at] < MAY_ESCAPE) at--;
    if (at > open && known[at] === MAY_ESCAPE) {
      // Nothing is known of it. The key before the path shows the first that has earlier children.
      open = Math.max(open, this.#levels.sharedWithKeyBefore(from));
      at = Math.min(at, open);
    }
    while (known[at] === WITHIN_ESCAPE) at--;
    return at;
  }

  /** Goes to the first name from a level down. The cursor is on the level's first key. */
  #descend(at: number, mayStopShort: boolean): true {
    const { probe } = this;
    for (;;) {
      const { key, length } = probe.cursor;
      const known = this.#levels.knownUpTo(length);
      let doubtful = NO_LEVEL;
      let end = at;
      // This reads the first key's name, up to its end or to a surrogate, which may not be least.
      for (; end < length; end++) {
        const byte = key[end];
        known[end] = 0;
        if (byte > BACKSLASH) continue;
        if (byte === DOT || byte === OPEN && indexEnd(key, end, length) >= 0) break;
        if (byte === BACKSLASH && this.#isEscaped) {
          if (isSurrogateRank(rankOfEscape(key, end, length))) break;
          known[end] = MAY_ESCAPE | BACKSLASH;
          known[++end] = WITHIN_ESCAPE;
        } else if (doubtful === NO_LEVEL) {
          doubtful = end;
          if (mayStopShort) break;
        }
      }
      const lowest = end === length ? 0 : key[end] === DOT ? DOT + 1 : key[end];
      known[end] = this.#levels.unknown | lowest;
      probe.enter(at, end);
      if (end === doubtful) return this.#stopAt(end, true);

      let fork = lowest === BACKSLASH ? end : NO_LEVEL;
      const index = keyIndex(probe.cursor);
      if (doubtful !== NO_LEVEL && !this.#surveys.arePlain(index, this.start, doubtful)) {
        // The move past this member settles most levels, and the next move would make it anyway.
        probe.ceiling(end, lowest === OPEN ? OPEN + 1 : lowest);
        let stop = NO_LEVEL;
        // A survey that ends at a surrogate says nothing of the rest of the name.
        let hasEscape = lowest === BACKSLASH;
        for (let level = end; (level = probe.openBelow(level)) >= doubtful;) {
          if (known[level] !== 0 || probe.path[level] > BACKSLASH) continue;
          if (this.#levels.hasContents(level)) [stop, fork] = [level, NO_LEVEL];
          if (!this.#isEscaped || probe.ceiling(level, BACKSLASH) !== BACKSLASH) continue;
          known[level] = MAY_ESCAPE;
          hasEscape = true;
          if (stop !== level && probe.path[level] > DOT) fork = level;
        }
        if (stop === NO_LEVEL && !hasEscape) this.#surveys.notePlain(index, doubtful);
        if (fork === NO_LEVEL && stop !== NO_LEVEL) end = stop;
      }
      if (fork === NO_LEVEL) return this.#stopAt(end, false);
      at = this.#levels.enterChild(fork, 0);
      if (at === NO_LEVEL) keysOutOfOrder();
    }
  }

  #stopAt(end: number, isPartial: boolean): true {
    this.end = end;
    this.isPartial = isPartial;
    return true;
  }
}
