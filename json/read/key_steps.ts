// Reads the names and indexes in a stored key, which is the first `length` bytes of `key`.

import { decodeUtf8, notUtf8, pooledBytes } from "../../core/internal.ts";
import { decodeName, writeUnescaped } from "../escapes.ts";
import {
  BACKSLASH,
  CLOSE,
  DOT,
  isDigit,
  MAX_INDEX_DIGITS,
  OPEN,
  type Spelling,
  ZERO,
} from "../layout.ts";
import type { Step } from "../path.ts";
import { recall } from "./recent_texts.ts";

/**
 * Where the `[index]` at `at` ends, or -1 if there is none. The reference escapes nothing, so any
 * other bracket, as in `ids[]`, is part of a name.
 */
export function indexEnd(key: Uint8Array, at: number, length: number): number {
  let close = at + 1;
  while (close < length && isDigit(key[close])) close++;
  const digits = close - at - 1;
  if (close >= length || key[at] !== OPEN || key[close] !== CLOSE) return -1;
  if (digits === 0 || digits > MAX_INDEX_DIGITS || digits > 1 && key[at + 1] === ZERO) return -1;
  const end = close + 1;
  return end === length || key[end] === DOT || key[end] === OPEN ? end : -1;
}

export function readIndex(key: Uint8Array, at: number, end: number): number {
  let index = 0;
  for (let i = at + 1; i < end - 1; i++) index = index * 10 + key[i] - ZERO;
  return index;
}

/** Where the name at `at` ends. */
export function nameEnd(key: Uint8Array, at: number, length: number, spelling: Spelling): number {
  if (spelling === "flat") return length;
  for (; at < length; at++) {
    const byte = key[at];
    if (byte > BACKSLASH) continue;
    if (byte === DOT || byte === OPEN && indexEnd(key, at, length) >= 0) return at;
    if (byte === BACKSLASH && spelling === "escaped") at++;
  }
  return length;
}

export function readName(key: Uint8Array, at: number, end: number, spelling: Spelling): string {
  const known = recall(key, at, end);
  if (known !== undefined) return known;
  const name = decodeUtf8(key, at, end) ?? notUtf8("key", "Dict's rawEntries");
  if (spelling !== "escaped" || !name.includes("\\")) return name;
  const bytes = pooledBytes(end - at);
  return decodeName(bytes, writeUnescaped(key, at, end, bytes, 0))!;
}

/** The path that a key spells. */
export function stepsOfKey(key: Uint8Array, length: number, spelling: Spelling): Step[] {
  if (spelling === "flat") return [readName(key, 0, length, spelling)];
  const steps: Step[] = [];
  for (let at = 0, end; at < length; at = end) {
    end = indexEnd(key, at, length);
    if (end >= 0) steps.push(readIndex(key, at, end));
    else {
      // Every name but a first has a dot before it.
      if (steps.length > 0) at++;
      steps.push(readName(key, at, end = nameEnd(key, at, length, spelling), spelling));
    }
  }
  return steps;
}
