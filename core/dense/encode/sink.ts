import type { Code } from "./huffman.ts";

/** The whole bytes that the symbols from `start` up to `end` take. */
export function codedBytes(symbols: Uint16Array, start: number, end: number, code: Code): number {
  let bits = 0;
  for (let i = start; i < end; i++) bits += code.lengths[symbols[i]];
  return Math.ceil(bits / 8);
}

/** Fills in a section of known size, in any order, which `BitWriter` cannot. */
export class Sink {
  readonly bytes: Uint8Array;
  #at: number = 0;
  /** Bits of the byte at `#at` that are already written. */
  #used: number = 0;

  constructor(length: number) {
    this.bytes = new Uint8Array(length);
  }

  moveTo(at: number): void {
    this.#at = at;
    this.#used = 0;
  }

  /** Writes a field of 0 to 53 bits, highest bit first. */
  write(value: number, width: number): void {
    if (width > 24) {
      this.write(Math.floor(value / 2 ** 24), width - 24);
      return this.write(value % 2 ** 24, 24);
    }
    const end = this.#used + width;
    let at = this.#at;
    for (let word = value << (32 - end); word !== 0; word <<= 8) this.bytes[at++] |= word >>> 24;
    this.#at += end >> 3;
    this.#used = end & 7;
  }

  /** Writes codes from the start of a byte, and then zeros to a whole byte. */
  writeSymbols(symbols: Uint16Array, start: number, end: number, { codes, lengths }: Code): void {
    const bytes = this.bytes;
    let at = this.#at;
    // The lowest `count` bits of `pending` are still to be written; a code adds 24 at most.
    let pending = 0;
    let count = 0;
    for (let i = start; i < end; i++) {
      const length = lengths[symbols[i]];
      pending = (pending << length) | codes[symbols[i]];
      for (count += length; count >= 8; count -= 8) bytes[at++] = pending >>> (count - 8);
    }
    if (count > 0) bytes[at++] = pending << (8 - count);
    this.#at = at;
  }
}
