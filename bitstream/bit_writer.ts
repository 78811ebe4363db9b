import type { BitReader } from "./bit_reader.ts";
import {
  BIGINT_BITS,
  type BitOrder,
  checkOffset,
  checkWidth,
  isLsbFirst,
  misuse,
  NUMBER_BITS,
  outOfRange,
} from "./checks.ts";
import { CONTINUATION, CONTINUATION_PAYLOAD, utf8Length } from "./code_point.ts";
import { signExtend } from "./read_at.ts";
import { MORE, PAYLOAD, zigzag } from "./varint.ts";

/** The widest field that fits in one 32-bit store beside seven pending bits. */
const STORE_BITS = 24;
const STORE_BYTES = 4;

let scratch: DataView | undefined;

/**
 * Appends fields to a buffer that grows as needed. A value that does not fit its field throws a
 * `RangeError` and writes nothing.
 *
 * @example Fields and varints
 * ```ts
 * import { BitWriter } from "@trp/triepack/bitstream";
 * import { assertEquals } from "@std/assert";
 *
 * const writer = new BitWriter();
 * writer.writeBits(5, 3);
 * writer.writeSignedBits(-2, 3);
 * assertEquals(writer.bitLength, 6);
 * writer.align();
 * writer.writeVarint(300);
 * assertEquals(writer.toBytes(), Uint8Array.of(0b101_110_00, 0xac, 0x02));
 * ```
 *
 * @example Copying between streams
 * ```ts
 * import { BitReader, BitWriter } from "@trp/triepack/bitstream";
 * import { assertEquals } from "@std/assert";
 *
 * const reader = new BitReader(Uint8Array.of(0x12, 0x34));
 * reader.skip(4);
 * const writer = new BitWriter();
 * writer.copyBits(reader, 12);
 * assertEquals(writer.toBytes(), Uint8Array.of(0x23, 0x40));
 * ```
 */
export class BitWriter {
  readonly #lsb: boolean;
  #bytes: Uint8Array<ArrayBuffer>;
  #view: DataView;
  /** The number of finished bytes. */
  #length = 0;
  /** The bits of the unfinished byte, and how many they are. The buffer holds them too, padded. */
  #pending = 0;
  #pendingCount = 0;

  /** Starts empty. The order defaults to `"msb"`; `capacity` is the bytes to reserve. */
  constructor(options: { order?: BitOrder; capacity?: number } = {}) {
    const { order = "msb", capacity = 60 } = options;
    checkOffset(capacity, "capacity");
    this.#lsb = isLsbFirst(order);
    this.#bytes = new Uint8Array(capacity + STORE_BYTES);
    this.#view = new DataView(this.#bytes.buffer);
  }

  /** The number of bits written. */
  get bitLength(): number {
    return this.#length * 8 + this.#pendingCount;
  }

  /** A copy of all that was written, with zero bits up to a byte boundary. Writing can go on. */
  toBytes(): Uint8Array<ArrayBuffer> {
    return this.#bytes.slice(0, Math.ceil(this.bitLength / 8));
  }

  /** Writes zero bits up to a byte boundary, unless at one. */
  align(): void {
    this.#store(0, -this.#pendingCount & 7);
  }

  /** Writes an unsigned field of up to 32 bits. */
  writeBits(value: number, width: number): void {
    checkWidth(width, NUMBER_BITS);
    if (value >>> 0 !== value || NUMBER_BITS - Math.clz32(value) > width) {
      outOfRange("value", value, 0, 2 ** width - 1);
    }
    if (width <= STORE_BITS) this.#store(value, width);
    else this.#storeWide(value, width);
  }

  /** Writes a two's complement field of up to 32 bits. */
  writeSignedBits(value: number, width: number): void {
    checkWidth(width, NUMBER_BITS);
    const field = width === 0 ? 0 : value << (32 - width) >>> (32 - width);
    if (signExtend(field, width) !== value) misuse("value", value, `a signed ${width}-bit integer`);
    this.writeBits(field, width);
  }

