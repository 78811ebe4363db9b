// The trie of an object's member names, one node at a time. name_walk.ts says what a node is, and
// how the keys differ from that trie.

import {
  type Cursor,
  pooledBytes,
  sharedLength,
  type Store,
  withRoom,
} from "../../core/internal.ts";
import {
  EMPTY_MARK,
  SURROGATE_ESCAPE_BYTES,
  SURROGATE_LEAD,
  SURROGATE_MARK,
  writeSurrogateEscape,
} from "../escapes.ts";
import { BACKSLASH, DOT, isDigit, METADATA, NINE, OPEN, ZERO } from "../layout.ts";
import { type Container, seekItem } from "../read/branch.ts";
import { indexEnd } from "../read/key_steps.ts";
import { KEY_END, keysOutOfOrder, NO_BYTE, PathCursor } from "../read/path_cursor.ts";
import {
  byteFrom,
  FIRST_SURROGATE_LABEL,
  isSurrogateLabel,
  labelOfByte,
  labelOfEscape,
  NO_LABEL,
  SURROGATE_COUNT,
  surrogateOf,
} from "./labels.ts";

// What is known of a node, in one byte.
/** No literal label, which is one that is spelt as itself, is below this. */
const LOWEST_MASK = 0x7f;
/** It may have an escaped label. */
export const MAY_ESCAPE = 0x80;
/** It is no node: it lies within an escape. */
export const WITHIN_ESCAPE = 0x7f;

export const NO_NODE = -1;
export const USUAL_NAME_BYTES = 96;

/** The nodes along a cursor's path: what is known of each, and which children and member it has. */
export class NameTrie {
  readonly keys: PathCursor;
  /** The node of the empty name. */
  readonly start: number;
  known: Uint8Array;
  /** What is known of a node that has just been entered. */
  readonly unknown: number;
  readonly #store: Store;
  readonly #isEscaped: boolean;
  /** For the few questions that must leave `keys` where it is. */
  #spare: Cursor | undefined;

  constructor({ source, prefix, at }: Container) {
    const path = pooledBytes(at + USUAL_NAME_BYTES);
    for (let i = 0; i < at; i++) path[i] = prefix[i];
    this.keys = new PathCursor(source.store.cursor(), path);
    this.start = at;
    this.#store = source.store;
    this.#isEscaped = source.spelling === "escaped";
    this.known = pooledBytes(path.length);
    this.unknown = this.#isEscaped ? MAY_ESCAPE : 0;
  }

  /** Enters a node's least label from a label up. Returns the node that follows it, if any. */
  enterChild(at: number, label: number): number {
    const known = this.known[at];
    const from = Math.max(byteFrom(label), known & LOWEST_MASK);
    if (known < MAY_ESCAPE) return this.#enterLiteral(at, from);
    if (from > BACKSLASH) {
      // Only a surrogate can be escaped from here up, and few bytes are higher than it.
      const byte = this.keys.ceiling(at, from);
      if (byte <= SURROGATE_LEAD) return this.#enter(at, at + 1);
    }
    // Asking in stored order keeps the cursor moving forwards, unless an escape is in the way.
    const low = from < BACKSLASH ? this.#literalFrom(at, from, false) : BACKSLASH;
    if (low > BACKSLASH) this.known[at] = known - MAY_ESCAPE;
    if (low > BACKSLASH || low < DOT && at > this.start) return this.#enterLiteral(at, low, true);
    const least = low === BACKSLASH ? low + 1 : low;
    const escape = this.#escapeFrom(at, label);
    if (escape < labelOfByte(least)) return this.#enterEscape(at, escape);
    const literal = this.#literalFrom(at, Math.max(from, least), true);
    if (escape >= labelOfByte(literal)) return this.#enterLiteral(at, literal, true);
    return this.#enterEscape(at, this.#escapeFrom(at, escape));
  }

  /** Whether a container's keys follow a node, whose label in the path is its first. */
  hasContents(at: number): boolean {
    const first = this.keys.path[at];
    if (first < DOT && this.keys.ceiling(at, DOT) === DOT) return true;
    return first <= OPEN && this.#hasItems(at, first === OPEN);
  }

  hasEmptyName(): boolean {
    const { keys, start } = this;
    if (this.#isEscaped) {
      return this.#enterBackslash(start) && keys.ceiling(start + 1, EMPTY_MARK) === EMPTY_MARK;
    }
    return keys.ceiling(start, KEY_END) === KEY_END || keys.ceiling(start, DOT) === DOT ||
      this.#hasItems(start, false);
  }

  labelAt(at: number): number {
    const { path } = this.keys;
    const isEscape = this.#isEscaped && path[at] === BACKSLASH;
    return isEscape ? labelOfEscape(path, at, path.length) : labelOfByte(path[at]);
  }

