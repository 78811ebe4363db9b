import {
  BIGINT_BITS,
  type BitOrder,
  checkOffset,
  checkWidth,
  isLsbFirst,
  NUMBER_BITS,
  truncated,
} from "./checks.ts";
import { CONTINUATION, CONTINUATION_PAYLOAD, utf8Length } from "./code_point.ts";
import { TriePackError } from "./error.ts";
import { readBitsAt, readLsbBitsAt, signExtend } from "./read_at.ts";
import { decodeVarint, unzigzag } from "./varint.ts";

let scratch: DataView | undefined;

/**
 * Reads fields from bytes, which it neither copies nor changes. Reading past the end throws a
 * `TRUNCATED` error, and a read that fails leaves the position where it was.
 *
 * @example Fields, looking ahead and moving about
 * ```ts
 * import { BitReader } from "@trp/triepack/bitstream";
 * import { assertEquals } from "@std/assert";
 *
 * const reader = new BitReader(Uint8Array.of(0b101_110_00, 0xac, 0x02));
 * assertEquals(reader.peekBits(3), 5);
 * reader.skip(3);
 * assertEquals(reader.readSignedBits(3), -2);
 * reader.align();
 * assertEquals(reader.readVarint(), 300);
 * assertEquals(reader.remaining, 0);
 * ```
 *
 * @example Little-endian integers
 * ```ts
 * import { BitReader } from "@trp/triepack/bitstream";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(new BitReader(Uint8Array.of(0x34, 0x12), { order: "lsb" }).readUint16(), 0x1234);
 * ```
 */
export class BitReader {
  readonly #bytes: Uint8Array;
  readonly #lsb: boolean;
  #position = 0;

  /** Starts at the first bit. The order defaults to `"msb"`. */
  constructor(bytes: Uint8Array, options: { order?: BitOrder } = {}) {
    if (!(bytes instanceof Uint8Array)) {
      throw new TypeError("Cannot read bits: expected a Uint8Array");
    }
    this.#bytes = bytes;
    this.#lsb = isLsbFirst(options.order ?? "msb");
  }

  /** The bit order. */
  get order(): BitOrder {
    return this.#lsb ? "lsb" : "msb";
  }

  /** The offset of the next bit. */
  get position(): number {
    return this.#position;
  }

  /** The number of bits left. */
  get remaining(): number {
    return this.#bytes.length * 8 - this.#position;
  }

  /** Moves to a bit offset, which may be the very end. */
  seek(bitOffset: number): void {
    checkOffset(bitOffset);
    if (bitOffset > this.#bytes.length * 8) truncated(this.#bytes, 0, bitOffset);
    this.#position = bitOffset;
  }

  /** Moves forward by `count` bits. */
  skip(count: number): void {
    checkOffset(count, "bit count");
    this.#require(count);
    this.#position += count;
  }

  /** Moves forward to a byte boundary, unless at one. */
  align(): void {
    this.#position += -this.#position & 7;
  }

  /** What {@linkcode BitReader.readBits} would return, without moving. */
  peekBits(width: number): number {
    return this.#lsb
      ? readLsbBitsAt(this.#bytes, this.#position, width)
      : readBitsAt(this.#bytes, this.#position, width);
  }

  /** Reads an unsigned field of up to 32 bits. */
  readBits(width: number): number {
    const value = this.peekBits(width);
    this.#position += width;
    return value;
  }

  /** Reads a two's complement field of up to 32 bits. */
  readSignedBits(width: number): number {
    return signExtend(this.readBits(width), width);
  }

  /** Reads an unsigned field of up to 64 bits. */
  readBigBits(width: number): bigint {
    checkWidth(width, BIGINT_BITS);
    if (width <= NUMBER_BITS) return BigInt(this.readBits(width));
    this.#require(width);
    const first = BigInt(this.readBits(NUMBER_BITS));
    const second = BigInt(this.readBits(width - NUMBER_BITS));
    return this.#lsb ? (second << 32n) | first : (first << BigInt(width - NUMBER_BITS)) | second;
  }

  /** Reads a two's complement field of up to 64 bits. */
  readSignedBigBits(width: number): bigint {
    return BigInt.asIntN(width, this.readBigBits(width));
  }

  /** Reads an unsigned 8-bit integer. */
  readUint8(): number {
    return this.readBits(8);
  }

  /** Reads an unsigned 16-bit integer. */
  readUint16(): number {
    return this.readBits(16);
  }

  /** Reads an unsigned 32-bit integer. */
  readUint32(): number {
    return this.readBits(32);
  }

  /** Reads an unsigned 64-bit integer. */
  readBigUint64(): bigint {
    return this.readBigBits(64);
  }

  /** Reads an IEEE 754 single. */
  readFloat32(): number {
    const view = scratch ??= new DataView(new ArrayBuffer(8));
    view.setUint32(0, this.readBits(32));
    return view.getFloat32(0);
  }

  /** Reads an IEEE 754 double. */
  readFloat64(): number {
    this.#require(64);
    const view = scratch ??= new DataView(new ArrayBuffer(8));
    view.setUint32(0, this.readBits(32), this.#lsb);
    view.setUint32(4, this.readBits(32), this.#lsb);
    return view.getFloat64(0, this.#lsb);
  }

  /** Reads `count` bytes: a view of the input when at a byte boundary, else a copy. */
  readBytes(count: number): Uint8Array {
    checkOffset(count, "byte count");
    this.#require(count * 8);
    if ((this.#position & 7) === 0) {
      const start = this.#position / 8;
      this.#position += count * 8;
      return this.#bytes.subarray(start, start + count);
    }
    const copy = new Uint8Array(count);
    for (let i = 0; i < count; i++) copy[i] = this.readBits(8);
    return copy;
  }

  /** Reads an unsigned LEB128 varint: a `number` when that is exact, else a `bigint`. */
  readVarint(): number | bigint {
    const read = this.#lsb ? readLsbBitsAt : readBitsAt;
    const { value, end } = decodeVarint(read, this.#bytes, this.#position);
    this.#position = end;
    return value;
  }

  /** Reads a zigzag varint: a `number` when that is exact, else a `bigint`. */
  readSignedVarint(): number | bigint {
    return unzigzag(this.readVarint());
  }

  /** Reads one UTF-8 code point. An ill-formed sequence is an `INVALID_UTF8` error. */
  readCodePoint(): number {
    const start = this.#position;
    const lead = this.peekBits(8);
    if (lead < CONTINUATION) return this.readBits(8);
    // A lead byte starts with as many one bits as its sequence has bytes.
    const length = Math.clz32((~lead << 24) | (1 << 23));
    if (length < 2 || length > 4) this.#notUtf8(start);
    this.#require(length * 8);
    let codePoint = this.readBits(8) & (0x7f >> length);
    for (let i = 1; i < length; i++) {
      const payload = this.readBits(8) ^ CONTINUATION;
      if (payload > CONTINUATION_PAYLOAD) this.#notUtf8(start);
      codePoint = (codePoint << 6) | payload;
    }
    if (utf8Length(codePoint) !== length) this.#notUtf8(start);
    return codePoint;
  }

  #require(count: number): void {
    if (count > this.remaining) truncated(this.#bytes, this.#position, count);
  }

  #notUtf8(start: number): never {
    this.#position = start;
    throw new TriePackError("INVALID_UTF8", `Cannot read code point at bit ${start}: not UTF-8`);
  }
}
