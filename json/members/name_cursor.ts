import {
  type Cursor,
  PAST_EVERY_BYTE,
  pooledBytes,
  sharedLength,
  ValueSlot,
  withRoom,
} from "../../core/internal.ts";
import { SURROGATE_LEAD, writeUnescaped } from "../escapes.ts";
import { BACKSLASH } from "../layout.ts";
import type { Container } from "../read/branch.ts";
import { nameBelow } from "./name_below.ts";
import { USUAL_NAME_BYTES } from "./name_trie.ts";
import { NameWalk } from "./name_walk.ts";

/**
 * A cursor on the set of one object's member names, unescaped. A move may take several reads. It
 * changes `key` only once they are done, so if one finds bytes missing, the repeated move starts
 * afresh from that key.
 */
export class NameCursor implements Cursor {
  key: Uint8Array = pooledBytes(USUAL_NAME_BYTES);
  length: number = 0;
  shared: number = 0;
  isPartial: boolean = false;
  /** A move may end, as if there were no more names, rather than change this many first bytes. */
  fixedBytes: number = 0;
  protected readonly object: Container;
  readonly #walk: NameWalk;
  /** Whether the walk stands on `key`. */
  #isInStep: boolean = false;
  /** Where in `key` its first escaped label is, if it has one. Up to there it is as stored. */
  #escapedFrom: number = Infinity;
  /** The end of a new name, while it is compared with the last. */
  #unescaped: Uint8Array = pooledBytes(USUAL_NAME_BYTES);
  /** Makes the forward moves by which an earlier name is found. */
  #forward: NameCursor | undefined;

  constructor(object: Container, mayStopShort: boolean = false) {
    this.object = object;
    this.#walk = new NameWalk(object, mayStopShort);
  }

  /** What comes before each name in the file's keys. A remote search foresees its pages by it. */
  get memberPrefix(): Uint8Array {
    return this.object.prefix.subarray(0, this.object.at);
  }

  seek(name: Uint8Array, length: number): boolean {
    this.#isInStep = false;
    const found = this.#walk.seek(name, length, this.object.at + this.fixedBytes) &&
      this.#readName();
    this.shared = 0;
    return found;
  }

  seekBelow(name: Uint8Array | undefined, length: number): boolean {
    this.#isInStep = false;
    this.#forward ??= new NameCursor(this.object);
    const below = nameBelow(this.object, this.#forward, name?.subarray(0, length));
    if (below === undefined) return false;
    this.shared = sharedLength(this.key, this.length, below, below.length);
    this.key = below;
    this.length = below.length;
    this.isPartial = false;
    return true;
  }

  seekIndex(index: number): boolean {
    let found = this.seek(this.key, 0);
    for (; found && index > 0; index--) found = this.next();
    return found;
  }

  next(): boolean {
    return this.skip(this.length, 0);
  }

  previous(): boolean {
    return this.seekBelow(this.key, this.length);
  }

  skip(depth: number, byte: number): boolean {
    const at = this.#isInStep ? this.#nodeOf(depth, byte) : -1;
    this.#isInStep = false;
    if (at >= 0) {
      const top = this.fixedBytes > 0 ? this.#nodeOf(this.fixedBytes, PAST_EVERY_BYTE) : -1;
      return this.#walk.skip(at, byte, top) && this.#readName();
    }
    const target = [...this.key.subarray(0, depth)];
    if (!this.isPartial || depth < this.length || byte > 0) target.push(byte);
    while (target.at(-1) === PAST_EVERY_BYTE) {
      target.pop();
      if (target.length === 0) return false;
      target[target.length - 1]++;
    }
    return this.#walk.seek(Uint8Array.from(target), target.length) && this.#readName();
  }

  /** As in any set. A member's value may be a container, which no slot can hold. */
  value(): ValueSlot {
    return new ValueSlot();
  }

  /** The current member's value, if it is a scalar whose key the file's cursor is still on. */
  scalarAtHand(): ValueSlot | undefined {
    const { keys, end } = this.#walk;
    return this.#isInStep && keys.isOn(end) ? keys.cursor.value() : undefined;
  }

  /** The walk's node for a depth in `key`, or -1 where that may split a surrogate. */
  #nodeOf(depth: number, byte: number): number {
    const { start, keys: { path } } = this.#walk;
    if (depth <= this.#escapedFrom) {
      const maySplit = depth > 0 && this.key[depth - 1] === SURROGATE_LEAD && byte > 0x80;
      return maySplit ? -1 : start + depth;
    }
    let at = start + this.#escapedFrom;
    for (let i = this.#escapedFrom; i < depth; i++) {
      if (this.key[i] === SURROGATE_LEAD) return -1;
      at += path[at] === BACKSLASH ? 2 : 1;
    }
    return at;
  }

  /** Brings `key` up to date with the walk. */
  #readName(): true {
    const { start, end, changed, isPartial, keys: { path } } = this.#walk;
    if (end - start > this.key.length) this.key = withRoom(this.key, end - start);
    const { key } = this;
    // First pass the labels that the move kept, but no surrogate, whose escape is longer.
    let length = Math.min(changed - start, this.#escapedFrom, this.length);
    let at = start + length;
    for (; at < changed && length < this.length && key[length] !== SURROGATE_LEAD; length++) {
      at += path[at] === BACKSLASH ? 2 : 1;
    }
    if (length <= this.#escapedFrom) this.#escapedFrom = Infinity;
    const escape = this.object.source.spelling === "escaped" ? BACKSLASH : -1;
    let shared = length;
    for (; at < end && path[at] !== escape; at++, length++) {
      if (shared === length && length < this.length && key[length] === path[at]) shared++;
      key[length] = path[at];
    }
    if (at < end) {
      this.#escapedFrom = Math.min(this.#escapedFrom, length);
      const rest = this.#unescaped = withRoom(this.#unescaped, end - at);
      const count = writeUnescaped(path, at, end, rest, 0);
      for (let i = 0; i < count; i++, length++) {
        if (shared === length && length < this.length && key[length] === rest[i]) shared++;
        key[length] = rest[i];
      }
    }
    this.length = length;
    this.shared = shared;
    this.isPartial = isPartial;
    return this.#isInStep = true;
  }
}
