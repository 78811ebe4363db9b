// Walks the names of one object's members in name order, over keys that lie in another order.
//
// Think of the names as a trie. A node is a prefix of names, and is known by its length in the keys.
// Its children are the labels that follow it. The keys are that same trie, but for two things:
//
//   as stored     a-b   a.x   a7   a[0]   a\.b   ab        (`a` is an object or an array, not both)
//   by name       a     a-b   a.b  a7     ab
//
// 1. The member that ends at a node has its contents under `.` or `[`, after lower labels.
// 2. An escaped label lies under `\`, not where its own byte would.
//
// Both lie at or below `\`. So where a node's first stored byte is higher, as nearly all are in
// words, the two orders agree, and a move costs one skip. At any other node the walk looks ahead for
// contents and escapes, and ordered_paths.ts saves later walks from doing so again.

import { isSurrogateAt, needsEscape } from "../escapes.ts";
import { BACKSLASH, DOT, METADATA, OPEN } from "../layout.ts";
import type { Container } from "../read/branch.ts";
import { indexEnd } from "../read/key_steps.ts";
import { keysOutOfOrder, type PathCursor } from "../read/path_cursor.ts";
import { isSurrogateLabel, labelFrom, labelOfByte, labelOfEscape } from "./labels.ts";
import { MAY_ESCAPE, NameTrie, NO_NODE, WITHIN_ESCAPE } from "./name_trie.ts";
import { keyIndex, type OrderedPaths, orderedPathsOf } from "./ordered_paths.ts";

/**
 * A look-ahead goes from the deepest node up, though the shallowest decides. So after this many it
 * jumps to the top ones, lest each of `1`, `11`, `111` and so on cost a move for every longer name.
 */
const DEEP_NODES = 8;

/** Each move returns whether it found a name. After one that throws, only `seek` may follow. */
export class NameWalk {
  /** The current name is spelt in `keys.path` from `start` up to `end`. */
  readonly keys: PathCursor;
  readonly start: number;
  end: number = 0;
  /** The lowest node whose label the last move changed. */
  changed: number = 0;
  /** Whether the last move stopped before a look-ahead, on what only begins the next name. */
  isPartial: boolean = false;
  readonly #trie: NameTrie;
  readonly #ordered: OrderedPaths;
  readonly #mayStopShort: boolean;
  readonly #isEscaped: boolean;

  constructor(object: Container, mayStopShort: boolean) {
    this.#trie = new NameTrie(object);
    this.#ordered = orderedPathsOf(object.source.store);
    this.keys = this.#trie.keys;
    this.start = object.at;
    this.#mayStopShort = mayStopShort;
    this.#isEscaped = object.source.spelling === "escaped";
  }

  /** Moves to the first name at or above this one. It need go no further up than the node `top`. */
  seek(name: Uint8Array, length: number, top: number = this.start): boolean {
    const { keys, start } = this;
    // The keys on either side show the nodes that the file has. The rest are entered in turn.
    let [at, i] = this.#spell(name, length);
    let common = Math.max(keys.seek(at), start);
    if (at > common + 1) common = Math.max(common, this.#trie.sharedWithKeyBefore(at));
    for (; at > common; i--) at = this.#trie.parent(at);
    this.changed = start;
    while (i < length) {
      const label = labelFrom(name, i, length);
      const end = this.#trie.enterChild(at, label);
      if (end === NO_NODE) return this.#ascend(at, top, false);
      const bytes = label === labelOfByte(name[i])
        ? 1
        : isSurrogateAt(name, i, length)
        ? 3
        : length;
      // Past a label that is higher than the name's, the first name will do.
      i = this.#trie.labelAt(at) === label ? i + bytes : length;
      at = end;
    }
    if (at > start) return this.#descend(at, false);
    return this.#trie.hasEmptyName()
      ? this.#stopAt(start, false)
      : this.#next(start, 0, start, false);
  }

  /**
   * Moves to the first name that has a node of the current one and then `byte`, or is higher. It
   * goes no further up than the node `top`.
   */
  skip(at: number, byte: number, top: number): boolean {
    this.changed = at;
    if (this.isPartial && at === this.end && byte === 0) return this.#descend(at, false);
    return this.#next(at, byte, Math.max(top, this.start), this.#mayStopShort);
  }

  #next(at: number, byte: number, top: number, mayStopShort: boolean): boolean {
    const end = this.#trie.enterChild(at, labelOfByte(byte));
    return end === NO_NODE ? this.#ascend(at, top, mayStopShort) : this.#descend(end, mayStopShort);
  }

