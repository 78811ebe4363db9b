import { TriePackError } from "../../bitstream/error.ts";
import { zigzag } from "../../bitstream/varint.ts";
import { describe } from "../checks.ts";
import { BLOB, BOOL, FLOAT32, FLOAT64, INT, NULL, STRING, TYPE_NAMES, UINT } from "../tags.ts";
import type { TypedValue, Value } from "../types.ts";
import { ByteList, IntList } from "./lists.ts";

/** Engines differ in which NaN they write, and files must not. */
const NAN_HIGH_WORD_32 = 0x7fc00000;
const NAN_HIGH_WORD_64 = 0x7ff80000;

/**
 * Values in the order added, each a tag and a payload: nothing for null, one byte for a boolean, a
 * varint for an integer (zigzag if signed), big-endian IEEE 754 for a float, or plain bytes.
 * A value that is refused leaves the list as it was.
 */
export class ValueList {
  readonly tags: ByteList = new ByteList();
  readonly payloads: ByteList = new ByteList();
  /** Value `i` has the payload from `bounds[i]` up to `bounds[i + 1]`. */
  readonly bounds: IntList = new IntList();
  hasValues: boolean = false;
  readonly #float: DataView = new DataView(new ArrayBuffer(8));

  constructor() {
    this.bounds.push(0);
  }

  /** Forgets every value, and keeps the room that they took. */
  clear(): void {
    this.tags.length = this.payloads.length = 0;
    this.bounds.length = 1;
    this.hasValues = false;
  }

  /** Adds a value as users give it, and chooses a type if it names none. */
  add(value: Value | TypedValue): void {
    if (value === null) return this.addNull();
    switch (typeof value) {
      case "boolean":
        return this.addBool(value);
      case "string":
        return this.addString(value);
      case "bigint":
        return value < 0n ? this.addInt(value) : this.addUint(value);
      case "number":
        if (!Number.isSafeInteger(value) || Object.is(value, -0)) return this.addFloat64(value);
        return value < 0 ? this.addInt(value) : this.addUint(value);
    }
    if (value instanceof Uint8Array) return this.addBytes(BLOB, value, 0, value.length);
    // A record that merely has a `type` and a `value` would lose its other members.
    if (!TYPE_NAMES.includes(value?.type) || Object.keys(value).length > 2) {
      throw new TypeError(
        `Cannot encode value: got ${describe(value)}, expected null, a boolean, number, bigint, ` +
          "string, Uint8Array or { type, value }; encodeJson takes objects and arrays",
      );
    }
    this.#addTyped(value);
  }

  #addTyped({ type, value }: TypedValue): void {
    if (type === "null" && value === null) return this.addNull();
    if (type === "bool" && typeof value === "boolean") return this.addBool(value);
    if (type === "string" && typeof value === "string") return this.addString(value);
    if (type === "blob" && value instanceof Uint8Array) return this.add(value);
    if (type === "float32" && typeof value === "number") return this.#addFloat(FLOAT32, value);
    if (type === "float64" && typeof value === "number") return this.addFloat64(value);
    if (typeof value === "bigint" || typeof value === "number" && Number.isInteger(value)) {
      if (type === "int") return this.addInt(value);
      if (type === "uint") return this.addUint(value);
    }
    throw new TypeError(`Cannot encode value as ${type}: got ${describe(value)}`);
  }

  addNull(): void {
    this.#close(NULL);
  }

  addBool(value: boolean): void {
    this.payloads.push(value ? 1 : 0);
    this.#close(BOOL);
  }

  addInt(value: number | bigint): void {
    if (!Number.isSafeInteger(value) && BigInt.asIntN(64, BigInt(value)) !== BigInt(value)) {
      throw outOfRange(value, "int", "-2^63 to 2^63 - 1");
    }
    this.#addVarint(INT, zigzag(value));
  }

  addUint(value: number | bigint): void {
    if (value < 0 || value >= 2 ** 64) throw outOfRange(value, "uint", "0 to 2^64 - 1");
    this.#addVarint(UINT, value);
  }

  addFloat64(value: number): void {
    this.#addFloat(FLOAT64, value);
  }

  addString(text: string): void {
    if (!this.payloads.appendText(text)) {
      throw new TriePackError("INVALID_UTF8", "Cannot encode string: it holds a lone surrogate");
    }
    this.#close(STRING);
  }

  /** Adds a payload as it is: a blob, a string known to be UTF-8, or one from another list. */
  addBytes(tag: number, bytes: Uint8Array, start: number, end: number): void {
    this.payloads.append(bytes, start, end);
    this.#close(tag);
  }

  /** Adds value `index` of another list. */
  addFrom(other: ValueList, index: number): void {
    const bounds = other.bounds.items;
    this.addBytes(other.tags.items[index], other.payloads.items, bounds[index], bounds[index + 1]);
  }

  #addFloat(tag: number, value: number): void {
    if (tag === FLOAT32 && Number.isFinite(value) && !Number.isFinite(Math.fround(value))) {
      throw outOfRange(value, "float32", "±3.4e38");
    }
    const view = this.#float;
    if (Number.isNaN(value)) {
      view.setUint32(0, tag === FLOAT32 ? NAN_HIGH_WORD_32 : NAN_HIGH_WORD_64);
      view.setUint32(4, 0);
    } else if (tag === FLOAT32) view.setFloat32(0, value);
    else view.setFloat64(0, value);
    for (let i = 0; i < (tag === FLOAT32 ? 4 : 8); i++) this.payloads.push(view.getUint8(i));
    this.#close(tag);
  }

  #addVarint(tag: number, value: number | bigint): void {
    // The low groups of a large integer go first, until the rest is safe as a number.
    while (value > Number.MAX_SAFE_INTEGER) {
      this.payloads.push(0x80 | Number(BigInt(value) & 0x7fn));
      value = BigInt(value) >> 7n;
    }
    this.payloads.appendVarint(Number(value));
    this.#close(tag);
  }

  #close(tag: number): void {
    this.tags.push(tag);
    this.bounds.push(this.payloads.length);
    if (tag !== NULL) this.hasValues = true;
  }
}

function outOfRange(value: number | bigint, type: string, range: string): RangeError {
  return new RangeError(`Cannot encode value as ${type}: ${value} is outside ${range}`);
}
