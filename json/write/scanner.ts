// The tokens of JSON text (RFC 8259), from bytes to a tape, with no object for a value.

import { decodeUtf8, pointAt, pointLength, STRING } from "../../core/internal.ts";
import { BACKSLASH, DOT, isDigit, QUOTE, ZERO } from "../layout.ts";
import { EXACT_DIGITS } from "./decimals.ts";
import type { Tape } from "./tape.ts";
import {
  adviceAt,
  endsWithinCharacter,
  type JsonSyntaxError,
  LOOKAHEAD,
  TextPosition,
  unexpected,
} from "./text_faults.ts";

const TAB = 0x09;
const LF = 0x0a;
const CR = 0x0d;
const SPACE = 0x20;
const PLUS = 0x2b;
const MINUS = 0x2d;
const LOWER_E = 0x65;
const LOWER_F = 0x66;
const LOWER_N = 0x6e;
const LOWER_T = 0x74;
const LOWER_U = 0x75;
/** The bit that makes an ASCII letter lower case. */
const LOWER = 0x20;

/** What `peek` gives after the last byte. */
export const END = -1;

/** Thrown where the text at hand ends within a token. The tape has nothing of that token yet. */
export const NEEDS_TEXT = Symbol("needs text");

/** The powers of ten that scale up to `EXACT_DIGITS` digits. Each is exact as a float. */
const POWERS = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14];

export class Scanner {
  /** The text at hand, which begins at `start`. Unless it `isLast`, more follows. */
  text: Uint8Array = new Uint8Array(0);
  start: TextPosition = new TextPosition();
  isLast: boolean = false;
  at: number = 0;
  readonly #tape: Tape;
  readonly #form: string | undefined;
  /** The digits of the current number so far, as an integer. */
  #digits: number = 0;

  /** `form` is a Unicode normal form to put names and strings in. */
  constructor(tape: Tape, form: string | undefined) {
    this.#tape = tape;
    this.#form = form;
  }

  /** Moves past white space, and returns the byte after it. */
  peek(): number {
    const { text } = this;
    for (; this.at < text.length; this.at++) {
      const byte = text[this.at];
      if (byte > SPACE || byte !== SPACE && byte !== LF && byte !== TAB && byte !== CR) return byte;
    }
    return END;
  }

  /** Reads the string that starts here as the next node's name. */
  name(): void {
    const start = this.at;
    if (this.#passString()) this.#tape.name(this.#stringFrom(start));
    else this.#tape.names.bytes.append(this.text, start + 1, this.at - 1);
  }

  /** Reads a value that is no container, if `byte` starts one. */
  scalar(byte: number): boolean {
    const tape = this.#tape;
    if (byte === QUOTE) this.#string();
    else if (byte === MINUS || isDigit(byte)) this.#number();
    else if (byte === LOWER_T || byte === LOWER_F) {
      this.#word(byte === LOWER_T ? "true" : "false");
      tape.values.addBool(byte === LOWER_T);
      tape.leaf();
    } else if (byte === LOWER_N) {
      this.#word("null");
      tape.values.addNull();
      tape.leaf();
    } else return false;
    return true;
  }

  /** Refuses the token that starts here. */
  refuse(expected: string, reason?: JsonSyntaxError["reason"]): never {
    this.#fail(this.at, expected + adviceAt(this.text, this.at), reason);
  }

  #string(): void {
    const start = this.at;
    if (this.#passString()) return this.#tape.string(this.#stringFrom(start));
    this.#tape.values.addBytes(STRING, this.text, start + 1, this.at - 1);
    this.#tape.leaf();
  }

  /** Checks a string and moves past it. Returns whether its bytes may differ from those to store. */
  #passString(): boolean {
    const { text } = this;
    let differs = false;
    for (let at = this.at + 1;;) {
      const byte = at < text.length ? text[at] : END;
      if (byte === QUOTE) {
        this.at = at + 1;
        return differs;
      }
      if (byte === BACKSLASH) {
        at = this.#escapeEnd(at + 1);
        differs = true;
      } else if (byte >= 0x80) {
        const point = pointAt(text, at, text.length);
        if (point < 0) {
          this.#fail(endsWithinCharacter(text, at) ? text.length : at, "a closing quote");
        }
        at += pointLength(point);
        differs ||= this.#form !== undefined;
      } else if (byte >= SPACE) at++;
      else this.#fail(at, byte === END ? "a closing quote" : "an escape or a closing quote");
    }
  }

  #escapeEnd(at: number): number {
    const { text } = this;
    if (text[at] !== LOWER_U) {
      if ('"\\/bfnrt'.includes(String.fromCharCode(text[at]))) return at + 1;
      this.#fail(at, 'one of " \\ / b f n r t u after a backslash');
    }
    for (let i = at + 1; i <= at + 4; i++) {
      const letter = text[i] | LOWER;
      if (!isDigit(text[i]) && (letter < 0x61 || letter > LOWER_F)) this.#fail(i, "a hex digit");
    }
    return at + 5;
  }

  #number(): void {
    const { text, at: start } = this;
    const tape = this.#tape;
    const sign = this.#next(MINUS) ? -1 : 1;
    this.#digits = 0;
    const whole = this.#next(ZERO) ? 1 : this.#passDigits();
    const decimals = this.#next(DOT) ? this.#passDigits() : 0;
    const hasExponent = this.at < text.length && (text[this.at] | LOWER) === LOWER_E;
    if (hasExponent) {
      this.at++;
      if (!this.#next(PLUS)) this.#next(MINUS);
      this.#passDigits();
    }
    if (this.at === text.length && !this.isLast) throw NEEDS_TEXT;
    if (hasExponent || whole + decimals > EXACT_DIGITS) return tape.number(this.#textFrom(start));
    const digits = sign * this.#digits;
    if (decimals > 0 || Object.is(digits, -0)) {
      tape.spellings?.set(tape.kinds.length, this.#textFrom(start));
      // One division of two exact numbers is correctly rounded.
      tape.values.addFloat64(digits / POWERS[decimals]);
    } else tape.values.addInt(digits);
    tape.leaf();
  }

  /** Moves past one digit or more, and returns how many. */
  #passDigits(): number {
    const { text, at: start } = this;
    let at = start;
    let digits = this.#digits;
    while (at < text.length && isDigit(text[at])) digits = digits * 10 + (text[at++] - ZERO);
    if (at === start) this.refuse("a digit");
    this.#digits = digits;
    this.at = at;
    return at - start;
  }

  #word(word: string): void {
    for (let i = 0; i < word.length; i++) {
      if (!this.#next(word.charCodeAt(i))) this.#fail(this.at, word);
    }
  }

  /** Moves past this byte if it is the very next. */
  #next(byte: number): boolean {
    if (this.at === this.text.length || this.text[this.at] !== byte) return false;
    this.at++;
    return true;
  }

  #stringFrom(start: number): string {
    const string: string = JSON.parse(this.#textFrom(start));
    return this.#form === undefined ? string : string.normalize(this.#form);
  }

  #textFrom(start: number): string {
    return decodeUtf8(this.text, start, this.at)!;
  }

  #fail(at: number, expected: string, reason?: JsonSyntaxError["reason"]): never {
    if (!this.isLast && at + LOOKAHEAD > this.text.length) throw NEEDS_TEXT;
    throw unexpected(this.text, this.start, at, expected, reason);
  }
}
