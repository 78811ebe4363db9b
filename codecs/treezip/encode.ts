import type { BitWriter } from "../../bitstream/bit_writer.ts";
import { TriePackError } from "../../bitstream/error.ts";
import { checkBytes, startFile } from "../container.ts";
import { checkRange, checkSize, MIB } from "../limits.ts";
import {
  bitAt,
  featureAt,
  FORMAT,
  MAGIC,
  RESERVED_BYTES,
  VERSION,
  widthFor,
  without,
} from "./format.ts";

/** What a TreeZip tree may ask about a bit. */
export interface TreezipOptions {
  /** How many low bits of its position, 0 to 255. Defaults to enough to tell all bits apart. */
  addressBits?: number;
  /** How many of the bits before it, 0 (the default) to 255. */
  historyBits?: number;
}

const MAX_INPUT = MIB / 16;
/** Bytes times features. It keeps every file within the decoder's default allowance of work. */
const MAX_LOAD = 2 * MIB;

/**
 * Stores data as a decision tree that gives each bit from its position and the bits before it.
 * The input may have 64 KiB, or 2 MiB divided by `addressBits + historyBits` if that is less.
 *
 * @example
 * ```ts
 * import { decodeTreezip, encodeTreezip } from "@trp/triepack/codecs";
 * import { assertEquals } from "@std/assert";
 *
 * const data = new TextEncoder().encode("y\n".repeat(1000));
 * const file = encodeTreezip(data, { historyBits: 16 });
 * assertEquals(file.length, 36);
 * assertEquals(decodeTreezip(file), data);
 * ```
 */
export function encodeTreezip(
  data: Uint8Array,
  options: TreezipOptions = {},
): Uint8Array<ArrayBuffer> {
  const bitCount = checkBytes(data).length * 8;
  const { addressBits = widthFor(bitCount), historyBits = 0 } = options;
  const features = checkRange("addressBits", addressBits, 0, 255) +
    checkRange("historyBits", historyBits, 0, 255);
  checkSize(FORMAT, "the input", data.length, Math.min(MAX_INPUT, Math.floor(MAX_LOAD / features)));

  const writer = startFile(MAGIC);
  writer.writeBigUint64(BigInt(data.length));
  writer.writeUint16(VERSION);
  writer.writeUint8(addressBits);
  writer.writeUint8(historyBits);
  writer.writeBytes(new Uint8Array(RESERVED_BYTES));
  for (let i = 0; i < historyBits; i++) writer.writeBits(i < bitCount ? bitAt(data, i) : 0, 1);
  writeTree(writer, data, addressBits, historyBits);
  return writer.toBytes();
}

function writeTree(
  writer: BitWriter,
  data: Uint8Array,
  addressBits: number,
  historyBits: number,
): void {
  const unused = Array.from({ length: addressBits + historyBits }, (_, feature) => feature);
  // A node covers one range of these, which it divides in place between its children.
  const positions = new Int32Array(Math.max(0, data.length * 8 - historyBits))
    .map((_, i) => historyBits + i);

  /** Returns whether the node is a leaf. Each level uses up a feature, so at most 510 nest. */
  function writeNode(start: number, end: number, afterLeaf: boolean): boolean {
    let ones = 0;
    for (let i = start; i < end; i++) ones += bitAt(data, positions[i]);
    if (ones === 0 || ones === end - start) {
      writer.writeBits(0, 1);
      if (!afterLeaf) writer.writeBits(Math.sign(ones), 1);
      return true;
    }
    const index = choose(start, end, ones);
    writer.writeBits(1, 1);
    writer.writeBits(index, widthFor(unused.length));
    const middle = divide(start, end, unused[index]);
    without(unused, index, () => writeNode(middle, end, writeNode(start, middle, false)));
    return false;
  }

  /** The sides are not weighted by size. That makes worse trees, but it is what the original does. */
  function choose(start: number, end: number, ones: number): number {
    let [best, bestScore, bestLarger] = [-1, Infinity, Infinity];
    for (let index = 0; index < unused.length; index++) {
      const feature = unused[index];
      let right = 0;
      let rightOnes = 0;
      for (let i = start; i < end; i++) {
        const side = featureAt(data, positions[i], feature, addressBits);
        right += side;
        rightOnes += side & bitAt(data, positions[i]);
      }
      const left = end - start - right;
      if (left === 0 || right === 0) continue;
      const score = entropy((ones - rightOnes) / left) + entropy(rightOnes / right);
      const larger = Math.max(left, right);
      if (score < bestScore || score === bestScore && larger < bestLarger) {
        [best, bestScore, bestLarger] = [index, score, larger];
      }
    }
    if (best >= 0) return best;
    throw new TriePackError(
      "LIMIT",
      `Cannot write ${FORMAT}: ${addressBits} address and ${historyBits} history bits do not ` +
        `tell the input's bits apart; ${widthFor(data.length * 8)} address bits always do`,
    );
  }

  function divide(start: number, end: number, feature: number): number {
    let middle = start;
    for (let i = start; i < end; i++) {
      const position = positions[i];
      if (featureAt(data, position, feature, addressBits) === 1) continue;
      positions[i] = positions[middle];
      positions[middle++] = position;
    }
    return middle;
  }

  writeNode(0, positions.length, false);
}

function entropy(p: number): number {
  return p === 0 || p === 1 ? 0 : -p * Math.log2(p) - (1 - p) * Math.log2(1 - p);
}
