// Exact UTF-8, into and out of reused buffers. `TextEncoder` would turn a lone surrogate into
// U+FFFD, and both it and `TextDecoder` cost more per call than a whole lookup of a short key.

import { AdvisedError } from "../bitstream/error.ts";
import { overLimit } from "./faults.ts";

/** One UTF-16 unit never takes more bytes than this. */
export const MAX_BYTES_PER_UNIT = 3;

export const MAX_POINT = 0x10ffff;

/** Up to this many bytes, building a string by hand beats calling `TextDecoder`. */
const SHORT_TEXT = 64;

/** In V8; other engines allow more. */
export const LONGEST_STRING = 2 ** 29 - 24;

/** For each short length, an array to gather that many characters in. */
let unitArrays: number[][] | undefined;
let decoder: TextDecoder | undefined;

/**
 * Writes `text` at `start`, where there must be room for `MAX_BYTES_PER_UNIT` bytes a unit, and
 * returns where it ends. A lone surrogate gets the three bytes that its place in the order calls
 * for.
 */
export function encodeUtf8(text: string, into: Uint8Array, start: number): number {
  return encode(text, into, start, true)!;
}

/** As `encodeUtf8`, but gives `undefined` for text with a lone surrogate. */
export function encodeWellFormed(
  text: string,
  into: Uint8Array,
  start: number,
): number | undefined {
  return encode(text, into, start, false);
}

function encode(
  text: string,
  into: Uint8Array,
  start: number,
  allowsLone: boolean,
): number | undefined {
  const { length } = text;
  for (let i = 0; i < length; i++) {
    const unit = text.charCodeAt(i);
    if (unit >= 0x80) return encodeRest(text, i, into, start + i, allowsLone);
    into[start + i] = unit;
  }
  return start + length;
}

function encodeRest(
  text: string,
  from: number,
  into: Uint8Array,
  at: number,
  allowsLone: boolean,
): number | undefined {
  for (let i = from; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    if (unit < 0x80) {
      into[at++] = unit;
    } else if (unit < 0x800) {
      into[at++] = 0xc0 | (unit >> 6);
      into[at++] = continuation(unit);
    } else {
      const point = pointOfText(text, i);
      if (point < 0x10000) {
        if (!allowsLone && isSurrogate(point)) return undefined;
        into[at++] = 0xe0 | (point >> 12);
      } else {
        i++;
        into[at++] = 0xf0 | (point >> 18);
        into[at++] = continuation(point >> 12);
      }
      into[at++] = continuation(point >> 6);
      into[at++] = continuation(point);
    }
  }
  return at;
}

/** The byte that carries the lowest six of these bits, after a character's first. */
export function continuation(bits: number): number {
  return 0x80 | (bits & 0x3f);
}

/**
 * As `codePointAt`. V8's optimised code lets that pair the last unit of a slice with the next
 * unit of the string that it was cut from, which would hide a lone surrogate.
 */
export function pointOfText(text: string, at: number): number {
  const unit = text.charCodeAt(at);
  if (unit >> 10 !== 0xd800 >> 10 || at + 1 === text.length) return unit;
  const low = text.charCodeAt(at + 1);
  return low >> 10 === 0xdc00 >> 10 ? 0x10000 + (((unit & 0x3ff) << 10) | (low & 0x3ff)) : unit;
}

function isSurrogate(point: number): boolean {
  return point >> 11 === 0xd800 >> 11;
}

/** The code point that starts at `at` and ends by `end`, or -1 if those bytes are not UTF-8. */
export function pointAt(bytes: Uint8Array, at: number, end: number): number {
  const lead = bytes[at];
  if (lead < 0x80) return lead;
  const length = Math.clz32(~lead << 24);
  if (length < 2 || length > 4 || at + length > end) return -1;
  let point = lead & (0x7f >> length);
  for (let i = 1; i < length; i++) {
    if (bytes[at + i] >> 6 !== 2) return -1;
    point = (point << 6) | (bytes[at + i] & 0x3f);
  }
  const isScalar = point <= MAX_POINT && !isSurrogate(point);
  return isScalar && pointLength(point) === length ? point : -1;
}

export function pointLength(point: number): number {
  return point < 0x80 ? 1 : point < 0x800 ? 2 : point < 0x10000 ? 3 : 4;
}

/** The text of these bytes, a leading U+FEFF included, or `undefined` if they are not UTF-8. */
export function decodeUtf8(bytes: Uint8Array, start: number, end: number): string | undefined {
  if (end - start <= SHORT_TEXT) {
    const units = unitArray(end - start);
    let all = 0;
    for (let i = 0; i < units.length; i++) all |= units[i] = bytes[start + i];
    if (all < 0x80) return String.fromCharCode.apply(null, units);
    return decodeShort(bytes, start, end, units);
  }
  if (end - start > LONGEST_STRING) {
    overLimit("read string", `it has ${end - start} bytes`, LONGEST_STRING);
  }
  // A `fatal` decoder is several times slower. Only a U+FFFD can be a sign of bad bytes.
  const text = (decoder ??= new TextDecoder("utf-8", { ignoreBOM: true }))
    .decode(bytes.subarray(start, end));
  return !text.includes("\ufffd") || isUtf8(bytes, start, end) ? text : undefined;
}

export function isUtf8(bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = start, point: number; at < end; at += pointLength(point)) {
    point = pointAt(bytes, at, end);
    if (point < 0) return false;
  }
  return true;
}

function unitArray(length: number): number[] {
  return (unitArrays ??= [])[length] ??= new Array(length).fill(0);
}

/**
 * Gathers the text's units in an array that has room for them, then in one of just their number.
 */
function decodeShort(
  bytes: Uint8Array,
  at: number,
  end: number,
  found: number[],
): string | undefined {
  let count = 0;
  for (let point = 0; at < end; at += pointLength(point)) {
    point = pointAt(bytes, at, end);
    if (point < 0) return undefined;
    if (point > 0xffff) found[count++] = 0xd800 | ((point - 0x10000) >> 10);
    found[count++] = point > 0xffff ? 0xdc00 | (point & 0x3ff) : point;
  }
  const units = unitArray(count);
  for (let i = 0; i < count; i++) units[i] = found[i];
  return String.fromCharCode.apply(null, units);
}

/** Reports stored bytes that are not text, and names the method that reads them anyway. */
export function notUtf8(what: string, method: string): never {
  const problem = `Cannot read ${what} as text: it is not UTF-8`;
  throw new AdvisedError("INVALID_UTF8", problem, "rawBytes", `${method} gives its bytes`);
}
