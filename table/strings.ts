// A cell's string is stored as UTF-8, in which a lone surrogate takes the three bytes of its code
// point. This is known as WTF-8, and `encodeUtf8` writes it. It holds any JavaScript string, and
// sorts by code point.

import { decodeUtf8 } from "../core/internal.ts";

/** The three bytes of a surrogate start with this one, and the second is at least `LEAST_SECOND`. */
const SURROGATE_LEAD = 0xed;
const LEAST_SECOND = 0xa0;

/** The string of these bytes, or `undefined` if they spell none. */
export function decodeString(bytes: Uint8Array, start: number, end: number): string | undefined {
  return decodeUtf8(bytes, start, end) ?? decodeWithSurrogates(bytes, start, end);
}

function decodeWithSurrogates(bytes: Uint8Array, start: number, end: number): string | undefined {
  let text = "";
  for (let at = start; at + 2 < end; at++) {
    if (bytes[at] !== SURROGATE_LEAD || bytes[at + 1] < LEAST_SECOND) continue;
    const before = decodeUtf8(bytes, start, at);
    if (before === undefined || bytes[at + 1] >> 6 !== 2 || bytes[at + 2] >> 6 !== 2) return;
    const unit = 0xd000 | ((bytes[at + 1] & 0x3f) << 6) | (bytes[at + 2] & 0x3f);
    text += before + String.fromCharCode(unit);
    start = at + 3;
  }
  const rest = decodeUtf8(bytes, start, end);
  return rest === undefined ? undefined : text + rest;
}