  /** Writes an unsigned field of up to 64 bits. */
  writeBigBits(value: bigint, width: number): void {
    checkWidth(width, BIGINT_BITS);
    if (BigInt.asUintN(width, value) !== value) {
      outOfRange("value", value, 0, (1n << BigInt(width)) - 1n);
    }
    if (width <= NUMBER_BITS) return this.writeBits(Number(value), width);
    const low = Number(value & 0xffffffffn);
    if (this.#lsb) this.#storeWide(low, NUMBER_BITS);
    this.writeBits(Number(value >> 32n), width - NUMBER_BITS);
    if (!this.#lsb) this.#storeWide(low, NUMBER_BITS);
  }

  /** Writes a two's complement field of up to 64 bits. */
  writeSignedBigBits(value: bigint, width: number): void {
    checkWidth(width, BIGINT_BITS);
    if (BigInt.asIntN(width, value) !== value) {
      misuse("value", value, `a signed ${width}-bit integer`);
    }
    this.writeBigBits(BigInt.asUintN(width, value), width);
  }

  /** Writes an unsigned 8-bit integer. */
  writeUint8(value: number): void {
    this.writeBits(value, 8);
  }

  /** Writes an unsigned 16-bit integer. */
  writeUint16(value: number): void {
    this.writeBits(value, 16);
  }

  /** Writes an unsigned 32-bit integer. */
  writeUint32(value: number): void {
    this.writeBits(value, 32);
  }

  /** Writes an unsigned 64-bit integer. */
  writeBigUint64(value: bigint): void {
    this.writeBigBits(value, 64);
  }

  /** Writes an IEEE 754 single, rounding to the nearest. */
  writeFloat32(value: number): void {
    const view = scratch ??= new DataView(new ArrayBuffer(8));
    view.setFloat32(0, value);
    this.#storeWide(view.getUint32(0), 32);
  }

  /** Writes an IEEE 754 double. */
  writeFloat64(value: number): void {
    const view = scratch ??= new DataView(new ArrayBuffer(8));
    view.setFloat64(0, value, this.#lsb);
    this.#storeWide(view.getUint32(0, this.#lsb), 32);
    this.#storeWide(view.getUint32(4, this.#lsb), 32);
  }

  /** Writes bytes, at any bit. */
  writeBytes(bytes: Uint8Array): void {
    if (!(bytes instanceof Uint8Array)) {
      throw new TypeError("Cannot write bytes: expected a Uint8Array");
    }
    if (this.#pendingCount > 0) {
      for (let i = 0; i < bytes.length; i++) this.#store(bytes[i], 8);
      return;
    }
    if (this.#length + bytes.length > this.#bytes.length) this.#grow(bytes.length);
    this.#bytes.set(bytes, this.#length);
    this.#length += bytes.length;
  }

  /** Writes an unsigned LEB128 varint: a safe integer, or a `bigint` below 2^64. */
  writeVarint(value: number | bigint): void {
    if (typeof value === "bigint") return this.#writeBigVarint(value);
    if (!Number.isSafeInteger(value) || value < 0) {
      outOfRange("varint", value, 0, Number.MAX_SAFE_INTEGER);
    }
    for (; value >= MORE; value = Math.floor(value / MORE)) this.#store(value & PAYLOAD | MORE, 8);
    this.#store(value, 8);
  }

  /** Writes a zigzag varint: a safe integer, or a `bigint` that fits in 64 bits with its sign. */
  writeSignedVarint(value: number | bigint): void {
    if (
      typeof value === "bigint" ? BigInt.asIntN(64, value) !== value : !Number.isSafeInteger(value)
    ) misuse("signed varint", value, "a safe integer or a signed 64-bit bigint");
    this.writeVarint(zigzag(value));
  }

  /** Writes one code point as UTF-8. Surrogates are refused. */
  writeCodePoint(codePoint: number): void {
    const length = utf8Length(codePoint);
    if (length === 0) misuse("code point", codePoint, "a Unicode scalar value");
    // A lead byte starts with as many one bits as its sequence has bytes.
    const lead = length === 1 ? 0 : (0xff00 >> length) & 0xff;
    this.#store(lead | (codePoint >> (6 * (length - 1))), 8);
    for (let shift = 6 * (length - 2); shift >= 0; shift -= 6) {
      this.#store(CONTINUATION | ((codePoint >> shift) & CONTINUATION_PAYLOAD), 8);
    }
  }

  /** Moves the next `count` bits of a reader here, in sequence, whatever the order of either. */
  copyBits(reader: BitReader, count: number): void {
    // A count that cannot be met fails here, before anything is written.
    reader.skip(count);
    reader.seek(reader.position - count);
    const step = (reader.order === "lsb") === this.#lsb ? STORE_BITS : 1;
    for (; count > 0; count -= step) {
      const width = Math.min(step, count);
      this.#store(reader.readBits(width), width);
    }
  }

  #writeBigVarint(value: bigint): void {
    if (BigInt.asUintN(64, value) !== value) outOfRange("varint", value, 0, 2n ** 64n - 1n);
    for (; value >= MORE; value >>= 7n) this.#store(Number(value & 0x7fn) | MORE, 8);
    this.#store(Number(value), 8);
  }

  #storeWide(value: number, width: number): void {
    if (this.#lsb) this.#store(value & 0xffff, 16);
    this.#store(value >>> 16, width - 16);
    if (!this.#lsb) this.#store(value & 0xffff, 16);
  }

  /** Always stores four bytes and keeps the finished ones, so no branch depends on the width. */
  #store(value: number, width: number): void {
    if (this.#length + STORE_BYTES > this.#bytes.length) this.#grow(STORE_BYTES);
    const count = this.#pendingCount + width;
    if (this.#lsb) {
      const bits = this.#pending | (value << this.#pendingCount);
      this.#view.setInt32(this.#length, bits, true);
      this.#pending = bits >> (count & ~7);
    } else {
      const bits = (this.#pending << width) | value;
      this.#view.setInt32(this.#length, bits << (32 - count));
      this.#pending = bits & (1 << (count & 7)) - 1;
    }
    this.#length += count >> 3;
    this.#pendingCount = count & 7;
  }

  #grow(extra: number): void {
    const bytes = new Uint8Array(Math.max(this.#bytes.length * 2, this.#length + extra));
    bytes.set(this.#bytes);
    this.#bytes = bytes;
    this.#view = new DataView(bytes.buffer);
  }
}
