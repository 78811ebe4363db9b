// Spells values as bytes that sort as the values do. An index is a trie of such keys.
//
// No value's bytes begin another's, so a key of several values sorts by one after the other, and
// inverting a value's bytes reverses its order. No byte is 0 or 255 either way, so a key followed by
// `PAST_ALL` is above every key that it begins.

import { encodeUtf8, MAX_BYTES_PER_UNIT, withRoom } from "../core/internal.ts";
import { decodeString } from "./strings.ts";
import { BOOLEANS, classOf, NUMBERS, STRINGS } from "./values.ts";

const PAST_ALL = 255;
/** A value starts with this plus its class. */
const FIRST_CLASS = 1;
const FALSE = 1;
const TRUE = 2;
/** A string's bytes are raised by `STRING_SHIFT`, for which UTF-8 has room, and this ends them. */
const END_OF_STRING = 1;
const STRING_SHIFT = 2;

// A positive number is 0.d1 d2 … times 100^exponent, with digits in base 100. Its first byte gives
// the exponent, or says that four more do. A negative number is the inverse of its magnitude.
const ZERO = 0x80;
const TINY = 0x81;
const EXPONENT_ZERO = 0xc0;
const HUGE = 0xfd;
const INFINITE = 0xfe;
const MAX_SHORT_EXPONENT = 60;
const LONG_EXPONENT_BYTES = 4;
const LONG_EXPONENT_BASE = 128;
const LONG_EXPONENT_BIAS = 2 ** 27;

/** A key that is being spelled: the first `length` of `bytes`. */
export class SortKey {
  bytes: Uint8Array = new Uint8Array(64);
  length: number = 0;

  /** Begins a key anew, with the byte that says which entries of the trie it is among. */
  start(entries: number): this {
    this.length = 0;
    return this.push(entries);
  }

  push(byte: number): this {
    this.bytes = withRoom(this.bytes, this.length + 1);
    this.bytes[this.length++] = byte;
    return this;
  }

  /** Moves the key past every key that it begins. */
  passAll(): this {
    return this.push(PAST_ALL);
  }

  value(value: unknown, isDescending: boolean): this {
    const from = this.length;
    const kind = classOf(value);
    this.push(FIRST_CLASS + kind);
    if (kind === STRINGS) this.#characters(value as string).push(END_OF_STRING);
    else if (kind === NUMBERS) this.#number(value as number | bigint);
    else if (kind === BOOLEANS) this.push(value ? TRUE : FALSE);
    return isDescending ? this.#invert(from) : this;
  }

  /** Adds what begins every value of this one's class. */
  classOf(value: unknown, isDescending: boolean): this {
    this.push(FIRST_CLASS + classOf(value));
    return isDescending ? this.#invert(this.length - 1) : this;
  }

  /** Adds what begins every string that starts with this text. */
  prefix(text: string, isDescending: boolean): this {
    const from = this.length;
    this.push(FIRST_CLASS + STRINGS).#characters(text);
    return isDescending ? this.#invert(from) : this;
  }

  /** Adds a count as its length and its ASCII digits, which a trie stores in next to no room. */
  ordinal(count: number): this {
    if (count === 0) return this;
    const digits = String(count);
    this.push(digits.length);
    for (let i = 0; i < digits.length; i++) this.push(digits.charCodeAt(i));
    return this;
  }

  #characters(text: string): this {
    const from = this.length;
    const bytes = this.bytes = withRoom(this.bytes, from + text.length * MAX_BYTES_PER_UNIT);
    const end = this.length = encodeUtf8(text, bytes, from);
    for (let at = from; at < end; at++) bytes[at] += STRING_SHIFT;
    return this;
  }

  #number(value: number | bigint): void {
    const from = this.length;
    const magnitude = value < 0 ? -value : value;
    if (!(magnitude > 0)) this.push(ZERO);
    else if (magnitude === Infinity) this.push(INFINITE);
    else this.#magnitude(magnitude);
    if (value < 0) this.#invert(from);
  }

  #magnitude(value: number | bigint): void {
    let [digits, power] = decimalOf(value);
    if (power % 2 !== 0) [digits, power] = [`0${digits}`, power + 1];
    this.#exponent(power / 2);
    let end = digits.length;
    while (digits[end - 1] === "0") end--;
    // The lowest bit says that more digits follow.
    for (let at = 0; at < end; at += 2) {
      const digit = 10 * digitAt(digits, at) + digitAt(digits, at + 1);
      this.push(2 * digit + (at + 2 < end ? 1 : 0));
    }
  }

  #exponent(exponent: number): void {
    if (Math.abs(exponent) <= MAX_SHORT_EXPONENT) return void this.push(EXPONENT_ZERO + exponent);
    this.push(exponent < 0 ? TINY : HUGE);
    for (let place = LONG_EXPONENT_BYTES - 1; place >= 0; place--) {
      const digits = Math.floor((LONG_EXPONENT_BIAS + exponent) / LONG_EXPONENT_BASE ** place);
      this.push(1 + digits % LONG_EXPONENT_BASE);
    }
  }

  #invert(from: number): this {
    for (let at = from; at < this.length; at++) this.bytes[at] ^= 0xff;
    return this;
  }
}

function digitAt(digits: string, at: number): number {
  return at < digits.length ? digits.charCodeAt(at) - 0x30 : 0;
}

/** A positive number as 0.digits times 10^power. A whole number has all its digits, as a bigint does. */
function decimalOf(value: number | bigint): [digits: string, power: number] {
  if (typeof value === "bigint" || Number.isInteger(value)) {
    const digits = String(Number.isSafeInteger(value) ? value : BigInt(value));
    return [digits, digits.length];
  }
  const [mantissa, exponent] = value.toExponential().split("e");
  return [mantissa.replace(".", ""), Number(exponent) + 1];
}

/** Where the value that starts at `at` in a key ends. In a damaged key, that may be past `end`. */
export function endOfValue(
  key: Uint8Array,
  at: number,
  end: number,
  isDescending: boolean,
): number {
  let flip = isDescending ? 0xff : 0;
  const kind = (key[at++] ^ flip) - FIRST_CLASS;
  if (kind === BOOLEANS) return at + 1;
  if (kind === STRINGS) {
    while (at < end && (key[at] ^ flip) !== END_OF_STRING) at++;
    return at + 1;
  }
  if (kind !== NUMBERS) return at;
  if ((key[at] ^ flip) < ZERO) flip ^= 0xff;
  const first = key[at++] ^ flip;
  if (first === ZERO) return at;
  if (first === TINY || first === HUGE) at += LONG_EXPONENT_BYTES;
  while (at < end && ((key[at] ^ flip) & 1) === 1) at++;
  return at + 1;
}

let unshifted: Uint8Array | undefined;

/** The string that a key spells from `at` up to `end`, if it does spell one. */
export function stringIn(key: Uint8Array, at: number, end: number): string | undefined {
  if (key[at] !== FIRST_CLASS + STRINGS || key[end - 1] !== END_OF_STRING) return undefined;
  const length = end - at - 2;
  const bytes = unshifted = withRoom(unshifted ?? new Uint8Array(64), length);
  for (let i = 0; i < length; i++) bytes[i] = key[at + 1 + i] - STRING_SHIFT;
  return length < 0 ? undefined : decodeString(bytes, 0, length);
}