  /** Spells as much of a name as has one sure spelling. Returns how far that is in each. */
  #spell(name: Uint8Array, length: number): [at: number, i: number] {
    const path = this.#trie.reserve(this.start + 2 * length);
    const known = this.#trie.known;
    let at = this.start;
    let i = 0;
    for (; i < length && labelFrom(name, i, length) === labelOfByte(name[i]); i++) {
      const byte = name[i];
      if (!this.#isEscaped && (byte === DOT || byte === OPEN || at === 0 && byte === METADATA)) {
        break;
      }
      known[at] = this.#trie.unknown;
      if (this.#isEscaped && needsEscape(byte, i === 0)) {
        path[at++] = BACKSLASH;
        known[at] = WITHIN_ESCAPE;
      }
      path[at++] = byte;
    }
    known[at] = this.#trie.unknown;
    return [at, i];
  }

  /** Goes on from a node that has no more children. */
  #ascend(at: number, top: number, mayStopShort: boolean): boolean {
    for (;;) {
      at = this.#openAbove(at, top);
      if (at < top) return false;
      const end = this.#trie.enterChild(at, this.#trie.labelAt(at) + 1);
      if (end === NO_NODE) continue;
      this.changed = Math.min(this.changed, at);
      return this.#descend(end, mayStopShort);
    }
  }

  /** The nearest node above this one that may have more children, if one does up to `top`. */
  #openAbove(from: number, top: number): number {
    // A node that the cursor has passed has none, unless an escape has put them out of order.
    let open = Math.max(this.keys.openBelow(from), top - 1);
    if (!this.#isEscaped) return open;
    const known = this.#trie.known;
    let at = from - 1;
    while (at > open && known[at] < MAY_ESCAPE) at--;
    if (at > open && known[at] === MAY_ESCAPE) {
      // Nothing is known of it. The key before the path shows the first that has earlier children.
      open = Math.max(open, this.#trie.sharedWithKeyBefore(from));
      at = Math.min(at, open);
    }
    while (known[at] === WITHIN_ESCAPE) at--;
    return at;
  }

  /** Goes to the first name from a node down. The cursor is on the node's first key. */
  #descend(at: number, mayStopShort: boolean): true {
    const { keys } = this;
    for (let topNodes = DEEP_NODES;; topNodes *= 2) {
      const { key, length } = keys.cursor;
      const known = this.#trie.knownUpTo(length);
      /** The first node that needs a look-ahead. */
      let checkFrom = NO_NODE;
      let end = at;
      // This reads the first key's name, up to its end or to a surrogate, which may not be least.
      for (; end < length; end++) {
        const byte = key[end];
        known[end] = 0;
        if (byte > BACKSLASH) continue;
        if (byte === DOT || byte === OPEN && indexEnd(key, end, length) >= 0) break;
        if (byte === BACKSLASH && this.#isEscaped) {
          if (isSurrogateLabel(labelOfEscape(key, end, length))) break;
          known[end] = MAY_ESCAPE | BACKSLASH;
          known[++end] = WITHIN_ESCAPE;
        } else if (checkFrom === NO_NODE) {
          checkFrom = end;
          if (mayStopShort) break;
        }
      }
      const lowest = end === length ? 0 : key[end] === DOT ? DOT + 1 : key[end];
      known[end] = this.#trie.unknown | lowest;
      keys.enter(at, end);
      if (end === checkFrom) return this.#stopAt(end, true);

      /** The shallowest node where a member ends, and one above it whose least label may be escaped. */
      let member = end;
      let escaping = lowest === BACKSLASH ? end : NO_NODE;
      const index = keyIndex(keys.cursor);
      if (checkFrom !== NO_NODE && !this.#ordered.has(index, this.start, checkFrom)) {
        // The move past this member settles most nodes, and the next move would make it anyway.
        keys.ceiling(end, lowest === OPEN ? OPEN + 1 : lowest);
        // A look-ahead that starts at a surrogate says nothing of the rest of the name.
        let isInOrder = lowest !== BACKSLASH;
        for (let node = end, count = 0; (node = keys.openBelow(node)) >= checkFrom;) {
          if (++count === DEEP_NODES && node > checkFrom + topNodes) {
            node = at = this.#trie.parent(checkFrom + topNodes);
            member = escaping = NO_NODE;
            isInOrder = false;
            continue;
          }
          if (known[node] !== 0 || keys.path[node] > BACKSLASH) continue;
          if (this.#trie.hasContents(node)) [member, escaping] = [node, NO_NODE];
          if (!this.#isEscaped || keys.ceiling(node, BACKSLASH) !== BACKSLASH) continue;
          known[node] = MAY_ESCAPE;
          isInOrder = false;
          if (member !== node && keys.path[node] > DOT) escaping = node;
        }
        if (isInOrder && member === end) this.#ordered.add(index, checkFrom);
      }
      if (escaping !== NO_NODE) at = this.#trie.enterChild(escaping, 0);
      else if (member !== NO_NODE) return this.#stopAt(member, false);
      else keys.seek(at);
      if (at === NO_NODE) keysOutOfOrder();
    }
  }

  #stopAt(end: number, isPartial: boolean): true {
    this.end = end;
    this.isPartial = isPartial;
    return true;
  }
}
