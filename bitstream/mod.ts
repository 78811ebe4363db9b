/**
 * Bit fields, varints and CRC-32: the layer under every TriePack format.
 *
 * @example
 * ```ts
 * import { BitReader, BitWriter } from "@trp/triepack/bitstream";
 * import { assertEquals } from "@std/assert";
 *
 * const writer = new BitWriter();
 * writer.writeBits(5, 3);
 * writer.writeSignedVarint(-300);
 *
 * const reader = new BitReader(writer.toBytes());
 * assertEquals([reader.readBits(3), reader.readSignedVarint()], [5, -300]);
 * ```
 *
 * @module
 */

export { BitReader } from "./bit_reader.ts";
export { BitWriter } from "./bit_writer.ts";
export type { BitOrder } from "./checks.ts";
export { crc32 } from "./crc32.ts";
export { type ErrorCode, TriePackError } from "./error.ts";
export { readBitsAt, readSignedBitsAt, readVarintAt } from "./read_at.ts";
export type { Varint } from "./varint.ts";
