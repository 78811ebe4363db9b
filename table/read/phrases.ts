import {
  type Decoder,
  type Definitions,
  MAX_PHRASE_TOKENS,
  MAX_TABLE_TOKENS,
  withRoom,
} from "../../core/internal.ts";
import { END_OF_TEXT } from "../layout.ts";

// A span is one integer: where a symbol's bytes start, whether they end a text, and their number.
const LENGTH_MASK = 0xff;
const ENDS_TEXT = 0x100;
const START_SHIFT = 9;

export function startOf(span: number): number {
  return span >> START_SHIFT;
}

/** The number of its bytes. The one that ends a text is among them. */
export function lengthOf(span: number): number {
  return span & LENGTH_MASK;
}

export function endsText(span: number): boolean {
  return (span & ENDS_TEXT) !== 0;
}

/** The symbols that a table's texts are written in. Each is spelled out when it is first met. */
export class TextPhrases {
  readonly decoder: Decoder;
  /** The bytes of the symbols so far. Spelling out another may replace the array. */
  bytes: Uint8Array = new Uint8Array(1024);
  #length: number = 0;
  /** For each symbol, its span, or 0 until it has been spelled out. */
  readonly spans: Int32Array;
  readonly #definitions: Definitions;

  constructor(definitions: Definitions) {
    this.#definitions = definitions;
    this.decoder = definitions.decoder;
    this.spans = new Int32Array(this.decoder.symbolCount);
  }

  spanOf(symbol: number): number {
    return this.spans[symbol] || this.#spell(symbol, 0);
  }

  /** Parts are shorter than their phrase, which bounds `nesting`. */
  #spell(symbol: number, nesting: number): number {
    const definitions: Definitions = this.#definitions;
    if (nesting > MAX_PHRASE_TOKENS) definitions.fault("has a phrase that contains itself");
    const definition = definitions.read(symbol);
    const isByte = typeof definition === "number";
    if (isByte && definition > 0xff) definitions.fault(`has the unknown token ${definition}`);
    let length = isByte ? 1 : 0;
    if (!isByte) {
      for (const part of definition) {
        length += lengthOf(this.spans[part] || this.#spell(part, nesting + 1));
      }
    }
    if (length > MAX_PHRASE_TOKENS || this.#length + length > MAX_TABLE_TOKENS) {
      definitions.fault("has a phrase that is too long, or too many of them");
    }

    const start = this.#length;
    const bytes = this.bytes = withRoom(this.bytes, start + length);
    if (isByte) bytes[this.#length++] = definition;
    else {
      for (const part of definition) {
        const span = this.spans[part];
        for (let i = 0; i < lengthOf(span); i++) bytes[this.#length++] = bytes[startOf(span) + i];
      }
    }
    const ends = bytes[this.#length - 1] === END_OF_TEXT ? ENDS_TEXT : 0;
    return this.spans[symbol] = (start << START_SHIFT) | ends | length;
  }
}
