// A parser of JSON text (RFC 8259) that goes from bytes to a tape, and makes no object for a value.

import { STRING } from "../../core/tags.ts";
import { decodeUtf8 } from "../../core/utf8.ts";
import {
  ARRAY,
  BACKSLASH,
  CLOSE,
  DOT,
  isDigit,
  MAX_DEPTH,
  OBJECT,
  OPEN,
  QUOTE,
  tooDeep,
  ZERO,
} from "../layout.ts";
import { Tape } from "./tape.ts";
import { placeOf, sequenceEnd, unexpected } from "./text_faults.ts";

const TAB = 0x09;
const LF = 0x0a;
const CR = 0x0d;
const SPACE = 0x20;
const PLUS = 0x2b;
const COMMA = 0x2c;
const MINUS = 0x2d;
const COLON = 0x3a;
const LOWER_E = 0x65;
const LOWER_F = 0x66;
const LOWER_N = 0x6e;
const LOWER_T = 0x74;
const LOWER_U = 0x75;
const OPEN_BRACE = 0x7b;
const CLOSE_BRACE = 0x7d;
/** The bit that makes an ASCII letter lower case. */
const LOWER = 0x20;
/** What `#peek` gives after the last byte. */
const END = -1;

/** A `number` holds this many digits exactly, and so the powers of ten that scale them. */
const EXACT_DIGITS = 15;
const POWERS = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14];
/** No 64-bit integer has more digits. */
const INTEGER_DIGITS = 20;

const LONE_SURROGATE = /\p{Cs}/gu;

export function tapeOfText(text: string | Uint8Array, keepOrder: boolean): Tape {
  if (typeof text !== "string") return new Parser(text, keepOrder).parse();
  const encoder = new TextEncoder();
  const tape = tapeOfText(encoder.encode(text), keepOrder);
  if (text.isWellFormed()) return tape;
  // That read lone surrogates as U+FFFD. It proves that all lie in strings, so can be escaped.
  const escaped = text.replace(LONE_SURROGATE, (unit) => JSON.stringify(unit).slice(1, -1));
  return tapeOfText(encoder.encode(escaped), keepOrder);
}

class Parser {
  readonly #text: Uint8Array;
  readonly #tape: Tape;
  #at: number = 0;
  /** The digits of the current number so far, as an integer. */
  #digits: number = 0;

  constructor(text: Uint8Array, keepOrder: boolean) {
    const hasMark = text[0] === 0xef && text[1] === 0xbb && text[2] === 0xbf;
    this.#text = text.subarray(hasMark ? 3 : 0);
    this.#tape = new Tape(keepOrder);
  }

