// JSON text in the making, in one buffer. Values are made from the leaves up, and not in the order
// of the text, so each is a piece of UTF-8 with a hole where each of its children goes:
//
//   offset   0      2      6
//   piece    1 END  "x" END  {"a": HOLE 2 ,"b": HOLE 0 } END        {"a":"x","b":1}
//
// No text is copied until it is asked for, however deep it lies. And unlike strings that are joined
// level by level, pieces leave no garbage, which would make the heap grow by tens of megabytes.

import {
  decodeUtf8,
  encodeUtf8,
  MAX_BYTES_PER_UNIT,
  pooledBytes,
  withRoom,
} from "../../core/internal.ts";
import { isPlain, QUOTE } from "../layout.ts";

// JSON text has neither of these bytes.
const END = 0;
/** Four bytes follow: the offset of a piece, lowest first. */
const HOLE = 1;
const HOLE_BYTES = 5;

const FIRST_BYTES = 1 << 10;
/** Text is decoded in chunks of this size, and the rest of their last character. */
const CHUNK_BYTES = 1 << 16;

let chunk: Uint8Array | undefined;

/** The offset of a piece. */
export type Piece = number;

export class TextPieces {
  #bytes: Uint8Array = pooledBytes(FIRST_BYTES);
  /** Where the open piece starts, and where it ends so far. */
  #start: number = 0;
  #end: number = 0;
  /** During `text`: what has been decoded, which the chunk follows. */
  #decoded: string = "";

  /** Forgets every piece, but keeps the buffer. */
  clear(): void {
    this.#start = this.#end = 0;
  }

  /** Adds JSON text to the open piece. */
  add(text: string): void {
    this.#end = encodeUtf8(text, this.#reserve(text.length * MAX_BYTES_PER_UNIT), this.#end);
  }

  /** Adds bytes in quotes, if they are ASCII and need no escape. Returns whether it has. */
  addQuoted(from: Uint8Array, start: number, end: number): boolean {
    const bytes = this.#reserve(end - start + 2);
    let at = this.#end;
    bytes[at++] = QUOTE;
    for (let i = start; i < end; i++) if (!isPlain(bytes[at++] = from[i])) return false;
    bytes[at++] = QUOTE;
    this.#end = at;
    return true;
  }

  /** The same for text. */
  addQuotedText(text: string): boolean {
    const bytes = this.#reserve(text.length + 2);
    let at = this.#end;
    bytes[at++] = QUOTE;
    for (let i = 0; i < text.length; i++) {
      if (!isPlain(bytes[at++] = text.charCodeAt(i))) return false;
    }
    bytes[at++] = QUOTE;
    this.#end = at;
    return true;
  }

  addHole(piece: Piece): void {
    const bytes = this.#reserve(HOLE_BYTES);
    const at = this.#end;
    bytes[at] = HOLE;
    for (let i = 1; i < HOLE_BYTES; i++, piece >>>= 8) bytes[at + i] = piece;
    this.#end = at + HOLE_BYTES;
  }

  /** Ends the open piece, and opens the next. */
  close(): Piece {
    const piece = this.#start;
    this.#reserve(1)[this.#end] = END;
    this.#start = ++this.#end;
    return piece;
  }

  /** A piece with all its holes filled. */
  text(piece: Piece): string {
    const into = chunk ??= new Uint8Array(CHUNK_BYTES + MAX_BYTES_PER_UNIT);
    const length = this.#copy(piece, into, 0);
    const text = this.#decoded + decodeUtf8(into, 0, length);
    this.#decoded = "";
    return text;
  }

  /** Copies a piece to the end of the chunk, and returns the chunk's new length. */
  #copy(at: number, into: Uint8Array, length: number): number {
    const bytes = this.#bytes;
    for (let byte; (byte = bytes[at++]) !== END;) {
      if (byte === HOLE) {
        const piece = bytes[at] | bytes[at + 1] << 8 | bytes[at + 2] << 16 | bytes[at + 3] << 24;
        length = this.#copy(piece >>> 0, into, length);
        at += HOLE_BYTES - 1;
        continue;
      }
      if (length >= CHUNK_BYTES && byte >> 6 !== 2) {
        this.#decoded += decodeUtf8(into, 0, length);
        length = 0;
      }
      into[length++] = byte;
    }
    return length;
  }

  #reserve(more: number): Uint8Array {
    const length = this.#end + more;
    return length <= this.#bytes.length ? this.#bytes : this.#bytes = withRoom(this.#bytes, length);
  }
}
