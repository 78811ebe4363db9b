// A letter is one step of a name: a byte, or a whole lone surrogate. In a key it is spelt as itself
// or as an escape. Letters are compared by rank, which is the order of the names that hold them.

import { corrupt, decodeUtf8 } from "../../core/internal.ts";
import { BACKSLASH, DOT, METADATA, OPEN } from "../layout.ts";

const RANK_SHIFT = 12;
/** As UTF-8 a surrogate would start with this byte, after every character that really does. */
export const SURROGATE_LEAD = 0xed;
const FIRST_SURROGATE = 0xd800;
export const SURROGATE_COUNT = 0x800;
export const FIRST_SURROGATE_RANK = (SURROGATE_LEAD << RANK_SHIFT) + 1;
export const NO_RANK = 256 << RANK_SHIFT;

// What follows the backslash of the empty name, and of a surrogate.
export const EMPTY_MARK = 0x65;
export const UNIT_MARK = 0x75;
export const UNIT_ESCAPE_BYTES = 6;

export function rankOfByte(byte: number): number {
  return byte << RANK_SHIFT;
}

/** The least byte whose rank is at least this. */
export function byteFrom(rank: number): number {
  return rank + (1 << RANK_SHIFT) - 1 >> RANK_SHIFT;
}

export function isSurrogateRank(rank: number): boolean {
  return rank >= FIRST_SURROGATE_RANK && rank < FIRST_SURROGATE_RANK + SURROGATE_COUNT;
}

/** Whether a file with escapes puts a backslash before this byte of a name. */
export function isEscaped(byte: number, isFirst: boolean): boolean {
  return byte === DOT || byte === OPEN || byte === BACKSLASH || isFirst && byte === METADATA;
}

/** The rank of the escape at `at` in the first `length` bytes of a key. */
export function rankOfEscape(key: Uint8Array, at: number, length: number): number {
  const mark = at + 1 < length ? key[at + 1] : 0;
  if (isEscaped(mark, true)) return rankOfByte(mark);
  const digits = String.fromCharCode(...key.subarray(at + 2, at + UNIT_ESCAPE_BYTES));
  if (
    mark !== UNIT_MARK || at + UNIT_ESCAPE_BYTES > length || !/^d[89a-f][\da-f]{2}$/.test(digits)
  ) {
    corrupt("a member's name has an unknown escape; Dict lists every key");
  }
  return FIRST_SURROGATE_RANK + parseInt(digits, 16) - FIRST_SURROGATE;
}

/** Spells the surrogate of this rank at `at`. */
export function writeUnitEscape(rank: number, into: Uint8Array, at: number): void {
  const escape = `\\u${(rank - FIRST_SURROGATE_RANK + FIRST_SURROGATE).toString(16)}`;
  for (let i = 0; i < UNIT_ESCAPE_BYTES; i++) into[at + i] = escape.charCodeAt(i);
}

/** The three bytes that stand for the surrogate of this rank in a name, the first lowest. */
export function surrogateBytes(rank: number): number {
  const offset = rank - FIRST_SURROGATE_RANK;
  return SURROGATE_LEAD | (0xa0 | offset >> 6) << 8 | (0x80 | offset & 0x3f) << 16;
}

export function startsSurrogate(name: Uint8Array, at: number, length: number): boolean {
  return name[at] === SURROGATE_LEAD && at + 1 < length && name[at + 1] >= 0xa0;
}

/** The rank of the least surrogate whose bytes are not below those at `at`, be they any bytes. */
export function surrogateFrom(name: Uint8Array, at: number, length: number): number {
  const low = at + 2 < length ? Math.min(Math.max(name[at + 2] - 0x80, 0), 0x40) : 0;
  return FIRST_SURROGATE_RANK + Math.min((name[at + 1] - 0xa0 << 6) + low, SURROGATE_COUNT);
}

/** Whether the bytes at `at` are exactly those of the surrogate of this rank. */
export function isSurrogateAt(name: Uint8Array, at: number, length: number, rank: number): boolean {
  return at + 3 <= length &&
    surrogateBytes(rank) === (name[at] | name[at + 1] << 8 | name[at + 2] << 16);
}

/** The text of a name's bytes, which are UTF-8 but for lone surrogates; else `undefined`. */
export function decodeName(name: Uint8Array, length: number): string | undefined {
  const whole = decodeUtf8(name, 0, length);
  if (whole !== undefined) return whole;
  let text = "";
  let from = 0;
  for (let at = 0; at <= length; at++) {
    const rank = startsSurrogate(name, at, length) ? surrogateFrom(name, at, length) : NO_RANK;
    if (at < length && !(isSurrogateRank(rank) && isSurrogateAt(name, at, length, rank))) continue;
    const part = decodeUtf8(name, from, at);
    if (part === undefined) return undefined;
    text += part;
    if (at < length) text += String.fromCharCode(rank - FIRST_SURROGATE_RANK + FIRST_SURROGATE);
    from = at + 3;
  }
  return text;
}
