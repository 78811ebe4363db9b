// Stateless readers. Offsets can pass 2^32, so they are divided and never shifted; `& 7` is safe
// because it keeps only bits that a 32-bit conversion preserves.

import { checkOffset, checkWidth, NUMBER_BITS, truncated } from "./checks.ts";
import { decodeVarint, type Varint } from "./varint.ts";

/**
 * Reads an unsigned field of up to 32 bits, most significant bit first.
 *
 * @example
 * ```ts
 * import { readBitsAt } from "@trp/triepack/bitstream";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(readBitsAt(Uint8Array.of(0x12, 0x34), 4, 8), 0x23);
 * ```
 */
export function readBitsAt(bytes: Uint8Array, bitOffset: number, width: number): number {
  checkField(bytes, bitOffset, width);
  if (width === 0) return 0;
  const skip = bitOffset & 7;
  const at = (bitOffset - skip) / 8;
  const last = bytes.length - 1;
  // Near the end, the last byte stands in for missing ones: no bit of those reaches the result.
  let word = (bytes[at] << 24) | (bytes[Math.min(at + 1, last)] << 16);
  if (skip + width <= 16) return word << skip >>> (32 - width);
  word |= (bytes[at + 2] << 8) | bytes[Math.min(at + 3, last)];
  return ((word << skip) | (bytes[Math.min(at + 4, last)] >>> (8 - skip))) >>> (32 - width);
}

/** The mirror image of {@linkcode readBitsAt}: least significant bit first. */
export function readLsbBitsAt(bytes: Uint8Array, bitOffset: number, width: number): number {
  checkField(bytes, bitOffset, width);
  if (width === 0) return 0;
  const skip = bitOffset & 7;
  const at = (bitOffset - skip) / 8;
  let word = bytes[at] >>> skip;
  for (let i = at + 1, filled = 8 - skip; filled < width; filled += 8) word |= bytes[i++] << filled;
  return word << (32 - width) >>> (32 - width);
}

/**
 * Reads a two's complement field of up to 32 bits, most significant bit first.
 *
 * @example
 * ```ts
 * import { readSignedBitsAt } from "@trp/triepack/bitstream";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(readSignedBitsAt(Uint8Array.of(0b0110_0000), 1, 3), -2);
 * ```
 */
export function readSignedBitsAt(bytes: Uint8Array, bitOffset: number, width: number): number {
  return signExtend(readBitsAt(bytes, bitOffset, width), width);
}

/**
 * Reads an unsigned LEB128 varint of up to 64 bits that starts at any bit.
 *
 * @example
 * ```ts
 * import { readVarintAt } from "@trp/triepack/bitstream";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(readVarintAt(Uint8Array.of(0xac, 0x02), 0), { value: 300, end: 16 });
 * ```
 */
export function readVarintAt(bytes: Uint8Array, bitOffset: number): Varint {
  return decodeVarint(readBitsAt, bytes, bitOffset);
}

export function signExtend(field: number, width: number): number {
  return field << (32 - width) >> (32 - width);
}

function checkField(bytes: Uint8Array, bitOffset: number, width: number): void {
  checkWidth(width, NUMBER_BITS);
  checkOffset(bitOffset);
  if (bitOffset + width > bytes.length * 8) truncated(bytes, bitOffset, width);
}
