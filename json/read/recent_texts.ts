// Documents repeat their names and short values. To give the same string again saves making it,
// and for a member name saves the engine's search for its own copy.

import { decodeUtf8 } from "../../core/internal.ts";
import { BACKSLASH } from "../layout.ts";

const SLOT_BITS = 11;
/** A slot holds a length, and then that many bytes. */
const SLOT_BYTES = 32;
/** 2^32 over the golden ratio, which spreads near numbers over the top bits. */
const SPREAD = 0x9e3779b1;

let slots: Uint8Array | undefined;
let texts: string[];

/**
 * The text of some bytes, or `undefined` if they are long, are not UTF-8 or hold a backslash. With
 * none, text means the same whether or not its file has escapes.
 */
export function recall(bytes: Uint8Array, start: number, end: number): string | undefined {
  const length = end - start;
  if (length === 0 || length >= SLOT_BYTES) return undefined;
  if (slots === undefined) {
    slots = new Uint8Array(SLOT_BYTES << SLOT_BITS);
    texts = new Array(1 << SLOT_BITS).fill("");
  }
  // A few bytes choose the slot: a collision costs only the string that would be made anyway.
  const sample = bytes[start] | bytes[start + (length >> 1)] << 8 | bytes[end - 1] << 16 |
    length << 24;
  const slot = Math.imul(sample, SPREAD) >>> 32 - SLOT_BITS;
  const held = slots;
  const at = slot * SLOT_BYTES + 1;
  if (held[at - 1] === length) {
    let same = 0;
    while (same < length && held[at + same] === bytes[start + same]) same++;
    if (same === length) return texts[slot];
  }
  held[at - 1] = 0;
  for (let i = 0; i < length; i++) {
    if ((held[at + i] = bytes[start + i]) === BACKSLASH) return undefined;
  }
  const text = decodeUtf8(bytes, start, end);
  if (text === undefined) return undefined;
  held[at - 1] = length;
  return texts[slot] = text;
}
