import { checkRange } from "../limits.ts";
import { MAX_DIGIT, MIN_KEY } from "./format.ts";
import {
  COUNT_OFFSET,
  HEADER_BYTES,
  LENGTH_BYTES,
  MAGICS,
  MAX_TABLE_BYTES,
  startTable,
} from "./table_file.ts";

/** How far a traksht2 table goes. */
export interface Traksht2TableOptions {
  /** The longest key, 5 to 15 digits. Defaults to 7. Each step makes 16 times the entries. */
  depth?: number;
  /** The last counter to use for each length of key. */
  maxCounter?: number;
  /** The file ends before the first entry that would pass this size: 1 GiB, or up to 2 GiB. */
  maxBytes?: number;
}

const MULTIPLIER = 0x9e3779b97f4a7c15n;
const FIVE_EQUAL = /(.)\1{4}/;

/**
 * Makes the bytes of a `.t2db` table.
 *
 * @example
 * ```ts
 * import { generateTraksht2Table } from "@trp/triepack/codecs";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(generateTraksht2Table({ depth: 5, maxCounter: 2 }).length, 50);
 * ```
 */
export function generateTraksht2Table(options: Traksht2TableOptions = {}): Uint8Array<ArrayBuffer> {
  const { depth = 7, maxCounter = Infinity, maxBytes = 2 ** 30 } = options;
  checkRange("depth", depth, MIN_KEY, MAX_DIGIT);
  checkRange("maxCounter", maxCounter, 0, Infinity);
  checkRange("maxBytes", maxBytes, HEADER_BYTES, MAX_TABLE_BYTES);

  const writer = startTable(MAGICS.table, 0);
  let count = 0;
  for (const [key, address] of pairs(depth, maxCounter)) {
    if (writer.bitLength / 8 + LENGTH_BYTES + key.length + address.length > maxBytes) break;
    writer.writeUint16(key.length);
    for (let i = 0; i < key.length; i++) writer.writeUint8(key.charCodeAt(i));
    writer.writeUint8(address.length);
    for (let i = 0; i < address.length; i++) writer.writeUint8(address.charCodeAt(i));
    count++;
  }
  const table = writer.toBytes();
  new DataView(table.buffer).setUint32(COUNT_OFFSET, count, true);
  return table;
}

function* pairs(depth: number, maxCounter: number): Generator<[key: string, address: string]> {
  for (let length = MIN_KEY; length <= depth; length++) {
    // An address is two digits and the counter, and must be shorter than its key.
    const last = Math.min(maxCounter, 16 ** (length - 3) - 1);
    for (let counter = 1; counter <= last; counter++) {
      const product = BigInt.asUintN(4 * length, BigInt(counter) * MULTIPLIER);
      const key = product.toString(16).padStart(length, "0");
      if (FIVE_EQUAL.test(key)) continue;
      const digits = counter.toString(16);
      yield [key, length.toString(16) + digits.length.toString(16) + digits];
    }
  }
}
