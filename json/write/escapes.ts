// `escapeName` on bytes. A name is UTF-8, with a lone surrogate spelled as if it were a character.

import type { ByteList } from "../../core/internal.ts";
import { BACKSLASH, DOT, METADATA, OPEN } from "../layout.ts";

const LOWER_E = 0x65;

/** Whether a name would be misread in a path. A backslash alone would not. */
export function isAwkward(name: Uint8Array, start: number, end: number): boolean {
  for (let i = start; i < end; i++) {
    if (name[i] === DOT || name[i] === OPEN || isSurrogateAt(name, i)) return true;
  }
  return start === end;
}

export function hasLoneSurrogate(name: Uint8Array, start: number, end: number): boolean {
  for (let i = start; i < end; i++) if (isSurrogateAt(name, i)) return true;
  return false;
}

export function appendEscaped(name: Uint8Array, start: number, end: number, into: ByteList): void {
  if (start === end) return void into.appendText("\\e");
  if (name[start] === METADATA) into.push(BACKSLASH);
  let from = start;
  for (let i = start; i < end; i++) {
    const byte = name[i];
    if (byte !== DOT && byte !== OPEN && byte !== BACKSLASH && !isSurrogateAt(name, i)) continue;
    into.append(name, from, i);
    into.push(BACKSLASH);
    from = i;
    if (byte < 0x80) continue;
    into.appendText(`u${(0xd000 | (name[i + 1] & 0x3f) << 6 | name[i + 2] & 0x3f).toString(16)}`);
    from += 3;
  }
  into.append(name, from, end);
}

/** Undoes `appendEscaped`, for a name that has no lone surrogate. */
export function appendUnescaped(escaped: Uint8Array, length: number, into: ByteList): void {
  if (length === 2 && escaped[0] === BACKSLASH && escaped[1] === LOWER_E) return;
  const items = into.reserve(length);
  for (let i = 0; i < length; i++) {
    items[into.length++] = escaped[escaped[i] === BACKSLASH ? ++i : i];
  }
}

function isSurrogateAt(name: Uint8Array, at: number): boolean {
  return name[at] === 0xed && name[at + 1] >= 0xa0;
}
