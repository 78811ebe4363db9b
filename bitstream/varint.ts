import { TriePackError } from "./error.ts";

/** A varint and where it stops. */
export interface Varint {
  /** A `number` when that is exact, else a `bigint`. */
  value: number | bigint;
  /** The offset of the first bit after the varint. */
  end: number;
}

export type FieldReader = (bytes: Uint8Array, bitOffset: number, width: number) => number;

/** The top bit of a group: another group follows. */
export const MORE = 0x80;
export const PAYLOAD = 0x7f;

/** Seven groups hold 49 bits, the most whole groups that a number keeps exactly. */
const EXACT_SCALE = 2 ** 49;

export function decodeVarint(read: FieldReader, bytes: Uint8Array, start: number): Varint {
  let group = read(bytes, start, 8);
  let value: number | bigint = group & PAYLOAD;
  let end = start + 8;
  for (let scale = MORE; group >= MORE && scale < EXACT_SCALE; scale *= MORE, end += 8) {
    group = read(bytes, end, 8);
    value += (group & PAYLOAD) * scale;
  }
  if (group >= MORE) {
    let high = 0;
    for (let shift = 0; group >= MORE; shift += 7, end += 8) {
      group = read(bytes, end, 8);
      // The tenth group may hold bit 63 and nothing else.
      if (shift === 14 && group > 1) tooLong(start);
      high |= (group & PAYLOAD) << shift;
    }
    const sum = value + high * EXACT_SCALE;
    value = Number.isSafeInteger(sum) ? sum : BigInt(value) + BigInt(high * EXACT_SCALE);
  }
  return { value, end };
}

/** Maps 0, -1, 1, -2 to 0, 1, 2, 3. */
export function zigzag(value: number | bigint): number | bigint {
  if (typeof value === "number" && Math.abs(value) < 2 ** 52) {
    return value < 0 ? -2 * value - 1 : 2 * value;
  }
  const big = BigInt(value);
  return big < 0n ? -2n * big - 1n : 2n * big;
}

export function unzigzag(code: number | bigint): number | bigint {
  if (typeof code === "number") return code % 2 === 0 ? code / 2 : -(code + 1) / 2;
  const value = code >> 1n ^ -(code & 1n);
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

function tooLong(start: number): never {
  throw new TriePackError("CORRUPT", `Cannot read varint at bit ${start}: it is over 64 bits long`);
}
