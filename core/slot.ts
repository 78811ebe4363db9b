import { orderBytes } from "./key.ts";
import type { Cursor } from "./store.ts";
import type { Key, TypedValue, Value, ValueType } from "./types.ts";
import { decodeUtf8, notUtf8 } from "./utf8.ts";

/** Whose value it is, for an error to name: a key, or a cursor that is on it. */
type Owner = Key | Pick<Cursor, "key" | "length">;

/** An error quotes no more of a key than this many characters. */
const MAX_QUOTED = 100;

let float: DataView | undefined;

/** A value just read from a file. Readers refill one slot, so a lookup makes only its result. */
export class ValueSlot {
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

  /** Sets a float from its 4 or 8 bytes, highest first. */
  setFloat(bytes: Uint8Array, length: number): this {
    const view = float ??= new DataView(new ArrayBuffer(8));
    for (let i = 0; i < length; i++) view.setUint8(i, bytes[i]);
    return length === 4
      ? this.setScalar("float32", view.getFloat32(0))
      : this.setScalar("float64", view.getFloat64(0));
  }

  setBytes(
    type: ValueType,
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

  value(owner?: Owner): Value {
    if (this.type === "string") {
      return decodeUtf8(this.buffer, this.start, this.end) ??
        notUtf8(owner === undefined ? "string" : `the value of ${quote(owner)}`, "getBytes");
    }
    return this.type === "blob" ? this.bytes()! : this.scalar;
  }

  typed(owner?: Owner): TypedValue {
    return { type: this.type, value: this.value(owner) };
  }

  /** The bytes of a string or blob, safe to keep: a view of the file where they lie there whole. */
  bytes(): Uint8Array | undefined {
    if (this.type !== "string" && this.type !== "blob") return undefined;
    const { buffer, start, end } = this;
    return this.#scratch ? buffer.slice(start, end) : buffer.subarray(start, end);
  }
}

/** A key as quoted text, or in hex if it is not UTF-8. */
function quote(owner: Owner): string {
  const bytes = typeof owner === "string" || owner instanceof Uint8Array
    ? orderBytes(owner)
    : owner.key.subarray(0, owner.length);
  const text = decodeUtf8(bytes, 0, bytes.length) ??
    "0x" + Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
  return JSON.stringify(text.slice(0, MAX_QUOTED)) + (text.length > MAX_QUOTED ? "..." : "");
}
