import { viewOf } from "../bytes.ts";
import { malformed } from "../faults.ts";
import { Decoder, symbolOf } from "./code.ts";
import { PADDING_BYTES } from "./fields.ts";
import { DEFINITIONS_PER_MARK, LENGTH_MASK, MAX_CODE_BITS, SIZE_BITS } from "./layout.ts";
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
  /** From the current byte up to this one, the section is known to be there, and checked. */
  #safeEnd: number = 0;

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

  /** The symbol's token, or its parts. */
  read(symbol: number): number | number[] {
    let skipped = symbol % DEFINITIONS_PER_MARK;
    this.#jump(this.#marksAt + (symbol - skipped) / DEFINITIONS_PER_MARK * this.#markBits);
    this.#jump(this.#read(this.#markBits) + this.#firstAt);
    for (const parts: number[] = [];; skipped--) {
      const zeros = Math.clz32(this.#peek()) - (32 - MAX_CODE_BITS);
      this.#bit += zeros;
      const count = zeros < MAX_CODE_BITS ? this.#read(zeros + 1) : Infinity;
      if (count > MAX_PHRASE_TOKENS) {
        this.fault(`has a phrase of more than ${MAX_PHRASE_TOKENS} parts`);
      }
      if (count === 1) {
        const token = this.#read(TOKEN_BITS);
        if (skipped === 0) return token;
        continue;
      }
      for (let i = 0; i < count; i++) {
        const window = this.#peek();
        const rule = this.decoder.ruleFor(window) || this.fault("has a code that no symbol has");
        this.#bit += rule & LENGTH_MASK;
        if (skipped === 0) parts.push(symbolOf(window, rule));
      }
      if (skipped === 0) return parts;
    }
  }

  /** Reports a fault in the field or definition last read. */
  fault(problem: string): never {
    malformed("phrase table", this.#offset + (this.#bit >> 3), problem);
  }

  #jump(bit: number): void {
    this.#bit = bit;
    if (this.#source.check) this.#safeEnd = 0;
  }

  /** The next `MAX_CODE_BITS` bits. */
  #peek(): number {
    const at = this.#bit >> 3;
    if (at + PADDING_BYTES > this.#safeEnd) this.#reach(at);
    return this.#view.getInt32(at) << (this.#bit & 7) >>> 32 - MAX_CODE_BITS;
  }

  #reach(at: number): void {
    const length = this.#view.byteLength;
    if (at + PADDING_BYTES > length) this.fault("runs past the end of its section");
    const start = this.#offset + at;
    const checked = this.#source.check?.(start, start + PADDING_BYTES) ?? Infinity;
    this.#safeEnd = Math.min(length, checked - this.#offset);
  }

  #read(width: number): number {
    const field = this.#peek() >> MAX_CODE_BITS - width;
    this.#bit += width;
    return field;
  }

  #readSize(): number {
    const size = this.#read(SIZE_BITS);
    if (size > MAX_CODE_BITS) this.fault(`has a width of ${size} bits, above ${MAX_CODE_BITS}`);
    return size;
  }
}
