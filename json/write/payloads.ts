// Values in the form that the encoders take: a tag and a payload, as `ValueList` describes them.

import { decodeVarint, unzigzag } from "../../bitstream/varint.ts";
import {
  BLOB,
  BOOL,
  decodeUtf8,
  FLOAT32,
  FLOAT64,
  INT,
  STRING,
  TYPE_NAMES,
  UINT,
  type ValueSlot,
  viewOf,
} from "../../core/internal.ts";
import { type Sorter, ValueList } from "../../core/internal_write.ts";
import type { TypedValue, Value } from "../../core/mod.ts";

/** A value: its tag, and `payload` from `start` up to `end`. */
export interface Payload {
  readonly tag: number;
  readonly payload: Uint8Array;
  readonly start: number;
  readonly end: number;
}

/** Holds one value at a time, so that passing one on allocates nothing. */
export class PayloadBuffer implements Payload {
  tag: number = 0;
  payload: Uint8Array = new Uint8Array(0);
  start: number = 0;
  end: number = 0;
  readonly #list: ValueList = new ValueList();

  /** Sets a value as `Encoder.add` takes it. */
  set(value: Value | TypedValue): this {
    this.#list.clear();
    this.#list.add(value);
    return this.point(this.#list, 0);
  }

  /** Sets a value that was read from a file. A string's bytes stay where they are, unchecked. */
  setSlot(slot: ValueSlot): this {
    const { type, buffer, start, end } = slot;
    if (type !== "string" && type !== "blob") return this.set({ type, value: slot.scalar });
    return this.setBytes(type === "blob" ? BLOB : STRING, buffer, start, end);
  }

  /** Refers to a value of a list. */
  point({ tags, payloads, bounds }: ValueList, index: number): this {
    return this.setBytes(
      tags.items[index],
      payloads.items,
      bounds.items[index],
      bounds.items[index + 1],
    );
  }

  setBytes(tag: number, payload: Uint8Array, start: number, end: number): this {
    this.tag = tag;
    this.payload = payload;
    this.start = start;
    this.end = end;
    return this;
  }
}

/** What a payload of one of the eight types holds. A string that is not UTF-8 comes as bytes. */
export function typedValueOf({ tag, payload, start, end }: Payload): TypedValue {
  let value: Value = null;
  if (tag === BOOL) value = payload[start] === 1;
  else if (tag === INT || tag === UINT) {
    const code = decodeVarint((bytes, bit) => bytes[start + bit / 8], payload, 0).value;
    value = tag === INT ? unzigzag(code) : code;
  } else if (tag === FLOAT32) value = viewOf(payload).getFloat32(start);
  else if (tag === FLOAT64) value = viewOf(payload).getFloat64(start);
  else if (tag === STRING) value = decodeUtf8(payload, start, end) ?? payload.slice(start, end);
  else if (tag === BLOB) value = payload.slice(start, end);
  return { type: TYPE_NAMES[tag], value };
}

export function addEntry(sorter: Sorter, key: Uint8Array, length: number, value: Payload): void {
  sorter.addBytes(key, 0, length, value.tag, value.payload, value.start, value.end);
}

export function samePayload(a: Payload, b: Payload): boolean {
  const length = a.end - a.start;
  if (a.tag !== b.tag || length !== b.end - b.start) return false;
  for (let i = 0; i < length; i++) {
    if (a.payload[a.start + i] !== b.payload[b.start + i]) return false;
  }
  return true;
}

/** A scalar from JSON text with the type that a dictionary gives it: an integer from 0 is `uint`. */
export function dictionaryForm(value: Payload, buffer: PayloadBuffer): Payload {
  const isNegative = (value.payload[value.start] & 1) === 1;
  return value.tag !== INT || isNegative ? value : buffer.set(typedValueOf(value).value);
}
