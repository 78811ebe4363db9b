// Growing typed arrays. The encoders keep everything in these, never in an object per key.

import { AdvisedError } from "../../bitstream/error.ts";
import { encodeWellFormed, MAX_BYTES_PER_UNIT } from "../utf8.ts";

/** Offsets into a list are held in signed 32-bit integers. */
const MAX_ITEMS = 2 ** 31 - 1;

/** `set` needs a subarray, which costs as much as copying about this many items one by one. */
const SHORT_COPY = 64;

type Items = Uint8Array<ArrayBuffer> | Uint16Array<ArrayBuffer> | Int32Array<ArrayBuffer>;

function grown<T extends Items>(items: T, needed: number): T {
  if (needed > MAX_ITEMS) {
    throw new AdvisedError(
      "LIMIT",
      "Cannot encode in memory: the keys and values take over 2 GiB",
      "stream",
      "a dense file of any size can be written by encodeStream",
    );
  }
  const length = Math.min(MAX_ITEMS, Math.max(needed, items.length * 2));
  const larger = new (items.constructor as new (length: number) => T)(length);
  larger.set(items);
  return larger;
}

/** Integers: the first `length` of `items`. */
export class IntList {
  items: Int32Array<ArrayBuffer>;
  length: number = 0;

  constructor(capacity: number = 16) {
    this.items = new Int32Array(capacity);
  }

  push(item: number): void {
    if (this.length === this.items.length) this.items = grown(this.items, this.length + 1);
    this.items[this.length++] = item;
  }

  pushMany(item: number, count: number): void {
    if (this.length + count > this.items.length) {
      this.items = grown(this.items, this.length + count);
    }
    this.items.fill(item, this.length, this.length += count);
  }

  append(items: Uint16Array): void {
    const needed = this.length + items.length;
    if (needed > this.items.length) this.items = grown(this.items, needed);
    this.items.set(items, this.length);
    this.length = needed;
  }

  /** Sets the length, and returns the items. They hold what they last held, or else 0. */
  resize(length: number): Int32Array<ArrayBuffer> {
    if (length > this.items.length) this.items = grown(this.items, length);
    this.length = length;
    return this.view();
  }

  pop(): number {
    return this.items[--this.length];
  }

  view(): Int32Array<ArrayBuffer> {
    return this.items.subarray(0, this.length);
  }
}

/** Integers below 2^16: the first `length` of `items`. */
export class ShortList {
  items: Uint16Array<ArrayBuffer>;
  length: number = 0;

  constructor(capacity: number) {
    this.items = grown(new Uint16Array(1), Math.min(capacity, MAX_ITEMS));
  }

  push(item: number): void {
    if (this.length === this.items.length) this.items = grown(this.items, this.length + 1);
    this.items[this.length++] = item;
  }

  /** Makes room for `count` more items, and returns the buffer that has it. */
  reserve(count: number): Uint16Array<ArrayBuffer> {
    const needed = this.length + count;
    if (needed > this.items.length) this.items = grown(this.items, needed);
    return this.items;
  }

  append(source: Uint16Array, start: number, end: number): void {
    const items = this.reserve(end - start);
    let at = this.length;
    if (end - start > SHORT_COPY) items.set(source.subarray(start, end), at);
    else for (let i = start; i < end; i++) items[at++] = source[i];
    this.length += end - start;
  }

  view(): Uint16Array<ArrayBuffer> {
    return this.items.subarray(0, this.length);
  }
}

/** Bytes: the first `length` of `items`. */
export class ByteList {
  items: Uint8Array<ArrayBuffer>;
  length: number = 0;

  constructor(capacity: number = 64) {
    this.items = new Uint8Array(capacity);
  }

  /** Makes room for `count` more bytes, and returns the buffer that has it. */
  reserve(count: number): Uint8Array<ArrayBuffer> {
    const needed = this.length + count;
    if (needed > this.items.length) this.items = grown(this.items, needed);
    return this.items;
  }

  push(byte: number): void {
    this.reserve(1)[this.length++] = byte;
  }

  append(bytes: Uint8Array, start: number, end: number): void {
    const items = this.reserve(end - start);
    let at = this.length;
    if (end - start > SHORT_COPY) items.set(bytes.subarray(start, end), at);
    else for (let i = start; i < end; i++) items[at++] = bytes[i];
    this.length += end - start;
  }

  /** Adds text as UTF-8. With a lone surrogate in it, adds nothing and returns `false`. */
  appendText(text: string): boolean {
    const end = encodeWellFormed(text, this.reserve(text.length * MAX_BYTES_PER_UNIT), this.length);
    if (end !== undefined) this.length = end;
    return end !== undefined;
  }

  /** Adds a safe, non-negative integer as LEB128. */
  appendVarint(value: number): void {
    for (; value > 0x7f; value = Math.floor(value / 0x80)) this.push(0x80 | (value & 0x7f));
    this.push(value);
  }

  view(): Uint8Array<ArrayBuffer> {
    return this.items.subarray(0, this.length);
  }
}

/** 0, 1, 2 and so on. */
export function numbersBelow(count: number): Int32Array<ArrayBuffer> {
  const numbers = new Int32Array(count);
  for (let i = 0; i < count; i++) numbers[i] = i;
  return numbers;
}
