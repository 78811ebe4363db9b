// The labels on the edges of a trie of names. A label stands for one byte of a name, or for a whole
// lone surrogate. It is a number, chosen so that labels sort as the names that hold them do.

import { readEscape, SURROGATE_LEAD } from "../escapes.ts";

/** A byte's label leaves room after it for those of the surrogates. */
const BYTE_SHIFT = 12;
const FIRST_SURROGATE = 0xd800;
export const SURROGATE_COUNT = 0x800;
/** A surrogate sorts after every character that starts with the same byte. */
export const FIRST_SURROGATE_LABEL = (SURROGATE_LEAD << BYTE_SHIFT) + 1;
export const NO_LABEL = 256 << BYTE_SHIFT;

export function labelOfByte(byte: number): number {
  return byte << BYTE_SHIFT;
}

/** The label of the escape at `at` in the first `length` bytes of a key. */
export function labelOfEscape(key: Uint8Array, at: number, length: number): number {
  const unit = readEscape(key, at, length);
  return unit < FIRST_SURROGATE
    ? labelOfByte(unit)
    : FIRST_SURROGATE_LABEL + unit - FIRST_SURROGATE;
}

/** The least byte whose label is at least this. */
export function byteFrom(label: number): number {
  return (label + (1 << BYTE_SHIFT) - 1) >> BYTE_SHIFT;
}

export function isSurrogateLabel(label: number): boolean {
  return label >= FIRST_SURROGATE_LABEL && label < FIRST_SURROGATE_LABEL + SURROGATE_COUNT;
}

export function surrogateOf(label: number): number {
  return label - FIRST_SURROGATE_LABEL + FIRST_SURROGATE;
}

/** The least label that is not below the bytes at `at`. They are a bound, and may be any bytes. */
export function labelFrom(name: Uint8Array, at: number, length: number): number {
  const isLikeSurrogate = name[at] === SURROGATE_LEAD && at + 1 < length && name[at + 1] >= 0xa0;
  if (!isLikeSurrogate) return labelOfByte(name[at]);
  const low = at + 2 < length ? Math.min(Math.max(name[at + 2] - 0x80, 0), 0x40) : 0;
  return FIRST_SURROGATE_LABEL + Math.min(((name[at + 1] - 0xa0) << 6) + low, SURROGATE_COUNT);
}
