import { corrupt } from "../faults.ts";
import { MAX_CODE_BITS } from "./code.ts";
import type { Container } from "./container.ts";
import { PADDING_BYTES, readField } from "./fields.ts";
import { MAX_BUCKET_TOKENS } from "./tokens.ts";
import type { Window, WindowSource } from "./window.ts";

// A node starts with one 32-bit word of these fields. Each constant is a field's lowest bit.
export const UPPER_SHIFT = 31;
export const FIRST_IS_NODE_SHIFT = 30;
export const REFERENCE_BITS_SHIFT = 24;
export const COUNT_BITS_SHIFT = 18;
export const SEPARATORS_SHIFT = 9;
export const WORD_BYTES = 4;
export const MAX_LABEL_BYTES = 0x1ff;
const WIDTH_MASK = 0x3f;
const MAX_WIDTH = 50;

// The low bits of a reference. Only those of an upper node have `IN_BLOCKS`.
export const IS_NODE = 1;
export const IN_BLOCKS = 2;

/**
 * No block or upper node is longer, padding included, so one read of this much is always enough
 * to finish a lookup or to take its next step. It is the size of the largest possible bucket.
 */
export const REACH = MAX_BUCKET_TOKENS * MAX_CODE_BITS / 8 + PADDING_BYTES;

/** A node or bucket that has been reached but not yet read. */
export class Place {
  window!: Window;
  /** Where in the window it starts, and the last place where a load of four bytes may. */
  at: number = 0;
  limit: number = 0;
  isNode: boolean = true;
  /** The index of its first entry, and how many entries it has. */
  first: number = 0;
  count: number = 0;
  readonly #container: Container;
  readonly #source: WindowSource;

  constructor(container: Container, source: WindowSource) {
    this.#container = container;
    this.#source = source;
  }

  toRoot(): void {
    const { index, blocks, info } = this.#container;
    this.jump(index.bytes > 0 ? index.offset : blocks.offset);
    this.isNode = true;
    this.first = 0;
    this.count = info.keys;
  }

  jumpIntoBlocks(offset: number): void {
    this.jump(this.#container.blocks.offset + offset);
  }

  /** Goes to an offset in the file. */
  jump(start: number): void {
    const { index, blocks } = this.#container;
    const section = start < blocks.offset ? index : blocks;
    const end = Math.min(start + REACH, section.offset + section.bytes);
    if (start >= end) corrupt("a reference points outside its trie");
    const window = this.window = this.#source.window(start, end);
    this.at = start - window.offset;
    this.limit = end - window.offset - PADDING_BYTES;
  }
}

/**
 * A node of the trie: a label that all its keys share, then children that split them by their next
 * byte. Child 0 takes all below the first separator; each other starts with its separator.
 */
export class Node {
  window!: Window;
  labelAt: number = 0;
  labelLength: number = 0;
  /** The number of separators, which is also the number of the last child. */
  last: number = 0;
  first: number = 0;
  count: number = 0;
  #word: number = 0;
  #fieldsAt: number = 0;
  #end: number = 0;
  #limit: number = 0;

  read(place: Place): void {
    const { window, at, limit } = place;
    if (at > limit) corrupt("a node lies outside its block");
    const word = this.#word = window.view.getInt32(at);
    const last = this.last = word >> SEPARATORS_SHIFT & MAX_LABEL_BYTES;
    const referenceBits = word >> REFERENCE_BITS_SHIFT & WIDTH_MASK;
    const countBits = word >> COUNT_BITS_SHIFT & WIDTH_MASK;
    const bits = last * (countBits + referenceBits) + (word < 0 ? referenceBits : 0);
    this.labelAt = at + WORD_BYTES;
    this.labelLength = word & MAX_LABEL_BYTES;
    this.#fieldsAt = this.labelAt + this.labelLength + last;
    this.#end = this.#fieldsAt + (bits + 7 >> 3);
    if (this.#end > limit || referenceBits > MAX_WIDTH || countBits > MAX_WIDTH) {
      corrupt("a node is larger than its block");
    }
    this.window = window;
    this.#limit = limit;
    this.first = place.first;
    this.count = place.count;
  }

  /** The byte that a child's first key has after the label. Child 0 has none. */
  separator(child: number): number {
    return this.window.bytes[this.labelAt + this.labelLength + child - 1];
  }

  /** The child that would hold a key with this byte after the label. */
  childFor(byte: number): number {
    const bytes = this.window.bytes;
    const before = this.labelAt + this.labelLength - 1;
    let at = before;
    // Bisection by masks: which way it goes cannot be predicted, so a branch would cost more.
    for (let size = this.last + 1; size > 1;) {
      const half = size >> 1;
      at += half & bytes[at + half] - byte - 1 >> 31;
      size -= half;
    }
    return at - before;
  }

  /** The child that holds the entry with this index. */
  childAt(index: number): number {
    let child = 0;
    for (let size = this.last + 1; size > 1;) {
      const half = size >> 1;
      if (this.firstOf(child + half) <= index) child += half;
      size -= half;
    }
    return child;
  }

  /** The index of a child's first entry; for one past the last child, of the entry after. */
  firstOf(child: number): number {
    if (child === 0) return this.first;
    if (child > this.last) return this.first + this.count;
    const countBits = this.#word >> COUNT_BITS_SHIFT & WIDTH_MASK;
    const bit = this.#referenceAt(child) - countBits;
    return this.first + readField(this.window.view, this.#fieldsAt, bit, countBits);
  }

  /** Points a place at a child. References only point forwards, so no walk can go in circles. */
  enter(child: number, place: Place): void {
    const reference = this.#reference(child);
    if (this.#word >= 0) {
      place.window = this.window;
      place.at = this.#end + (reference >>> 1);
      place.limit = this.#limit;
    } else {
      const offset = (reference - (reference & 3)) / 4;
      if (reference & IN_BLOCKS) place.jumpIntoBlocks(offset);
      else place.jump(this.window.offset + this.#end + offset);
    }
    place.isNode = (reference & IS_NODE) !== 0;
    place.first = this.firstOf(child);
    const end = this.firstOf(child + 1);
    if (end <= place.first || end > this.first + this.count) corrupt("a node's counts do not rise");
    place.count = end - place.first;
  }

  isNode(child: number): boolean {
    return (this.#reference(child) & IS_NODE) !== 0;
  }

  #reference(child: number): number {
    const word = this.#word;
    if (child === 0 && word >= 0) return word >> FIRST_IS_NODE_SHIFT;
    const width = word >> REFERENCE_BITS_SHIFT & WIDTH_MASK;
    return readField(this.window.view, this.#fieldsAt, this.#referenceAt(child), width);
  }

  /** Fields go count, reference for each child but the first, whose reference may lead them. */
  #referenceAt(child: number): number {
    const word = this.#word;
    const referenceBits = word >> REFERENCE_BITS_SHIFT & WIDTH_MASK;
    const countBits = word >> COUNT_BITS_SHIFT & WIDTH_MASK;
    return child * (countBits + referenceBits) - (referenceBits & ~word >> UPPER_SHIFT);
  }
}
