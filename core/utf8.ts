// Exact UTF-8, into and out of reused buffers. `TextEncoder` would turn a lone surrogate into
// U+FFFD, and both it and `TextDecoder` cost more per call than a whole lookup of a short key.

import { TriePackError } from "../bitstream/error.ts";

/** One UTF-16 unit never takes more bytes than this. */
export const MAX_BYTES_PER_UNIT = 3;

/** Up to this many bytes, building a string by hand beats calling `TextDecoder`. */
const SHORT_TEXT = 12;

let decoder: TextDecoder | undefined;

/**
 * Writes `text` at `start`, where there must be room for `MAX_BYTES_PER_UNIT` bytes a unit.
 * Returns where it ends, or -1 if it holds a lone surrogate.
 */
export function encodeUtf8(text: string, into: Uint8Array, start: number): number {
  let at = start;
  for (let i = 0; i < text.length; i++) {
    let point = text.charCodeAt(i);
    if (point < 0x80) {
      into[at++] = point;
      continue;
    }
    if (point < 0x800) {
      into[at++] = 0xc0 | point >> 6;
    } else {
      if (point < 0xd800 || point > 0xdfff) {
        into[at++] = 0xe0 | point >> 12;
      } else {
        point = text.codePointAt(i++)!;
        if (point < 0x10000) return -1;
        into[at++] = 0xf0 | point >> 18;
        into[at++] = 0x80 | (point >> 12) & 0x3f;
      }
      into[at++] = 0x80 | (point >> 6) & 0x3f;
    }
    into[at++] = 0x80 | point & 0x3f;
  }
  return at;
}

/** The text of these bytes, a leading U+FEFF included, or `undefined` if they are not UTF-8. */
export function decodeUtf8(bytes: Uint8Array, start: number, end: number): string | undefined {
  if (end - start <= SHORT_TEXT) {
    let text = "";
    let at = start;
    while (at < end && bytes[at] < 0x80) text += String.fromCharCode(bytes[at++]);
    if (at === end) return text;
  }
  decoder ??= new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  try {
    return decoder.decode(bytes.subarray(start, end));
  } catch {
    return undefined;
  }
}

/** Reports stored bytes that are not text, and names the method that reads them anyway. */
export function notUtf8(what: string, method: string): never {
  throw new TriePackError(
    "INVALID_UTF8",
    `Cannot read ${what} as text: it is not UTF-8; ${method} gives its bytes`,
  );
}
