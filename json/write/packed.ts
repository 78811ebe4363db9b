// A container as one value, so that it passes through a sorter whole. It is held as the entries
// that it will become, less the name above them, each as:
//
//     head: the value's tag, plus IS_ORDER and IS_ESCAPED
//     varint: how many bytes its path keeps of the last one in its group
//     varint and bytes: the rest of its path
//     varint and bytes: its payload
//
// Whether a document's names are escaped is known only at its end. Most containers are spelled
// alike either way; the few that are not are packed twice.

import { BLOB, ByteReader } from "../../core/internal.ts";
import { ByteList } from "../../core/internal_write.ts";
import { ARRAY, BACKSLASH, ESCAPED, METADATA, OBJECT, ORDERED, SCALAR } from "../layout.ts";
import { NOT_PLAIN, scalarNeeds } from "./needs.ts";
import { type Payload, PayloadBuffer } from "./payloads.ts";
import { NONE, type Tape } from "./tape.ts";
import { Walker } from "./walker.ts";

// The tag of a packed container is PACKED plus its flags (ESCAPED, ORDERED) plus these.
export const PACKED = 0x10;
export const IS_ARRAY = 0x04;
const TWO_SPELLINGS = 0x08;

// The head of an entry.
const TAG_BITS = 0x07;
const IS_ORDER = 0x08;
const IS_ESCAPED = 0x10;

/** What a document needs for a value of this tag. */
export function valueNeeds(tag: number): number {
  return tag < PACKED ? scalarNeeds(tag) : tag & (ESCAPED | ORDERED) | NOT_PLAIN;
}

export interface PackOptions {
  /** Whether to pack the source orders that the tape has. Defaults to `true`. */
  readonly keepOrder?: boolean;
  /** A node after all that lie within this one. Packing takes time for each node up to it. */
  readonly end?: number;
}

const NO_OPTIONS: PackOptions = {};

/** Turns a node into a payload, which it holds until the next. */
export class Packer {
  readonly #result: PayloadBuffer = new PayloadBuffer();
  readonly #bytes: ByteList = new ByteList();
  readonly #walker: Walker = new Walker((path, known, value) => this.#add(path, known, value));
  #tape!: Tape;
  #group: number = 0;

  pack(tape: Tape, node: number, options: PackOptions = NO_OPTIONS): Payload {
    const kind = tape.kinds.items[node];
    if (kind === SCALAR) return this.#result.point(tape.values, tape.valueAt.items[node]);
    const bytes = this.#bytes;
    bytes.length = 0;
    const count = tape.counts.items[node];
    if (count === 0) {
      bytes.appendText(kind === ARRAY ? "[]" : "{}");
      return this.#result.setBytes(BLOB, bytes.items, 0, bytes.length);
    }
    // The node's own flags count its name too, which is not packed.
    let tag = PACKED | (kind === ARRAY ? IS_ARRAY : 0) |
      (tape.valueAt.items[node] === NONE ? 0 : ORDERED);
    for (let i = 0; i < count; i++) {
      tag |= tape.flags.items[tape.children.items[tape.firsts.items[node] + i]];
    }
    const { keepOrder = true, end = tape.kinds.length } = options;
    if (!keepOrder) tag &= ~ORDERED;
    if (!(tag & ESCAPED) && dependsOnSpelling(tape, node, end)) tag |= TWO_SPELLINGS;

    this.#tape = tape;
    this.#spell(node, end, tag, (tag & ESCAPED) !== 0, 0);
    if (tag & TWO_SPELLINGS) this.#spell(node, end, tag, true, IS_ESCAPED);
    return this.#result.setBytes(tag, bytes.items, 0, bytes.length);
  }

  #spell(node: number, end: number, tag: number, escaped: boolean, group: number): void {
    const tape = this.#tape;
    const prefix = tape.kinds.items[node] === OBJECT ? "." : "";
    this.#walker.prepare(tape, escaped, node, end);
    this.#group = group | IS_ORDER;
    if (tag & ORDERED) this.#walker.orders(node, prefix);
    this.#group = group;
    this.#walker.values(node, prefix, 0, tape.counts.items[node]);
  }

  #add(path: ByteList, known: number, value: number): void {
    const { tags, payloads, bounds: { items: bounds } } = this.#tape.values;
    const bytes = this.#bytes;
    bytes.push(this.#group | tags.items[value]);
    bytes.appendVarint(known);
    bytes.appendVarint(path.length - known);
    bytes.append(path.items, known, path.length);
    bytes.appendVarint(bounds[value + 1] - bounds[value]);
    bytes.append(payloads.items, bounds[value], bounds[value + 1]);
  }
}

/** Whether a name within a node may be not awkward itself, yet change where names are escaped. */
function dependsOnSpelling({ names: { bytes, bounds } }: Tape, node: number, end: number): boolean {
  const { items } = bytes;
  for (let i = bounds.items[node + 1]; i < bounds.items[end]; i++) {
    if (items[i] === BACKSLASH || items[i] === METADATA) return true;
  }
  return false;
}

/** Goes through the values, or the source orders, of one packed container at a time. */
export class PackedReader extends ByteReader implements Payload {
  /** The path keeps so many bytes of the last, and goes on with a part of `payload`. */
  kept: number = 0;
  pathStart: number = 0;
  pathEnd: number = 0;
  tag: number = 0;
  payload: Uint8Array = new Uint8Array(0);
  start: number = 0;
  end: number = 0;
  readonly #part: number;
  readonly #escaped: boolean;
  #group: number = 0;
  #last: number = 0;

  constructor(part: "values" | "orders", escaped: boolean) {
    super();
    this.#part = part === "orders" ? IS_ORDER : 0;
    this.#escaped = escaped;
  }

  open({ tag, payload, start, end }: Payload): this {
    this.#group = this.#part | (this.#escaped && tag & TWO_SPELLINGS ? IS_ESCAPED : 0);
    this.payload = this.bytes = payload;
    this.at = start;
    this.#last = end;
    return this;
  }

  next(): boolean {
    while (this.at < this.#last) {
      const head = this.bytes[this.at++];
      this.kept = this.varint();
      this.pathStart = this.#pass();
      this.pathEnd = this.at;
      this.start = this.#pass();
      this.end = this.at;
      this.tag = head & TAG_BITS;
      if (head - this.tag === this.#group) return true;
    }
    return false;
  }

  /** Moves past a length and that many bytes, and returns where they start. */
  #pass(): number {
    const length = this.varint();
    this.at += length;
    return this.at - length;
  }
}
