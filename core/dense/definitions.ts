import { viewOf } from "../bytes.ts";
import { malformed } from "../faults.ts";
import { codeLength, Decoder, peek, quickRule, symbolOf, UNKNOWN_CODE } from "./code.ts";
import { PADDING_BYTES, readField } from "./fields.ts";
import { DEFINITIONS_PER_MARK, MAX_CODE_BITS, MAX_COUNT_BITS, SIZE_BITS } from "./layout.ts";
import { MAX_PHRASE_TOKENS, TOKEN_BITS } from "./tokens.ts";
import type { WindowSource } from "./window.ts";

/** The section that defines each symbol, as one token or as a row of other symbols. */
export class Definitions {
  readonly decoder: Decoder;
  readonly #view: DataView;
  readonly #offset: number;
  readonly #source: WindowSource;
  readonly #markBits: number;
  readonly #marksAt: number;
  readonly #firstAt: number;
  #bit: number = 0;

  /** `section` lies at `offset` in the file. Only the source's `check` is used, if it has one. */
  constructor(section: Uint8Array, offset: number, source: WindowSource) {
    this.#view = viewOf(section);
    this.#offset = offset;
    this.#source = source;
    const isEmpty = section.length === 0;
    const lengths = isEmpty ? 0 : this.#readSize();
    const countBits = isEmpty ? 0 : this.#readSize();
    this.#markBits = isEmpty ? 0 : this.#readSize();
    const counts: number[] = [];
    while (counts.length < lengths) counts.push(this.#read(countBits));
    this.decoder = new Decoder(counts, offset);
    this.#marksAt = this.#bit;
    this.#firstAt = this.#bit +
      Math.ceil(this.decoder.symbolCount / DEFINITIONS_PER_MARK) * this.#markBits;
  }

  /**
   * The symbol's token, or its parts. The definitions between it and its mark are passed first.
   */
  read(symbol: number): number | number[] {
    const view = this.#view;
    const { table } = this.decoder;
    let skipped = symbol % DEFINITIONS_PER_MARK;
    this.#bit = this.#marksAt + (symbol - skipped) / DEFINITIONS_PER_MARK * this.#markBits;
    let bit = this.#read(this.#markBits) + this.#firstAt;
    let lastBit = this.#reach(bit);
    for (;; skipped--) {
      if (bit > lastBit) lastBit = this.#reach(bit);
      const gamma = peek(view, 0, bit);
      const width = 2 * (Math.clz32(gamma) - (32 - MAX_CODE_BITS)) + 1;
      if (width > MAX_COUNT_BITS) {
        this.#bit = bit;
        this.fault(`has a phrase of more than ${MAX_PHRASE_TOKENS} parts`);
      }
      const count = gamma >> (MAX_CODE_BITS - width);
      bit += width;
      if (count === 1) {
        if (bit > lastBit) lastBit = this.#reach(bit);
        this.#bit = bit += TOKEN_BITS;
        if (skipped > 0) continue;
        return peek(view, 0, bit - TOKEN_BITS) >> (MAX_CODE_BITS - TOKEN_BITS);
      }
      // An array that is pushed to takes room for 17 parts, and most phrases have only a few.
      const parts = skipped === 0 ? new Array<number>(count) : undefined;
      for (let i = 0; i < count; i++) {
        if (bit > lastBit) lastBit = this.#reach(bit);
        const window = peek(view, 0, bit);
        const rule = quickRule(table, window) || this.#ruleFor(window, bit);
        bit += codeLength(rule);
        if (parts) parts[i] = symbolOf(window, rule);
      }
      this.#bit = bit;
      if (parts) return parts;
    }
  }

  /** Reports a fault in the field or definition last read. */
  fault(problem: string): never {
    malformed("phrase table", this.#offset + (this.#bit >> 3), problem);
  }

  #ruleFor(window: number, bit: number): number {
    this.#bit = bit;
    return this.decoder.ruleFor(window) || this.fault(UNKNOWN_CODE);
  }

  /**
   * Makes sure that a load at this bit is in the section, and checked. Returns the last such bit.
   */
  #reach(bit: number): number {
    const at = (this.#bit = bit) >> 3;
    const length = this.#view.byteLength;
    if (at + PADDING_BYTES > length) this.fault("runs past the end of its section");
    const offset = this.#offset;
    const checked = this.#source.check?.(offset + at, offset + at + PADDING_BYTES);
    const end = checked === undefined ? length : Math.min(length, checked - offset);
    return 8 * (end - PADDING_BYTES) + 7;
  }

  #read(width: number): number {
    const bit = this.#bit;
    this.#reach(bit);
    this.#bit += width;
    return readField(this.#view, 0, bit, width);
  }

  #readSize(): number {
    const size = this.#read(SIZE_BITS);
    if (size > MAX_CODE_BITS) this.fault(`has a width of ${size} bits, above ${MAX_CODE_BITS}`);
    return size;
  }
}
