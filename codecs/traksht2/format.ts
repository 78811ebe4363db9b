// Keys, addresses and tokens are all lower-case hex digits, kept as ASCII bytes throughout.

export const FORMAT = "traksht2";

/** The first digit of a token. An address is a token too, and starts with `MIN_KEY` or more. */
export const LITERAL = 0;
export const REPEAT = 1;
export const REVERSED = 2;
export const COMPLEMENTED = 3;

export const MIN_KEY = 5;
export const MAX_UNIT = 4;
/** The most that one digit can say, and so the longest key, literal and repeat. */
export const MAX_DIGIT = 15;

const ZERO = 0x30;
const A = 0x61;

export function isDigit(byte: number): boolean {
  return byte >= ZERO && byte < ZERO + 10 || byte >= A && byte < A + 6;
}

export function valueOf(digit: number): number {
  return digit < A ? digit - ZERO : digit - A + 10;
}

export function digitOf(value: number): number {
  return value < 10 ? value + ZERO : value - 10 + A;
}

/** Copies digits as a token of the given kind changes them. Each change is its own inverse. */
export function copyAs(
  kind: number,
  from: Uint8Array,
  start: number,
  length: number,
  to: Uint8Array,
  at: number,
): void {
  for (let i = 0; i < length; i++) {
    const digit = from[kind === REVERSED ? start + length - 1 - i : start + i];
    to[at + i] = kind === COMPLEMENTED ? digitOf(MAX_DIGIT - valueOf(digit)) : digit;
  }
}
