// A parsed document, held in flat lists. Text and values both become one, and one emitter reads it.

import { BLOB, orderBytes, STRING } from "../../core/internal.ts";
import { ByteList, IntList, ValueList } from "../../core/internal_write.ts";
import { isAwkward } from "../escapes.ts";
import { ARRAY, ESCAPED, OBJECT, ORDERED, SCALAR } from "../layout.ts";
import { isLongDecimal, type OnLongDecimal } from "./decimals.ts";
import { Names } from "./names.ts";
import { appendOrder } from "./order.ts";

/** For a node that has no value. */
export const NONE = -1;

/** What the lists hold for each node, beside its name and payload. */
const NODE_BYTES = 32;

const MIN_INT = -(2n ** 63n);
const MAX_INT = 2n ** 63n - 1n;
const MAX_UINT = 2n ** 64n - 1n;
/** No 64-bit integer has more characters, with its sign. */
const INTEGER_LENGTH = 20;

const FRACTION_OR_EXPONENT = /[.eE]/;
const NOT_ZERO = /^[-0.]*[1-9]/;

/**
 * Nodes are numbered as they start, the root first. To add one: give its name, if it is a member;
 * then add to `values` and call `leaf`, or call `open`, add its children and call `close`.
 */
export class Tape {
  /** In UTF-8, with a lone surrogate spelt as if it were a character. */
  readonly names: Names = new Names();
  /** `OBJECT`, `ARRAY` or `SCALAR`. An empty container below the root is a scalar. */
  readonly kinds: ByteList = new ByteList();
  /** The flags that a file needs for a node, its name and its contents. */
  readonly flags: ByteList = new ByteList();
  /** The place in `values` of a scalar, or of an object's source order, or `NONE`. */
  readonly valueAt: IntList = new IntList();
  readonly values: ValueList = new ValueList();
  /** A container's children are `counts[node]` of `children`, from `firsts[node]`. */
  readonly firsts: IntList = new IntList();
  readonly counts: IntList = new IntList();
  readonly children: IntList = new IntList();
  /** If a caller sets this, it gets the text of each float that is read from text, by node. */
  spellings: Map<number, string> | undefined;
  readonly #keepOrder: boolean;
  readonly #onLongDecimal: OnLongDecimal | undefined;
  readonly #open: IntList = new IntList();
  /** The children so far of all open containers. While open, `firsts` points into this. */
  readonly #pending: IntList = new IntList();
  readonly #scratch: ByteList = new ByteList();

  /** Without `onLongDecimal`, every decimal within the range of a float is rounded to one. */
  constructor(keepOrder: boolean, onLongDecimal?: OnLongDecimal) {
    this.#keepOrder = keepOrder;
    this.#onLongDecimal = onLongDecimal;
  }

  /** How many containers are open. */
  get depth(): number {
    return this.#open.length;
  }

