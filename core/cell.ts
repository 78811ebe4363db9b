import type { TypedValue, Value, ValueType } from "./types.ts";
import { decodeUtf8, notUtf8 } from "./utf8.ts";

/** A value just read from a file. Readers refill one cell, so a lookup makes only its result. */
export class Cell {
  type: ValueType = "null";
  /** The value, unless it is a string or a blob. */
  scalar: null | boolean | number | bigint = null;
  /** A string or blob is this buffer from `start` up to `end`. */
  buffer: Uint8Array = new Uint8Array(0);
  start: number = 0;
  end: number = 0;
  /** Whether the buffer is overwritten by later reads, and so must not be handed out. */
  #scratch: boolean = false;

  setScalar(type: ValueType, scalar: null | boolean | number | bigint): this {
    this.type = type;
    this.scalar = scalar;
    return this;
  }

  /** Sets an integer from its stored form, a safe integer, which is zigzag if `signed`. */
  setInteger(signed: boolean, stored: number): this {
    if (!signed) return this.setScalar("uint", stored);
    return this.setScalar("int", stored % 2 ? -(stored + 1) / 2 : stored / 2);
  }

  /** As `setInteger`, for all 64 bits. */
  setBigInteger(signed: boolean, stored: bigint): this {
    const value = signed ? stored >> 1n ^ -(stored & 1n) : stored;
    const rounded = Number(value);
    return this.setScalar(signed ? "int" : "uint", Number.isSafeInteger(rounded) ? rounded : value);
  }

  setBytes(
    type: "string" | "blob",
    buffer: Uint8Array,
    start: number,
    end: number,
    scratch: boolean,
  ): this {
    this.type = type;
    this.buffer = buffer;
    this.start = start;
    this.end = end;
    this.#scratch = scratch;
    return this;
  }

  value(): Value {
    if (this.type === "string") {
      return decodeUtf8(this.buffer, this.start, this.end) ?? notUtf8("string", "getBytes");
    }
    return this.type === "blob" ? this.bytes()! : this.scalar;
  }

  typed(): TypedValue {
    return { type: this.type, value: this.value() };
  }

  /** The bytes of a string or blob, safe to keep: a view of the file where they lie there whole. */
  bytes(): Uint8Array | undefined {
    if (this.type !== "string" && this.type !== "blob") return undefined;
    const { buffer, start, end } = this;
    return this.#scratch ? buffer.slice(start, end) : buffer.subarray(start, end);
  }
}
