const POLYNOMIAL = 0xedb88320;
const SLICES = 8;

let table: Int32Array | undefined;

/** Row `k` holds the effect of a byte that has `k` more bytes after it. */
function makeTable(): Int32Array {
  const rows = new Int32Array(SLICES * 256);
  for (let byte = 0; byte < 256; byte++) {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (POLYNOMIAL & -(crc & 1));
    rows[byte] = crc;
  }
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
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const whole = bytes.length - bytes.length % SLICES;
  let crc = ~previous;
  for (let i = 0; i < whole; i += SLICES) {
    const low = crc ^ view.getInt32(i, true);
    const high = view.getInt32(i + 4, true);
    crc = rows[0x700 | low & 255] ^ rows[0x600 | (low >>> 8) & 255] ^
      rows[0x500 | (low >>> 16) & 255] ^ rows[0x400 | low >>> 24] ^
      rows[0x300 | high & 255] ^ rows[0x200 | (high >>> 8) & 255] ^
      rows[0x100 | (high >>> 16) & 255] ^ rows[high >>> 24];
  }
  for (let i = whole; i < bytes.length; i++) crc = (crc >>> 8) ^ rows[(crc ^ bytes[i]) & 255];
  return ~crc >>> 0;
}