  parse(): Tape {
    const tape = this.#tape;
    for (;;) {
      if (this.#value()) {
        while (tape.depth > 0 && !this.#accept(COMMA)) {
          if (tape.inObject) this.#expect(CLOSE_BRACE, "',' or '}'");
          else this.#expect(CLOSE, "',' or ']'");
          tape.close();
        }
        if (tape.depth === 0) break;
      }
      if (tape.inObject) this.#name();
    }
    if (this.#peek() !== END) this.#fail("the end of the text");
    return tape;
  }

  /** Reads a value, or only the bracket of one that has children. Returns whether it is whole. */
  #value(): boolean {
    const tape = this.#tape;
    const byte = this.#peek();
    if (byte === QUOTE) this.#string();
    else if (byte === OPEN_BRACE || byte === OPEN) {
      if (tape.depth === MAX_DEPTH) tooDeep("parse JSON", placeOf(this.#text, this.#at));
      this.#at++;
      tape.open(byte === OPEN ? ARRAY : OBJECT);
      if (!this.#accept(byte === OPEN ? CLOSE : CLOSE_BRACE)) return false;
      tape.close();
    } else if (byte === MINUS || isDigit(byte)) this.#number();
    else if (byte === LOWER_T || byte === LOWER_F) {
      this.#word(byte === LOWER_T ? "true" : "false");
      tape.values.addBool(byte === LOWER_T);
      tape.leaf();
    } else if (byte === LOWER_N) {
      this.#word("null");
      tape.values.addNull();
      tape.leaf();
    } else this.#fail("a value");
    return true;
  }

  #name(): void {
    if (this.#peek() !== QUOTE) this.#fail("a name in double quotes");
    const start = this.#at;
    if (this.#passString()) this.#tape.name(JSON.parse(this.#textFrom(start)));
    else this.#tape.names.bytes.append(this.#text, start + 1, this.#at - 1);
    this.#expect(COLON, "':'");
  }

  #string(): void {
    const start = this.#at;
    if (this.#passString()) return this.#tape.string(JSON.parse(this.#textFrom(start)));
    this.#tape.values.addBytes(STRING, this.#text, start + 1, this.#at - 1);
    this.#tape.leaf();
  }

  /** Checks a string and moves past it. Returns whether it has escapes. */
  #passString(): boolean {
    const text = this.#text;
    let escapes = false;
    for (let at = this.#at + 1;;) {
      const byte = at < text.length ? text[at] : END;
      if (byte === QUOTE) {
        this.#at = at + 1;
        return escapes;
      }
      if (byte === BACKSLASH) {
        at = this.#escapeEnd(at + 1);
        escapes = true;
      } else if (byte >= 0x80) at = sequenceEnd(text, at);
      else if (byte >= SPACE) at++;
      else unexpected(text, at, byte === END ? "a closing quote" : "an escape or a closing quote");
    }
  }

  #escapeEnd(at: number): number {
    const text = this.#text;
    if (text[at] !== LOWER_U) {
      if ('"\\/bfnrt'.includes(String.fromCharCode(text[at]))) return at + 1;
      unexpected(text, at, 'one of " \\ / b f n r t u after a backslash');
    }
    for (let i = at + 1; i <= at + 4; i++) {
      const letter = text[i] | LOWER;
      if (!isDigit(text[i]) && (letter < 0x61 || letter > LOWER_F)) {
        unexpected(text, i, "a hex digit");
      }
    }
    return at + 5;
  }

  #number(): void {
    const text = this.#text;
    const tape = this.#tape;
    const start = this.#at;
    const sign = this.#next(MINUS) ? -1 : 1;
    this.#digits = 0;
    const whole = this.#next(ZERO) ? 1 : this.#passDigits();
    const decimals = this.#next(DOT) ? this.#passDigits() : 0;
    const hasExponent = this.#at < text.length && (text[this.#at] | LOWER) === LOWER_E;
    if (hasExponent) {
      this.#at++;
      if (!this.#next(PLUS)) this.#next(MINUS);
      this.#passDigits();
    }
    if (!hasExponent && whole + decimals <= EXACT_DIGITS) {
      const digits = sign * this.#digits;
      // One division of two exact numbers is correctly rounded.
      if (decimals > 0 || Object.is(digits, -0)) tape.values.addFloat64(digits / POWERS[decimals]);
      else tape.values.addInt(digits);
      return tape.leaf();
    }
    const written = this.#textFrom(start);
    if (!hasExponent && decimals === 0) {
      return whole > INTEGER_DIGITS ? tape.literal(written) : tape.integer(BigInt(written));
    }
    const value = Number(written);
    if (!Number.isFinite(value)) return tape.literal(written);
    tape.values.addFloat64(value);
    tape.leaf();
  }

  /** Moves past one digit or more, and returns how many. */
  #passDigits(): number {
    const text = this.#text;
    const start = this.#at;
    let at = start;
    let digits = this.#digits;
    while (at < text.length && isDigit(text[at])) digits = digits * 10 + (text[at++] - ZERO);
    if (at === start) this.#fail("a digit");
    this.#digits = digits;
    this.#at = at;
    return at - start;
  }

  #word(word: string): void {
    for (let i = 0; i < word.length; i++) if (!this.#next(word.charCodeAt(i))) this.#fail(word);
  }

  /** Moves past white space, and returns the byte after it. */
  #peek(): number {
    const text = this.#text;
    for (; this.#at < text.length; this.#at++) {
      const byte = text[this.#at];
      if (byte > SPACE || byte !== SPACE && byte !== LF && byte !== TAB && byte !== CR) return byte;
    }
    return END;
  }

  /** Moves past this byte if it is the very next. */
  #next(byte: number): boolean {
    if (this.#at === this.#text.length || this.#text[this.#at] !== byte) return false;
    this.#at++;
    return true;
  }

  /** Moves past this byte if it is the next after white space. */
  #accept(byte: number): boolean {
    if (this.#peek() !== byte) return false;
    this.#at++;
    return true;
  }

  #expect(byte: number, expected: string): void {
    if (!this.#accept(byte)) this.#fail(expected);
  }

  #textFrom(start: number): string {
    return decodeUtf8(this.#text, start, this.#at)!;
  }

  #fail(expected: string): never {
    unexpected(this.#text, this.#at, expected);
  }
}
