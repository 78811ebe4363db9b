import { corrupt } from "../faults.ts";
import { MAX_SYMBOLS } from "./tokens.ts";

export const MAX_CODE_BITS = 24;

/** Codes are first looked up by this many leading bits. */
const GUESS_BITS = 11;

/**
 * Decodes a canonical Huffman code, given how many codes there are of each length. Symbols are
 * numbered in the order of their codes, so no table of symbols is needed, and making a decoder
 * takes the same time for any number of them.
 */
export class Decoder {
  readonly symbolCount: number;
  /** The shortest length of any code that starts with these bits. */
  readonly #guesses: Uint8Array = new Uint8Array(1 << GUESS_BITS);
  /** For each length: the least window above its codes, and what turns a code into its symbol. */
  readonly #limits: Int32Array = new Int32Array(MAX_CODE_BITS + 2);
  readonly #offsets: Int32Array = new Int32Array(MAX_CODE_BITS + 2);

  constructor(counts: readonly number[]) {
    let symbols = 0;
    let window = 0;
    const guessAt = (): number => Math.ceil(window / 2 ** (MAX_CODE_BITS - GUESS_BITS));
    for (let length = 1; length <= MAX_CODE_BITS; length++) {
      const count = counts[length - 1] ?? 0;
      const from = guessAt();
      this.#offsets[length] = symbols - (window >> MAX_CODE_BITS - length);
      symbols += count;
      window += count * 2 ** (MAX_CODE_BITS - length);
      this.#limits[length] = window;
      this.#guesses.fill(length, from, guessAt());
    }
    if (window > 2 ** MAX_CODE_BITS || symbols > MAX_SYMBOLS) corrupt("it has too many codes");
    this.symbolCount = symbols;
  }

  /** The length of the code that starts a window of `MAX_CODE_BITS` bits. */
  lengthOf(window: number): number {
    let length = this.#guesses[window >> MAX_CODE_BITS - GUESS_BITS];
    while (window >= this.#limits[length]) {
      if (++length > MAX_CODE_BITS) corrupt("it holds a code that no symbol has");
    }
    return length;
  }

  symbolOf(window: number, length: number): number {
    return (window >> MAX_CODE_BITS - length) + this.#offsets[length];
  }
}
