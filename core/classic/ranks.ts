import { Bits } from "./bits.ts";
import type { Header } from "./header.ts";
import { END, END_VAL } from "./layout.ts";

const MARK_SPACING = 16;

/**
 * Converts between a key's index and the position of its terminal symbol. A classic trie holds no
 * counts, so the first use reads it through once and notes where every 16th terminal lies.
 */
export class Ranks {
  readonly #header: Header;
  readonly #bits: Bits;
  #marks: Uint32Array | undefined;

  constructor(header: Header) {
    this.#header = header;
    this.#bits = new Bits("trie", header.data, 0, header.trieEnd);
  }

  positionOf(index: number): number {
    const marks = this.#readMarks();
    this.#bits.position = marks[Math.floor(index / MARK_SPACING)];
    for (let left = index % MARK_SPACING; left > 0; left--) this.#nextTerminal();
    return this.#nextTerminal();
  }

  indexOf(position: number): number {
    const marks = this.#readMarks();
    let low = 0;
    for (let high = marks.length; high - low > 1;) {
      const middle = (low + high) >>> 1;
      if (marks[middle] <= position) low = middle;
      else high = middle;
    }
    this.#bits.position = marks[low];
    let index = low * MARK_SPACING;
    while (this.#nextTerminal() < position) index++;
    return index;
  }

  #readMarks(): Uint32Array {
    if (this.#marks) return this.#marks;
    const { info, trieStart, trieEnd } = this.#header;
    const marks = new Uint32Array(Math.ceil(info.keys / MARK_SPACING));
    this.#bits.position = trieStart;
    for (let index = 0; index < info.keys; index++) {
      const position = this.#nextTerminal();
      if (index % MARK_SPACING === 0) marks[index / MARK_SPACING] = position;
    }
    if (this.#bits.position !== trieEnd) {
      this.#bits.fault(`goes on after the ${info.keys} keys that the header counts`);
    }
    return this.#marks = marks;
  }

  /** Moves past the next terminal, and returns where it starts. */
  #nextTerminal(): number {
    const { bps, meanings } = this.#header;
    const bits = this.#bits;
    for (;;) {
      const position = bits.position;
      const symbol = meanings[bits.read(bps)];
      if (symbol > END) bits.varint();
      if (symbol === END || symbol === END_VAL) return position;
    }
  }
}
