// How a document is laid out as keys and values. docs/json-format.md specifies it.

import { TriePackError } from "../bitstream/error.ts";

/** The most containers that may lie inside one another. */
export const MAX_DEPTH = 1000;

/** The first byte of every metadata key. */
export const METADATA = 0x01;
export const FLAGS_KEY = "\x01flags";
export const ROOT_KEY = "\x01root";
/** An object's source order has this key, around what the keys of its members start with. */
export const ORDER_PREFIX = "\x01source:";
/** Keeps an order's key from starting another's, which the reference's decoder would misread. */
export const ORDER_END = 0x00;

// The values of ROOT_KEY, which also tell the kinds of node apart.
export const OBJECT = 1;
export const ARRAY = 2;
export const SCALAR = 3;

// The bits of FLAGS_KEY.
export const ESCAPED = 1;
export const ORDERED = 2;

export const QUOTE = 0x22;
export const DOT = 0x2e;
export const ZERO = 0x30;
export const NINE = 0x39;
export const OPEN = 0x5b;
export const BACKSLASH = 0x5c;
export const CLOSE = 0x5d;

/** No array is longer than this many digits can count. */
export const MAX_INDEX_DIGITS = 10;
/** Room enough for one `[index]`. */
export const MAX_INDEX_BYTES = MAX_INDEX_DIGITS + 2;

/** How keys spell names: as the whole key, in paths as they are, or in paths with escapes. */
export type Spelling = "flat" | "bare" | "escaped";

/** Writes `[index]` at `at`, and returns where it ends. */
export function writeIndex(index: number, into: Uint8Array, at: number): number {
  let close = at + 2;
  for (let bound = 10; bound <= index; bound *= 10) close++;
  into[at] = OPEN;
  into[close] = CLOSE;
  for (let i = close - 1, rest = index; i > at; i--) {
    const tens = Math.floor(rest / 10);
    into[i] = ZERO + rest - tens * 10;
    rest = tens;
  }
  return close + 1;
}

export function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= NINE;
}

/** Whether a byte, or a UTF-16 unit, is ASCII and stands for itself within a JSON string. */
export function isPlain(code: number): boolean {
  return code >= 0x20 && code < 0x80 && code !== QUOTE && code !== BACKSLASH;
}

export function tooDeep(action: string, place: string = ""): never {
  throw new TriePackError(
    "LIMIT",
    `Cannot ${action}: it nests more than ${MAX_DEPTH} levels deep${place}`,
  );
}
