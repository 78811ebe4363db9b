// A run of texts: those of a group, or the file's list. Each text is a row of Huffman codes for
// phrases. Marks say where every 2^stride-th text starts, and the texts between are passed over.
//
//   | stride | width of a mark | marks | codes |

import {
  codeLength,
  MAX_CODE_BITS,
  readField,
  readShortField,
  symbolOf,
} from "../../core/internal.ts";
import { MAX_ROW_BYTES, STRIDE_BITS, WIDTH_BITS } from "../layout.ts";
import { decodeString } from "../strings.ts";
import { type Bits, MAX_BITS } from "./bits.ts";
import type { Needle } from "./needle.ts";
import { endsText, lengthOf, startOf, type TextPhrases } from "./phrases.ts";

const MAX_MARK_BITS = 40;
/** A longer text is spelled out in a buffer of its own. */
const BUFFER_BYTES = 1 << 12;

export class Texts {
  readonly #bits: Bits;
  readonly #phrases: TextPhrases;
  #stride: number = 0;
  #markWidth: number = 0;
  #marksAt: number = 0;
  #codesAt: number = 0;
  /** The text that starts at the current code; `undefined` when there is no such code. */
  #next: number | undefined;
  // The current code starts `#bit` bits after byte `#at` of the view, and must start before `#endBit`.
  #at: number = 0;
  #bit: number = 0;
  #endBit: number = 0;
  #symbols: Uint16Array = new Uint16Array(32);
  readonly #buffer: Uint8Array = new Uint8Array(BUFFER_BYTES);

  constructor(bits: Bits, phrases: TextPhrases) {
    this.#bits = bits;
    this.#phrases = phrases;
  }

  /** Takes the rest of what `bits` reads, from the next whole byte, as so many texts. */
  open(count: number): this {
    const bits = this.#bits;
    bits.skip(-bits.bit & 7);
    this.#stride = bits.short(STRIDE_BITS);
    const marks = (count - 1) >> this.#stride;
    this.#markWidth = marks > 0 ? bits.short(WIDTH_BITS) : 0;
    if (this.#markWidth > MAX_MARK_BITS) bits.fault("has too wide a mark");
    this.#marksAt = bits.skip(marks * this.#markWidth);
    this.#codesAt = bits.bit;
    this.#next = undefined;
    return this;
  }

  read(number: number): string {
    const phrases = this.#phrases;
    const count = this.#decode(number);
    const symbols = this.#symbols;
    const { bytes, spans } = phrases;
    let length = 0;
    for (let i = 0; i < count; i++) length += lengthOf(spans[symbols[i]]);
    if (length > MAX_ROW_BYTES) this.#bits.fault("has a text that is longer than a row may be");
    const text = length <= this.#buffer.length ? this.#buffer : new Uint8Array(length);
    for (let i = 0, at = 0; i < count; i++) {
      const span = spans[symbols[i]];
      for (let from = startOf(span), end = at + lengthOf(span); at < end;) {
        text[at++] = bytes[from++];
      }
    }
    return decodeString(text, 0, length - 1) ?? this.#bits.fault("has a text that is not UTF-8");
  }

  /** Whether a text holds the needle. It follows the phrases, and spells nothing out. */
  holds(number: number, needle: Needle): boolean {
    const count = this.#decode(number);
    return needle.isIn(this.#symbols, count);
  }

  /** Lists the symbols of a text, and returns how many it has. All of them are then spelled out. */
  #decode(number: number): number {
    const mark = number >> this.#stride;
    let current = this.#next ?? 0;
    this.#next = undefined;
    // The last text that was read may be nearer than the mark.
    if (current <= mark << this.#stride || current > number) {
      this.#toMark(mark);
      current = mark << this.#stride;
    }
    const phrases = this.#phrases;
    const { decoder, spans } = phrases;
    const { view } = this.#bits;
    const at = this.#at;
    const endBit = this.#endBit;
    let bit = this.#bit;
    let symbols = this.#symbols;
    for (let count = 0; bit < endBit;) {
      const window = readShortField(view, at, bit, MAX_CODE_BITS);
      const rule = decoder.ruleFor(window);
      if (rule === 0) break;
      bit += codeLength(rule);
      const symbol = symbolOf(window, rule);
      if (count === symbols.length) symbols = this.#moreSymbols();
      symbols[count++] = symbol;
      if (!endsText(spans[symbol] || phrases.spanOf(symbol))) continue;
      if (current++ === number) {
        this.#bit = bit;
        this.#next = current;
        return count;
      }
      count = 0;
    }
    return this.#bits.fault("has a text that is cut off, or a code that no symbol has");
  }

  #toMark(mark: number): void {
    const { view, at, length } = this.#bits;
    const width = this.#markWidth;
    const bit = this.#codesAt +
      (mark === 0 ? 0 : readField(view, at, this.#marksAt + (mark - 1) * width, width));
    const byte = Math.min(Math.floor(bit / 8), length);
    this.#at = at + byte;
    this.#bit = bit & 7;
    this.#endBit = Math.min(8 * (length - byte), MAX_BITS);
  }

  #moreSymbols(): Uint16Array {
    const { length } = this.#symbols;
    if (length > MAX_ROW_BYTES) this.#bits.fault("has a text that is longer than a row may be");
    const larger = new Uint16Array(2 * length);
    larger.set(this.#symbols);
    return this.#symbols = larger;
  }
}
