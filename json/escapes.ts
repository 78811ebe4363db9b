// How a member's name is spelt in the keys of a document that has escapes. docs/json-format.md
// specifies it. A name is UTF-8 here, with a lone surrogate spelt as if it were a character.

import { corrupt, decodeUtf8, encodeUtf8, orderBytes, pooledBytes } from "../core/internal.ts";
import { BACKSLASH, DOT, METADATA, OPEN } from "./layout.ts";

// What follows the backslash of the empty name, and of a surrogate.
export const EMPTY_MARK = 0x65;
export const SURROGATE_MARK = 0x75;
export const SURROGATE_ESCAPE_BYTES = 6;

/** In a name, a surrogate takes three bytes and starts with this one. */
export const SURROGATE_LEAD = 0xed;

/** Whether this byte of a name gets a backslash before it. */
export function needsEscape(byte: number, isFirst: boolean): boolean {
  return byte === DOT || byte === OPEN || byte === BACKSLASH || isFirst && byte === METADATA;
}

/** Whether a name would be misread in a path with no escapes. A backslash alone would not. */
export function isAwkward(name: Uint8Array, start: number, end: number): boolean {
  for (let i = start; i < end; i++) {
    if (name[i] === DOT || name[i] === OPEN || isSurrogateAt(name, i, end)) return true;
  }
  return start === end;
}

export function isSurrogateAt(name: Uint8Array, at: number, end: number): boolean {
  return name[at] === SURROGATE_LEAD && at + 2 < end && name[at + 1] >> 5 === 0b101 &&
    name[at + 2] >> 6 === 0b10;
}

export function hasLoneSurrogate(name: Uint8Array, start: number, end: number): boolean {
  for (let i = start; i < end; i++) if (isSurrogateAt(name, i, end)) return true;
  return false;
}

/** The most that a name of so many bytes takes with its escapes. */
export function escapedRoom(length: number): number {
  return 2 * length + 2;
}

/** Writes a name with its escapes at `at`, and returns where it ends. */
export function writeEscaped(
  name: Uint8Array,
  start: number,
  end: number,
  into: Uint8Array,
  at: number,
): number {
  if (start === end) return encodeUtf8("\\e", into, at);
  for (let i = start; i < end; i++) {
    if (isSurrogateAt(name, i, end)) {
      at = writeSurrogateEscape(surrogateAt(name, i), into, at);
      i += 2;
    } else {
      if (needsEscape(name[i], i === start)) into[at++] = BACKSLASH;
      into[at++] = name[i];
    }
  }
  return at;
}

export function writeSurrogateEscape(surrogate: number, into: Uint8Array, at: number): number {
  return encodeUtf8(`\\u${surrogate.toString(16)}`, into, at);
}

/** Undoes `writeEscaped`. The name is never longer than its spelling. */
export function writeUnescaped(
  key: Uint8Array,
  start: number,
  end: number,
  into: Uint8Array,
  at: number,
): number {
  if (end === start + 2 && key[start] === BACKSLASH && key[start + 1] === EMPTY_MARK) return at;
  for (let i = start; i < end; i++) {
    if (key[i] !== BACKSLASH) into[at++] = key[i];
    else if (key[i + 1] !== SURROGATE_MARK) into[at++] = readEscape(key, i++, end);
    else {
      encodeUtf8(String.fromCharCode(readEscape(key, i, end)), into, at);
      at += 3;
      i += SURROGATE_ESCAPE_BYTES - 1;
    }
  }
  return at;
}

/** The byte or surrogate that the escape at `at` stands for. */
export function readEscape(key: Uint8Array, at: number, end: number): number {
  if (at + 1 < end && needsEscape(key[at + 1], true)) return key[at + 1];
  const escape = decodeUtf8(key, at + 1, Math.min(at + SURROGATE_ESCAPE_BYTES, end)) ?? "";
  if (/^ud[89a-f][\da-f]{2}$/.test(escape)) return parseInt(escape.slice(1), 16);
  corrupt("a member's name has an unknown escape; Dict lists every key");
}

export function escapeName(name: string): string {
  const bytes = orderBytes(name);
  const spelt = pooledBytes(escapedRoom(bytes.length));
  return decodeUtf8(spelt, 0, writeEscaped(bytes, 0, bytes.length, spelt, 0))!;
}

/** The text of a name, or `undefined` if its bytes are not UTF-8, lone surrogates aside. */
export function decodeName(name: Uint8Array, length: number): string | undefined {
  const whole = decodeUtf8(name, 0, length);
  if (whole !== undefined) return whole;
  let text = "";
  for (let from = 0, at = 0; at <= length; at++) {
    if (at < length && !isSurrogateAt(name, at, length)) continue;
    const part = decodeUtf8(name, from, at);
    if (part === undefined) return undefined;
    text += at < length ? part + String.fromCharCode(surrogateAt(name, at)) : part;
    from = at + 3;
  }
  return text;
}

function surrogateAt(name: Uint8Array, at: number): number {
  return 0xd000 | (name[at + 1] & 0x3f) << 6 | name[at + 2] & 0x3f;
}
