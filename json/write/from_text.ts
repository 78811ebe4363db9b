// The grammar of JSON text. The parser can stop between any two tokens, so text may come in chunks.

import { ByteList } from "../../core/internal_write.ts";
import { ARRAY, CLOSE, MAX_DEPTH, OBJECT, OPEN, QUOTE, tooDeep } from "../layout.ts";
import { END, NEEDS_TEXT, Scanner } from "./scanner.ts";
import type { Tape } from "./tape.ts";
import type { TextPosition } from "./text_faults.ts";

const COMMA = 0x2c;
const COLON = 0x3a;
const OPEN_BRACE = 0x7b;
const CLOSE_BRACE = 0x7d;

// What the parser expects next.
const VALUE = 0;
const FIRST_CHILD = 1;
const NEXT_CHILD = 2;
const NAME_COLON = 3;
const SEPARATOR = 4;
const NOTHING = 5;

const LONE_SURROGATE = /\p{Cs}/gu;

/** Fills a tape with a whole text, and returns it. */
export function tapeOfText(text: string | Uint8Array, tape: Tape): Tape {
  if (typeof text !== "string") return new Parser(tape).parse(text);
  const encoder = new TextEncoder();
  tapeOfText(encoder.encode(text), tape);
  if (text.isWellFormed()) return tape;
  // That read lone surrogates as U+FFFD. It proves that all lie in strings, so can be escaped.
  const escaped = text.replace(LONE_SURROGATE, (unit) => JSON.stringify(unit).slice(1, -1));
  return tapeOfText(encoder.encode(escaped), tape);
}

export interface ParserOptions {
  /** Is called after each value within the root, and may clear from the tape what is whole. */
  readonly onValue?: () => void;
  /** A Unicode normal form to put names and strings in. */
  readonly form?: string;
  /** How many containers will lie around the value in its document. */
  readonly outerDepth?: number;
}

export class Parser {
  readonly #tape: Tape;
  readonly #scanner: Scanner;
  readonly #onValue: (() => void) | undefined;
  readonly #maxDepth: number;
  #expects: number = VALUE;
  /** The text that is not parsed yet, and how long it must be before the next try. */
  readonly #held: ByteList = new ByteList();
  #wanted: number = 0;

  constructor(tape: Tape, { onValue, form, outerDepth = 0 }: ParserOptions = {}) {
    this.#tape = tape;
    this.#scanner = new Scanner(tape, form);
    this.#onValue = onValue;
    this.#maxDepth = MAX_DEPTH - outerDepth;
  }

  /** Where the parser is. */
  get position(): TextPosition {
    const { start, text, at } = this.#scanner;
    return start.after(text, at);
  }

  /** Parses a whole text, which may have a byte-order mark, in place of what the tape held. */
  parse(text: Uint8Array): Tape {
    const hasMark = text[0] === 0xef && text[1] === 0xbb && text[2] === 0xbf;
    this.#tape.clear();
    this.#expects = VALUE;
    this.#run(hasMark ? text.subarray(3) : text, true);
    return this.#tape;
  }

  /** Parses the next chunk of a text, but for a last token that may go on in the chunk after. */
  push(chunk: Uint8Array): void {
    const held = this.#held;
    held.append(chunk, 0, chunk.length);
    if (held.length < this.#wanted) return;
    const parsed = this.#run(held.view(), false);
    this.#scanner.start = this.#scanner.start.after(held.items, parsed);
    held.items.copyWithin(0, parsed, held.length);
    held.length -= parsed;
    // Waiting for as much again keeps the time linear for a string that spans many chunks.
    this.#wanted = held.length * 2;
  }

  /** Parses what `push` has left. */
  end(): void {
    this.#run(this.#held.view(), true);
  }

  /** Returns how many bytes it has parsed. */
  #run(text: Uint8Array, isLast: boolean): number {
    const scanner = this.#scanner;
    scanner.text = text;
    scanner.isLast = isLast;
    scanner.at = 0;
    let tokenStart = 0;
    try {
      for (;;) {
        const byte = scanner.peek();
        tokenStart = scanner.at;
        if (byte === END && (!isLast || this.#expects === NOTHING)) break;
        this.#expects = this.#step(byte);
      }
    } catch (error) {
      if (error !== NEEDS_TEXT) throw error;
    }
    return tokenStart;
  }

  /** Reads the one token that starts with `byte`, and returns what must follow it. */
  #step(byte: number): number {
    const scanner: Scanner = this.#scanner;
    const expects = this.#expects;
    if (expects === VALUE) return this.#value(byte);
    if (expects === NAME_COLON) {
      if (byte !== COLON) scanner.refuse("':'");
      scanner.at++;
      return VALUE;
    }
    if (expects === NOTHING) {
      scanner.refuse("the end of the text", byte === OPEN_BRACE ? "second record" : undefined);
    }
    const { inObject } = this.#tape;
    if (byte === (inObject ? CLOSE_BRACE : CLOSE)) {
      if (expects === NEXT_CHILD) {
        const child = inObject ? "a name" : "a value";
        scanner.refuse(`${child}; JSON does not allow a trailing comma: remove it`);
      }
      scanner.at++;
      this.#tape.close();
      return this.#afterValue();
    }
    if (expects === SEPARATOR) {
      if (byte !== COMMA) scanner.refuse(inObject ? "',' or '}'" : "',' or ']'");
      scanner.at++;
      return NEXT_CHILD;
    }
    if (!inObject) return this.#value(byte);
    if (byte !== QUOTE) scanner.refuse("a name in double quotes");
    scanner.name();
    return NAME_COLON;
  }

  #value(byte: number): number {
    if (this.#scanner.scalar(byte)) return this.#afterValue();
    if (byte !== OPEN_BRACE && byte !== OPEN) this.#scanner.refuse("a value");
    if (this.#tape.depth === this.#maxDepth) tooDeep("parse JSON", String(this.position));
    this.#scanner.at++;
    this.#tape.open(byte === OPEN ? ARRAY : OBJECT);
    return FIRST_CHILD;
  }

  #afterValue(): number {
    const { depth } = this.#tape;
    if (depth > 0) this.#onValue?.();
    return depth === 0 ? NOTHING : SEPARATOR;
  }
}
