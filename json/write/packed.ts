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

import { BLOB } from "../../core/tags.ts";
import { ByteList } from "../../core/write/lists.ts";
import type { FileWriter } from "../../core/write/file_writer.ts";
import { ARRAY, BACKSLASH, ESCAPED, METADATA, OBJECT, ORDERED, SCALAR } from "../layout.ts";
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

/** The flags that a document needs for a value of this tag. */
export function flagsOf(tag: number): number {
  return tag < PACKED ? 0 : tag & (ESCAPED | ORDERED);
}

/** Turns a node into a payload, which it holds until the next. */
export class Packer {
  readonly #result: PayloadBuffer = new PayloadBuffer();
  readonly #bytes: ByteList = new ByteList();
  readonly #walker: Walker = new Walker((path, known, value) => this.#add(path, known, value));
  #tape!: Tape;
  #group: number = 0;

  /** The source orders that the tape has are packed too, unless `keepOrder` is `false`. */
  pack(tape: Tape, node: number, keepOrder: boolean = true): Payload {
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
    if (!keepOrder) tag &= ~ORDERED;
    if (!(tag & ESCAPED) && dependsOnSpelling(tape)) tag |= TWO_SPELLINGS;

    this.#tape = tape;
    this.#spell(node, tag, (tag & ESCAPED) !== 0, 0);
    if (tag & TWO_SPELLINGS) this.#spell(node, tag, true, IS_ESCAPED);
    return this.#result.setBytes(tag, bytes.items, 0, bytes.length);
  }

  #spell(node: number, tag: number, escaped: boolean, group: number): void {
    const tape = this.#tape;
    const prefix = tape.kinds.items[node] === OBJECT ? "." : "";
    this.#walker.prepare(tape, escaped);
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

/** Whether any name is not awkward itself, yet changes where names are escaped. */
function dependsOnSpelling({ names: { bytes, bounds } }: Tape): boolean {
  const { items } = bytes;
  const end = bounds.items[bounds.length - 1];
  for (let i = 0; i < end; i++) if (items[i] === BACKSLASH || items[i] === METADATA) return true;
  return false;
}

/** Writes the values, or the source orders, of packed containers. */
export class Unpacker {
  readonly #writer: FileWriter;
  readonly #escaped: boolean;
  readonly #group: number;
  #at: number = 0;

  constructor(writer: FileWriter, escaped: boolean, part: "values" | "orders") {
    this.#writer = writer;
    this.#escaped = escaped;
    this.#group = part === "orders" ? IS_ORDER : 0;
  }

  /** `key` holds what all the entries' keys start with, and is written over from there on. */
  unpack(key: ByteList, { tag, payload, start, end }: Payload): void {
    const group = this.#group | (this.#escaped && tag & TWO_SPELLINGS ? IS_ESCAPED : 0);
    const base = key.length;
    let isFirst = true;
    for (this.#at = start; this.#at < end;) {
      const head = payload[this.#at++];
      const known = base + this.#varint(payload);
      const pathStart = this.#pass(payload);
      const pathEnd = this.#at;
      const valueStart = this.#pass(payload);
      if ((head & ~TAG_BITS) !== group) continue;
      key.length = known;
      key.append(payload, pathStart, pathEnd);
      const shared = isFirst ? 0 : known;
      this.#writer.add(
        key.items,
        key.length,
        shared,
        head & TAG_BITS,
        payload,
        valueStart,
        this.#at,
      );
      isFirst = false;
    }
  }

  /** Moves past a length and that many bytes, and returns where they start. */
  #pass(payload: Uint8Array): number {
    const length = this.#varint(payload);
    this.#at += length;
    return this.#at - length;
  }

  #varint(payload: Uint8Array): number {
    let value = 0;
    for (let shift = 0;; shift += 7) {
      const byte = payload[this.#at++];
      value |= (byte & 0x7f) << shift;
      if (byte < 0x80) return value;
    }
  }
}
