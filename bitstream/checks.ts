// Each check is small enough to inline, and builds its message out of line.

import { TriePackError } from "./error.ts";

/**
 * Which end of a byte, and of a field, comes first. Fields of whole bytes are big-endian under
 * `"msb"` and little-endian under `"lsb"`.
 */
export type BitOrder = "msb" | "lsb";

export const NUMBER_BITS = 32;
export const BIGINT_BITS = 64;

export function isLsbFirst(order: BitOrder): boolean {
  if (order !== "msb" && order !== "lsb") misuse("bit order", order, '"msb" or "lsb"');
  return order === "lsb";
}

export function checkWidth(width: number, most: number): void {
  if (width >>> 0 !== width || width > most) outOfRange("width", width, 0, most);
}

export function checkOffset(offset: number, name: string = "bit offset"): void {
  if (!Number.isInteger(offset) || offset < 0) misuse(name, offset, "a whole number from 0 up");
}

export function outOfRange(
  name: string,
  found: unknown,
  least: number | bigint,
  most: number | bigint,
): never {
  misuse(name, found, `a whole number from ${least} to ${most}`);
}

export function misuse(name: string, found: unknown, expected: string): never {
  const shown = typeof found === "bigint" ? `${found}n` : found;
  throw new RangeError(`Cannot use ${name}: got ${shown}, expected ${expected}`);
}

export function truncated(bytes: Uint8Array, bitOffset: number, count: number): never {
  const needed = Math.ceil((bitOffset + count) / 8);
  throw new TriePackError(
    "TRUNCATED",
    `Cannot read data: it is cut off after ${bytes.length} bytes, expected at least ${needed}`,
  );
}
