import { viewOf } from "../bytes.ts";
import { invalid } from "../faults.ts";
import { Decoder, symbolOf } from "./code.ts";
import { PADDING_BYTES, readField } from "./fields.ts";
import { DEFINITIONS_PER_MARK, LENGTH_MASK, MAX_CODE_BITS, SIZE_BITS } from "./layout.ts";
import { MAX_PHRASE_TOKENS, TOKEN_BITS } from "./tokens.ts";

/** The section that defines each symbol, as one token or as a row of other symbols. */
export class Definitions {
  readonly decoder: Decoder;
  readonly #view: DataView;
  readonly #markBits: number;
  readonly #marksAt: number;
  readonly #firstAt: number;
  #bit: number = 0;

  constructor(section: Uint8Array) {
    this.#view = viewOf(section);
    const isEmpty = section.length === 0;
    const [lengths, countBits, markBits] = [0, 0, 0].map(() => isEmpty ? 0 : this.#read(SIZE_BITS));
    if (Math.max(lengths, countBits, markBits) > MAX_CODE_BITS) invalid("phrase table");
    this.decoder = new Decoder(Array.from({ length: lengths }, () => this.#read(countBits)));
    this.#markBits = markBits;
    this.#marksAt = this.#bit;
    this.#firstAt = this.#bit +
      Math.ceil(this.decoder.symbolCount / DEFINITIONS_PER_MARK) * markBits;
  }

  /** The symbol's token, or its parts. */
  read(symbol: number): number | number[] {
    let skipped = symbol % DEFINITIONS_PER_MARK;
    this.#bit = this.#marksAt + (symbol - skipped) / DEFINITIONS_PER_MARK * this.#markBits;
    this.#bit = this.#read(this.#markBits) + this.#firstAt;
    for (const parts: number[] = [];; skipped--) {
      const zeros = Math.clz32(this.#peek()) - (32 - MAX_CODE_BITS);
      this.#bit += zeros;
      const count = this.#read(zeros + 1);
      if (count === 0 || count > MAX_PHRASE_TOKENS) invalid("phrase length");
      if (count === 1) {
        const token = this.#read(TOKEN_BITS);
        if (skipped === 0) return token;
        continue;
      }
      for (let i = 0; i < count; i++) {
        const window = this.#peek();
        const rule = this.decoder.ruleFor(window);
        this.#bit += rule & LENGTH_MASK;
        if (skipped === 0) parts.push(symbolOf(window, rule));
      }
      if (skipped === 0) return parts;
    }
  }

  #peek(width: number = MAX_CODE_BITS): number {
    const at = this.#bit >> 3;
    if (at + PADDING_BYTES > this.#view.byteLength) invalid("phrase table");
    return readField(this.#view, at, this.#bit & 7, width);
  }

  #read(width: number): number {
    const field = this.#peek(width);
    this.#bit += width;
    return field;
  }
}
