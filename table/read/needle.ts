import { encodeUtf8, MAX_BYTES_PER_UNIT } from "../../core/internal.ts";
import { lengthOf, startOf, type TextPhrases } from "./phrases.ts";

/**
 * Looks for a text's bytes in a row of phrases, by the method of Knuth, Morris and Pratt. Its state
 * is how many of the bytes have been matched. That is nearly always 0, and what each phrase makes of
 * 0 is worked out only once.
 */
export class Needle {
  readonly length: number;
  readonly #bytes: Uint8Array;
  /** For each number of matched bytes: how many are still matched if the next one differs. */
  readonly #fallbacks: Int32Array;
  readonly #phrases: TextPhrases;
  /** For each symbol, one more than the state that it leads to from 0; 0 until that is known. */
  readonly #fromStart: Int32Array;

  constructor(text: string, phrases: TextPhrases) {
    const bytes = this.#bytes = new Uint8Array(text.length * MAX_BYTES_PER_UNIT);
    this.length = encodeUtf8(text, bytes, 0);
    this.#phrases = phrases;
    this.#fromStart = new Int32Array(phrases.decoder.symbolCount);
    const fallbacks = this.#fallbacks = new Int32Array(this.length + 1);
    for (let i = 1; i < this.length; i++) fallbacks[i + 1] = this.#step(fallbacks[i], bytes[i]);
  }

  /** Whether the first `count` of these symbols have the text in them. */
  isIn(symbols: Uint16Array, count: number): boolean {
    let matched = 0;
    for (let i = 0; i < count && matched < this.length; i++) {
      const symbol = symbols[i];
      if (matched > 0) matched = this.#follow(matched, symbol);
      else matched = (this.#fromStart[symbol] ||= this.#follow(0, symbol) + 1) - 1;
    }
    return matched === this.length;
  }

  #follow(matched: number, symbol: number): number {
    const span = this.#phrases.spanOf(symbol);
    const { bytes } = this.#phrases;
    const end = startOf(span) + lengthOf(span);
    for (let at = startOf(span); at < end && matched < this.length; at++) {
      matched = this.#step(matched, bytes[at]);
    }
    return matched;
  }

  #step(matched: number, byte: number): number {
    while (matched > 0 && this.#bytes[matched] !== byte) matched = this.#fallbacks[matched];
    return this.#bytes[matched] === byte ? matched + 1 : 0;
  }
}