  parent(at: number): number {
    do at--; while (this.known[at] === WITHIN_ESCAPE);
    return at;
  }

  /** How many of the path's first `at` bytes begin the last key below them. */
  sharedWithKeyBefore(at: number): number {
    const cursor = this.#spareCursor();
    const { path } = this.keys;
    return cursor.seekBelow(path, at) ? sharedLength(cursor.key, cursor.length, path, at) : -1;
  }

  reserve(length: number): Uint8Array {
    this.knownUpTo(length);
    return this.keys.reserve(length);
  }

  knownUpTo(length: number): Uint8Array {
    if (length >= this.known.length) this.known = withRoom(this.known, length + 1);
    return this.known;
  }

  #hasItems(at: number, isInBracket: boolean): boolean {
    const { keys } = this;
    if (!isInBracket) {
      if (keys.ceiling(at, OPEN) !== OPEN) return false;
      const { key, length } = keys.cursor;
      if (indexEnd(key, at, length) >= 0) return true;
      if (at + 1 < length && key[at + 1] >= ZERO) return false;
    }
    // Only the reference writes a name such as `a[!`, which lies before the items of `a`.
    return seekItem(this.#spareCursor(), withRoom(keys.path.slice(0, at), at + 2), at);
  }

  /** Enters the least byte from `from` up that stands for itself, or with `isFound`, that byte. */
  #enterLiteral(at: number, from: number, isFound: boolean = false): number {
    const byte = isFound ? from : this.#literalFrom(at, from, true);
    return byte === NO_BYTE ? NO_NODE : this.#enter(at, at + 1);
  }

  #enterEscape(at: number, label: number): number {
    const end = at + (isSurrogateLabel(label) ? SURROGATE_ESCAPE_BYTES : 2);
    this.knownUpTo(end).fill(WITHIN_ESCAPE, at + 1, end);
    return this.#enter(at, end);
  }

  #enter(at: number, end: number): number {
    this.keys.enter(at, end);
    this.knownUpTo(end)[end] = this.unknown;
    return end;
  }

  /** Moves to the least byte from `from` up that starts a label, passing contents and metadata. */
  #literalFrom(at: number, from: number, passesEscapes: boolean): number {
    const { keys } = this;
    for (let byte = keys.ceiling(at, from);; byte = keys.ceiling(at, from)) {
      if (byte > BACKSLASH) return byte;
      const { key, length } = keys.cursor;
      from = byte + 1;
      if (byte === DOT || at === 0 && byte === METADATA) continue;
      if (this.#isEscaped) {
        if (byte !== OPEN && (byte !== BACKSLASH || !passesEscapes)) return byte;
      } else if (byte === OPEN && indexEnd(key, at, length) >= 0) {
        // Without escapes, names such as `ids[]` may follow the items of `ids`.
        keys.enter(at, at + 1);
        if (keys.ceiling(at + 1, NINE + 1) !== NO_BYTE) return OPEN;
      } else if (isDigit(byte) && at > this.start && indexEnd(key, at - 1, length) >= 0) {
        from = NINE + 1;
      } else return byte;
    }
  }

  /** Moves to a node's least escaped label from a label up, and returns its label. */
  #escapeFrom(at: number, label: number): number {
    const { keys } = this;
    if (label >= FIRST_SURROGATE_LABEL + SURROGATE_COUNT) return NO_LABEL;
    if (label > FIRST_SURROGATE_LABEL) {
      writeSurrogateEscape(surrogateOf(label), this.reserve(at + SURROGATE_ESCAPE_BYTES), at);
      if (keys.seek(at + SURROGATE_ESCAPE_BYTES) < at + 2) return NO_LABEL;
    } else {
      if (!this.#enterBackslash(at)) return NO_LABEL;
      let mark = keys.ceiling(at + 1, Math.min(byteFrom(label), SURROGATE_MARK));
      if (mark === EMPTY_MARK) mark = keys.ceiling(at + 1, SURROGATE_MARK);
      if (mark === NO_BYTE) return NO_LABEL;
    }
    const found = labelOfEscape(keys.cursor.key, at, keys.cursor.length);
    return found >= label ? found : keysOutOfOrder();
  }

  #enterBackslash(at: number): boolean {
    const { keys } = this;
    if (keys.isBelow(at) && keys.path[at] === BACKSLASH) return true;
    if (keys.ceiling(at, BACKSLASH) !== BACKSLASH) {
      this.known[at] &= LOWEST_MASK;
      return false;
    }
    keys.enter(at, at + 1);
    return true;
  }

  #spareCursor(): Cursor {
    return this.#spare ??= this.#store.cursor();
  }
}
