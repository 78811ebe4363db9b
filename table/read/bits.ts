import {
  malformed,
  PADDING_BYTES,
  readField,
  readShortField,
  type WindowSource,
} from "../../core/internal.ts";
import { MAX_FIELD_BITS, WIDTH_BITS } from "../layout.ts";

/** Positions are held in 31 bits. Only a group's texts can lie further on, and they count bytes. */
export const MAX_BITS = 2 ** 31 - 64;
const HALF_MASK_BITS = 16;
/** The most bits that a number in gamma code may have. */
const MAX_GAMMA_BITS = 16;

/** Reads the bit fields of one part of a file, one after another, and never past its end. */
export class Bits {
  /** The part starts at byte `at` of the view, and has `length` bytes. */
  view!: DataView;
  at: number = 0;
  length: number = 0;
  /** The next field starts this many bits into the part. */
  bit: number = 0;
  #endBit: number = 0;
  #start: number = 0;
  readonly #part: string;

  /** `part` is what an error calls it. */
  constructor(part: string) {
    this.#part = part;
  }

  /** Turns to the file's bytes from `start` up to `end`, after which there must be padding. */
  open(source: WindowSource, start: number, end: number): this {
    const window = source.window(start, end + PADDING_BYTES);
    this.view = window.view;
    this.at = start - window.offset;
    this.length = end - start;
    this.bit = 0;
    this.#endBit = Math.min(8 * this.length, MAX_BITS);
    this.#start = start;
    return this;
  }

  /** Passes over some bits, and returns where they start. */
  skip(count: number): number {
    const { bit } = this;
    if (count > this.#endBit - bit) this.fault("is cut off");
    this.bit = bit + count;
    return bit;
  }

  read(width: number): number {
    return readField(this.view, this.at, this.skip(width), width);
  }

  /** For the many fields of a few bits, of which there may be up to 25. */
  short(width: number): number {
    const { bit } = this;
    if ((this.bit = bit + width) > this.#endBit) this.fault("is cut off");
    return readShortField(this.view, this.at, bit, width);
  }

  /** Up to 32 bits, as a mask. */
  mask(width: number): number {
    const low = Math.min(width, HALF_MASK_BITS);
    return (this.short(width - low) << low) | this.short(low);
  }

  /** A number from 1 up in Elias gamma code: a zero for each bit after its first, then its bits. */
  gamma(): number {
    let zeros = 0;
    while (this.short(1) === 0) if (++zeros === MAX_GAMMA_BITS) this.fault("has too large a count");
    return zeros === 0 ? 1 : (1 << zeros) | this.short(zeros);
  }

  /** A whole number after its width, which must be at most `most`. */
  sized(most: number = Number.MAX_SAFE_INTEGER): number {
    const width = this.read(WIDTH_BITS);
    const lowBits = Math.min(width, MAX_FIELD_BITS);
    const value = this.read(width - lowBits) * 2 ** lowBits + this.read(lowBits);
    return value <= most ? value : this.fault(`has the number ${value}, expected at most ${most}`);
  }

  fault(problem: string): never {
    malformed(this.#part, this.#start, problem);
  }
}
