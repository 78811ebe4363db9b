// Errors in JSON text. The place is worked out only once there is one.

import { TriePackError } from "../../bitstream/error.ts";
import { pointAt } from "../../core/internal.ts";

const LF = 0x0a;
const CR = 0x0d;
const VISIBLE = /[\p{L}\p{N}\p{P}\p{S}]/u;

/** How many bytes from its place a fault is judged by: a character, or a word like `undefined`. */
export const LOOKAHEAD = 10;

/** What JSON's dialects and other languages allow where a token is expected. */
const DIALECTS: readonly (readonly [start: RegExp, advice: string])[] = [
  [/^(?:\/[/*]|#)/, "it starts a comment, which JSON does not allow: remove it"],
  [/^['‘“]/, 'JSON quotes text with " only'],
  [/^(?:NaN|Infinity|undefined)\b/, "JSON has no such value: write null or a string"],
  [/^(?:None|True|False)\b/, "JSON spells these null, true and false"],
];

/** A syntax error. Its `reason` lets a caller that knows the file add a way out. */
export class JsonSyntaxError extends TriePackError {
  constructor(readonly state: string, readonly reason?: "cut off" | "second record") {
    super("JSON_SYNTAX", `Cannot parse JSON: ${state}`);
  }
}

/** A place in text. Lines and columns count from 1, and a column is a code point. */
export class TextPosition {
  constructor(
    readonly line: number = 1,
    readonly column: number = 1,
    /** Whether a CR came last, so that an LF would start no further line. */
    readonly afterCr: boolean = false,
  ) {}

  /** The place after the first `length` bytes of text that starts here. */
  after(text: Uint8Array, length: number): TextPosition {
    let { line, column } = this;
    for (let i = 0; i < length; i++) {
      const byte = text[i];
      if (byte === LF || byte === CR) {
        if (byte === CR || !(i > 0 ? text[i - 1] === CR : this.afterCr)) line++;
        column = 1;
      } else if (!isContinuation(byte)) column++;
    }
    return new TextPosition(line, column, length > 0 ? text[length - 1] === CR : this.afterCr);
  }

  toString(): string {
    return ` at line ${this.line}, column ${this.column}`;
  }
}

/** The error for the character at `at` of text that begins at `start`. */
export function unexpected(
  text: Uint8Array,
  start: TextPosition,
  at: number,
  expected: string,
  reason?: JsonSyntaxError["reason"],
): TriePackError {
  const place = start.after(text, at);
  if (at >= text.length) {
    return new JsonSyntaxError(`unexpected end of text${place}, expected ${expected}`, "cut off");
  }
  const point = pointAt(text, at, text.length);
  if (point < 0) {
    return new TriePackError(
      "INVALID_UTF8",
      `Cannot parse JSON: byte 0x${text[at].toString(16)}${place} is not UTF-8`,
    );
  }
  const character = String.fromCodePoint(point);
  const code = point.toString(16).toUpperCase().padStart(4, "0");
  const found = VISIBLE.test(character) ? `'${character}'` : `U+${code}`;
  return new JsonSyntaxError(`unexpected ${found}${place}, expected ${expected}`, reason);
}

/** What to add to an error at the start of a token, if it looks like a dialect of JSON. */
export function adviceAt(text: Uint8Array, at: number): string {
  const ahead = new TextDecoder().decode(text.subarray(at, at + LOOKAHEAD));
  const advice = DIALECTS.find(([start]) => start.test(ahead))?.[1];
  return advice ? `; ${advice}` : "";
}

/** Whether text ends within the character that starts at `at`, after a part of it that is right. */
export function endsWithinCharacter(text: Uint8Array, at: number): boolean {
  const rest = text.subarray(at + 1);
  const length = text[at] < 0xe0 ? 2 : text[at] < 0xf0 ? 3 : 4;
  return text[at] >= 0xc2 && text[at] <= 0xf4 && rest.length < length - 1 &&
    rest.every(isContinuation);
}

function isContinuation(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}