  get inObject(): boolean {
    return this.depth > 0 && this.kinds.items[this.#open.items[this.depth - 1]] === OBJECT;
  }

  /** About how much memory it takes. */
  get bytes(): number {
    return this.kinds.length * NODE_BYTES + this.names.bytes.length + this.values.payloads.length;
  }

  /** The container that is open at a depth, its whole children so far, and the node after them. */
  openAt(depth: number): { node: number; children: Int32Array; end: number } {
    const node = this.#open.items[depth];
    const inner = depth + 1 < this.depth ? this.#open.items[depth + 1] : undefined;
    const last = inner === undefined ? this.#pending.length : this.firsts.items[inner] - 1;
    const children = this.#pending.items.subarray(this.firsts.items[node], last);
    return { node, children, end: inner ?? this.kinds.length };
  }

  /** Forgets all nodes but the first `kept`, which must be open containers. */
  clear(kept: number = 0): void {
    const { names, values } = this;
    this.kinds.length = this.flags.length = this.valueAt.length = kept;
    this.firsts.length =
      this.counts.length =
      this.#open.length =
      this.#pending.length =
        kept;
    this.children.length = 0;
    names.clear(kept);
    values.tags.length = values.payloads.length = 0;
    values.bounds.length = 1;
    if (this.spellings?.size) this.spellings.clear();
  }

  /** How many members gave way to a later one of the same name. */
  get repeats(): number {
    // Every other node is the child of a closed container, or is waiting to become one.
    return this.kinds.length - this.children.length - this.#pending.length;
  }

  name(text: string): void {
    if (this.names.bytes.appendText(text)) return;
    const bytes = orderBytes(text);
    this.names.bytes.append(bytes, 0, bytes.length);
  }

  string(text: string): void {
    const scratch = this.#scratch;
    scratch.length = 0;
    if (!scratch.appendText(text)) return this.literal(JSON.stringify(text));
    this.values.addBytes(STRING, scratch.items, 0, scratch.length);
    this.leaf();
  }

  integer(value: bigint): void {
    if (value < MIN_INT || value > MAX_UINT) return this.literal(String(value));
    if (value > MAX_INT) this.values.addUint(value);
    else this.values.addInt(value);
    this.leaf();
  }

  /** Adds a number as JSON spells it. */
  number(text: string): void {
    if (!FRACTION_OR_EXPONENT.test(text) && text !== "-0") {
      return text.length > INTEGER_LENGTH ? this.literal(text) : this.integer(BigInt(text));
    }
    const value = Number(text);
    if (!Number.isFinite(value) || value === 0 && NOT_ZERO.test(text)) return this.literal(text);
    if (this.#onLongDecimal && isLongDecimal(text, value) && this.#onLongDecimal(text)) {
      return this.literal(text);
    }
    this.spellings?.set(this.kinds.length, text);
    this.values.addFloat64(value);
    this.leaf();
  }

  /** Adds what has no type of its own, as its JSON text. */
  literal(json: string): void {
    this.#addLiteral(json);
    this.leaf();
  }

  leaf(): void {
    this.#addNode(SCALAR, this.#lastValue());
  }

  open(kind: number): void {
    this.#open.push(this.#addNode(kind, NONE));
  }

  close(): void {
    const node = this.#open.pop();
    const { children, kinds, flags } = this;
    const pending = this.#pending;
    const from = this.firsts.items[node];
    const first = this.firsts.items[node] = children.length;
    if (kinds.items[node] === OBJECT) this.#addMembers(node, from);
    else for (let i = from; i < pending.length; i++) children.push(pending.items[i]);
    pending.length = from;
    this.counts.items[node] = children.length - first;
    for (let i = first; i < children.length; i++) {
      flags.items[node] |= flags.items[children.items[i]];
    }
    if (children.length === first && node > 0) {
      this.#addLiteral(kinds.items[node] === ARRAY ? "[]" : "{}");
      kinds.items[node] = SCALAR;
      this.valueAt.items[node] = this.#lastValue();
    }
  }

  #addNode(kind: number, value: number): number {
    const node = this.kinds.length;
    const { bytes, bounds } = this.names;
    const awkward = this.inObject && isAwkward(bytes.items, bounds.items[node], bytes.length);
    this.names.close();
    this.flags.push(awkward ? ESCAPED : 0);
    this.kinds.push(kind);
    this.valueAt.push(value);
    this.#pending.push(node);
    this.firsts.push(this.#pending.length);
    this.counts.push(0);
    return node;
  }

  /** Lists an object's members by name. A repeated one keeps its first place and its last value. */
  #addMembers(node: number, from: number): void {
    const { names, children } = this;
    const { items, length } = this.#pending;
    let rising = from + 1;
    while (rising < length && names.compare(items[rising - 1], items[rising]) < 0) rising++;
    if (rising >= length) {
      for (let i = from; i < length; i++) children.push(items[i]);
      return;
    }
    names.sort(items, from, length);
    let count = 0;
    for (let i = from; i < length; i++) {
      const firstMet = items[i];
      while (i + 1 < length && names.compare(firstMet, items[i + 1]) === 0) i++;
      children.push(items[i]);
      items[from + count++] = firstMet;
    }
    if (this.#keepOrder) this.#addOrder(node, items, from, count);
  }

  /** `met` has, for each member by name, its first node, whose number gives its source order. */
  #addOrder(node: number, met: Int32Array, from: number, count: number): void {
    const ranks: number[] = [];
    for (let rank = 0; rank < count; rank++) ranks.push(rank);
    ranks.sort((a, b) => met[from + a] - met[from + b]);
    const scratch = this.#scratch;
    scratch.length = 0;
    if (!appendOrder(ranks, scratch)) return;
    this.values.addBytes(BLOB, scratch.items, 0, scratch.length);
    this.valueAt.items[node] = this.#lastValue();
    this.flags.items[node] |= ORDERED;
  }

  #addLiteral(json: string): void {
    const scratch = this.#scratch;
    scratch.length = 0;
    scratch.appendText(json);
    this.values.addBytes(BLOB, scratch.items, 0, scratch.length);
  }

  #lastValue(): number {
    return this.values.tags.length - 1;
  }
}
