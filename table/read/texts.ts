// A run of texts: those of a group, or the file's list. Each text is a row of Huffman codes for
// phrases. Marks say where every 2^stride-th text starts, and the texts between are passed over.
//
//   | stride | width of a mark | marks | codes |

import { codeLength, MAX_CODE_BITS, readField, symbolOf, withRoom } from "../../core/internal.ts";
import { MAX_ROW_BYTES, STRIDE_BITS, WIDTH_BITS } from "../layout.ts";
import { decodeString } from "../strings.ts";
import { type Bits, MAX_BITS } from "./bits.ts";
import type { Needle } from "./needle.ts";
import { endsText, lengthOf, startOf, type TextPhrases } from "./phrases.ts";

const MAX_MARK_BITS = 40;
/** A larger buffer is let go once its text has been read. */
const KEPT_BYTES = 1 << 16;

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
  #buffer: Uint8Array = new Uint8Array(256);

  constructor(bits: Bits, phrases: TextPhrases) {
    this.#bits = bits;
    this.#phrases = phrases;
  }

  /** Takes the rest of what `bits` reads, from the next whole byte, as so many texts. */
  open(count: number): this {
    const bits = this.#bits;
    bits.skip(-bits.bit & 7);
    this.#stride = bits.read(STRIDE_BITS);
    const marks = (count - 1) >> this.#stride;
    this.#markWidth = marks > 0 ? bits.read(WIDTH_BITS) : 0;
    if (this.#markWidth > MAX_MARK_BITS) bits.fault("has too wide a mark");
    this.#marksAt = bits.skip(marks * this.#markWidth);
    this.#codesAt = bits.bit;
    this.#next = undefined;
    return this;
  }

  read(number: number): string {
    const phrases = this.#phrases;
    let buffer = this.#buffer;
    let length = 0;
    this.#seek(number);
    for (let isOver = false; !isOver;) {
      const span = phrases.spanOf(this.#symbol());
      const { bytes } = phrases;
      const end = length + lengthOf(span);
      if (end > buffer.length) buffer = this.#grow(buffer, end);
      for (let from = startOf(span); length < end;) buffer[length++] = bytes[from++];
      isOver = endsText(span);
    }
    this.#next = number + 1;
    return decodeString(buffer, 0, length - 1) ?? this.#bits.fault("has a text that is not UTF-8");
  }

  /** Whether a text holds the needle. It follows the phrases, and spells nothing out. */
  holds(number: number, needle: Needle): boolean {
    const phrases = this.#phrases;
    let matched = 0;
    this.#seek(number);
    for (let isOver = false; !isOver;) {
      const symbol = this.#symbol();
      isOver = endsText(phrases.spanOf(symbol));
      matched = needle.after(matched, symbol);
    }
    this.#next = number + 1;
    return matched === needle.length;
  }

  /** Moves to the first code of a text, from the last text if that is nearer than the mark. */
  #seek(number: number): void {
    const mark = number >> this.#stride;
    const marked = mark << this.#stride;
    let current = this.#next ?? 0;
    this.#next = undefined;
    if (current <= marked || current > number) {
      this.#toMark(mark);
      current = marked;
    }
    while (current < number) if (endsText(this.#phrases.spanOf(this.#symbol()))) current++;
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

  #symbol(): number {
    const bit = this.#bit;
    if (bit >= this.#endBit) this.#bits.fault("has a text that is cut off");
    const window = readField(this.#bits.view, this.#at, bit, MAX_CODE_BITS);
    const rule = this.#phrases.decoder.ruleFor(window);
    if (rule === 0) this.#bits.fault("has a code that no symbol has");
    this.#bit = bit + codeLength(rule);
    return symbolOf(window, rule);
  }

  #grow(buffer: Uint8Array, length: number): Uint8Array {
    if (length > MAX_ROW_BYTES + 1) this.#bits.fault("has a text that is longer than a row may be");
    const larger = withRoom(buffer, length);
    return larger.length <= KEPT_BYTES ? this.#buffer = larger : larger;
  }
}
