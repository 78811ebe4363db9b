// Errors in JSON text. The place is worked out only once there is one.

import { TriePackError } from "../../bitstream/error.ts";
import { decodeUtf8 } from "../../core/utf8.ts";

const LF = 0x0a;
const CR = 0x0d;
const VISIBLE = /[\p{L}\p{N}\p{P}\p{S}]/u;

/** Words for a place. Lines and columns count from 1, and a column is a code point. */
export function placeOf(text: Uint8Array, at: number): string {
  let line = 1;
  let column = 1;
  for (let i = 0; i < at; i++) {
    if (text[i] === LF || text[i] === CR && text[i + 1] !== LF) {
      line++;
      column = 1;
    } else if (!isContinuation(text[i])) column++;
  }
  return ` at line ${line}, column ${column}`;
}

export function unexpected(text: Uint8Array, at: number, expected: string): never {
  let found = "end of text";
  if (at < text.length) {
    const character = decodeUtf8(text, at, text[at] < 0x80 ? at + 1 : sequenceEnd(text, at))!;
    const code = character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0");
    found = VISIBLE.test(character) ? `'${character}'` : `U+${code}`;
  }
  throw new TriePackError(
    "JSON_SYNTAX",
    `Cannot parse JSON: unexpected ${found}${placeOf(text, at)}, expected ${expected}`,
  );
}

/** Where the character of several bytes at `at` ends. It must be UTF-8, by RFC 3629's table. */
export function sequenceEnd(text: Uint8Array, at: number): number {
  const lead = text[at];
  const end = at + (lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4);
  const least = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  const most = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  let valid = lead >= 0xc2 && lead <= 0xf4 && text[at + 1] >= least && text[at + 1] <= most;
  for (let i = at + 2; valid && i < end; i++) valid = isContinuation(text[i]);
  if (valid) return end;
  throw new TriePackError(
    "INVALID_UTF8",
    `Cannot parse JSON: byte 0x${lead.toString(16)}${placeOf(text, at)} is not UTF-8`,
  );
}

function isContinuation(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}
