import { malformed } from "../faults.ts";
import { maskIfBelow } from "../masks.ts";
import { OVERRUN } from "./bucket.ts";
import { PADDING_BYTES, readField } from "./fields.ts";
import {
  COUNT_BITS_SHIFT,
  FIRST_IS_NODE_SHIFT,
  IN_BLOCKS,
  IS_NODE,
  MAX_WIDTH,
  NINE_BITS,
  REFERENCE_BITS_SHIFT,
  SEPARATORS_SHIFT,
  UPPER_SHIFT,
  WIDTH_MASK,
  WORD_BYTES,
} from "./layout.ts";
import type { NodeRef } from "./node_ref.ts";
import type { Window } from "./window.ts";

export const SEPARATOR_ORDER = "has a separator that is not above the key before it";

/** What the word at the start of a node holds. */
export interface NodeHead {
  readonly isUpper: boolean;
  readonly firstIsNode: boolean;
  readonly referenceBits: number;
  readonly countBits: number;
  readonly separators: number;
  readonly labelLength: number;
}

export function nodeWord(head: NodeHead): number {
  return ((+head.isUpper << UPPER_SHIFT) | (+head.firstIsNode << FIRST_IS_NODE_SHIFT) |
    (head.referenceBits << REFERENCE_BITS_SHIFT) | (head.countBits << COUNT_BITS_SHIFT) |
    (head.separators << SEPARATORS_SHIFT) | head.labelLength) >>> 0;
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
  #countBits: number = 0;
  #referenceBits: number = 0;
  /** Where in the window its fields start; where in the file it ends, and its block may. */
  #fieldsAt: number = 0;
  #end: number = 0;
  #blockEnd: number = 0;

  read(ref: NodeRef): this {
    const window = this.window = ref.window();
    const at = ref.start - window.offset;
    this.labelAt = at + WORD_BYTES;
    if (ref.start + WORD_BYTES > ref.end) this.fault(OVERRUN);
    const word = this.#word = window.view.getInt32(at);
    // Its references count from the start of the blocks, so from among them they could lead back.
    if (word < 0 && ref.isInBlocks) this.fault("is in a block, but is marked as in the index");
    this.#referenceBits = (word >> REFERENCE_BITS_SHIFT) & WIDTH_MASK;
    this.#countBits = (word >> COUNT_BITS_SHIFT) & WIDTH_MASK;
    this.last = (word >> SEPARATORS_SHIFT) & NINE_BITS;
    this.labelLength = word & NINE_BITS;
    this.#fieldsAt = this.labelAt + this.labelLength + this.last;
    const bits = this.#referenceAt(this.last) + this.#referenceBits;
    this.#end = window.offset + this.#fieldsAt + ((bits + 7) >> 3);
    this.#blockEnd = ref.end;
    if (this.last > 256) this.fault("has more than 256 separators");
    if (Math.max(this.#referenceBits, this.#countBits) > MAX_WIDTH) {
      this.fault(`has fields of more than ${MAX_WIDTH} bits`);
    }
    if (this.#end + PADDING_BYTES > ref.end) this.fault(OVERRUN);
    this.first = ref.first;
    this.count = ref.count;
    return this;
  }

  /** The byte that a child's first key has after the label. Child 0 has none. */
  separator(child: number): number {
    return this.window.bytes[this.labelAt + this.labelLength + child - 1];
  }

  /** The child that would hold a key with this byte after the label. */
  childFor(byte: number): number {
    const { bytes } = this.window;
    const before = this.labelAt + this.labelLength - 1;
    let at = before;
    // Bisection by masks: which way it goes cannot be predicted, so a branch would cost more.
    for (let size = this.last + 1; size > 1; size -= size >> 1) {
      const half = size >> 1;
      at += half & maskIfBelow(bytes[at + half], byte + 1);
    }
    return at - before;
  }

  /** The child that holds the entry with this index; for any index up to its first, child 0. */
  childAt(index: number): number {
    if (index <= this.first) return 0;
    let child = 0;
    for (let size = this.last + 1; size > 1; size -= size >> 1) {
      if (this.#firstOf(child + (size >> 1)) <= index) child += size >> 1;
    }
    return child;
  }

  /** The index of a child's first entry; for one past the last child, of the entry after. */
  #firstOf(child: number): number {
    if (child === 0) return this.first;
    if (child > this.last) return this.first + this.count;
    const bit = this.#referenceAt(child) - this.#countBits;
    return this.first + readField(this.window.view, this.#fieldsAt, bit, this.#countBits);
  }

  /**
   * Points a reference at a child. References only point forwards, so no walk can go in circles.
   */
  locate(child: number, ref: NodeRef): void {
    const isUpper = this.#word < 0;
    const reference = child === 0 && !isUpper
      ? this.#word >> FIRST_IS_NODE_SHIFT
      : readField(this.window.view, this.#fieldsAt, this.#referenceAt(child), this.#referenceBits);
    if (isUpper) {
      const offset = (reference - (reference & (IS_NODE | IN_BLOCKS))) / 4;
      if (reference & IN_BLOCKS) ref.jump(true, offset);
      else ref.jump(false, this.#end + offset);
    } else {
      ref.start = this.#end + (reference - (reference & IS_NODE)) / 2;
      ref.end = this.#blockEnd;
    }
    ref.isNode = (reference & IS_NODE) !== 0;
    ref.first = this.#firstOf(child);
    const end = this.#firstOf(child + 1);
    if (end <= ref.first || end > this.first + this.count) {
      this.fault(`has counts that leave child ${child} no entries, or too many`);
    }
    ref.count = end - ref.first;
  }

  /** Reports a fault in this node. */
  fault(problem: string): never {
    malformed("node", this.window.offset + this.labelAt - WORD_BYTES, problem);
  }

  /** Each child has a count and a reference, but child 0 has only the reference, if upper. */
  #referenceAt(child: number): number {
    return child * (this.#countBits + this.#referenceBits) -
      (this.#word < 0 ? 0 : this.#referenceBits);
  }
}
