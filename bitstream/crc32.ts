// Opening a file runs this before the engine has optimised it, so it is shaped for that too: words
// come from a typed array, which is quicker than a `DataView` until then.

const POLYNOMIAL = 0xedb88320 | 0;
const SLICES = 8;
/** Below this many bytes, a view on their words costs more than it saves. */
const LEAST_FOR_WORDS = 32;

let table: Int32Array | undefined;
let isLittleEndian = false;

/** Row `k` holds the effect of a byte that has `k` more bytes after it. */
function makeTable(): Int32Array {
  const rows = new Int32Array(SLICES * 256);
  // The effect of a byte is the sum of the effects of its bits.
  for (let bit = 128, crc = POLYNOMIAL; bit > 0; bit >>= 1) {
    for (let byte = 0; byte < 256; byte += 2 * bit) rows[byte + bit] = rows[byte] ^ crc;
    crc = crc >>> 1 ^ (crc & 1 ? POLYNOMIAL : 0);
  }
  isLittleEndian = new Uint8Array(rows.buffer)[4] === (rows[1] & 255);
  for (let i = 256; i < rows.length; i++) {
    rows[i] = (rows[i - 256] >>> 8) ^ rows[rows[i - 256] & 255];
  }
  return rows;
}

/**
 * The CRC-32 of zlib and gzip. Pass an earlier result as `previous` to go on from it.
 *
 * @example
 * ```ts
 * import { crc32 } from "@trp/triepack/bitstream";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(crc32(new TextEncoder().encode("123456789")), 0xcbf43926);
 * ```
 */
export function crc32(bytes: Uint8Array, previous: number = 0): number {
  const rows = table ??= makeTable();
  const { length, byteOffset } = bytes;
  let crc = ~previous;
  let at = 0;
  if (isLittleEndian && length >= LEAST_FOR_WORDS) {
    for (; (byteOffset + at) % 4 !== 0; at++) crc = crc >>> 8 ^ rows[(crc ^ bytes[at]) & 255];
    const words = new Int32Array(bytes.buffer, byteOffset + at, 2 * Math.floor((length - at) / 8));
    crc = addWords(crc, words, rows);
    at += words.byteLength;
  }
  for (; at < length; at++) crc = crc >>> 8 ^ rows[(crc ^ bytes[at]) & 255];
  return ~crc >>> 0;
}

/** The loop has a function to itself, which the engine optimises sooner than all of `crc32`. */
function addWords(crc: number, words: Int32Array, rows: Int32Array): number {
  for (let i = 0, { length } = words; i < length; i += 2) {
    const low = crc ^ words[i];
    const high = words[i + 1];
    crc = rows[0x700 | low & 255] ^ rows[0x600 | (low >>> 8) & 255] ^
      rows[0x500 | (low >>> 16) & 255] ^ rows[0x400 | (low >>> 24)] ^
      rows[0x300 | high & 255] ^ rows[0x200 | (high >>> 8) & 255] ^
      rows[0x100 | (high >>> 16) & 255] ^ rows[high >>> 24];
  }
  return crc;
}
