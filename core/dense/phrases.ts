import { corrupt } from "../faults.ts";
import { Decoder, MAX_CODE_BITS } from "./code.ts";
import { PADDING_BYTES, readField } from "./fields.ts";
import {
  BUMP,
  DROP,
  MAX_PHRASE_TOKENS,
  MAX_TAIL,
  TOKEN_BITS,
  TOKEN_COUNT,
  VALUE_BYTE,
} from "./tokens.ts";
import { T } from "./encode/tune.ts";

/** The width of the three fields that start the table. */
export const SIZE_BITS = 5;
/** The table gives the position of every so many definitions. */
export const DEFINITIONS_PER_MARK = 8;

// A symbol's summary is what a search needs in order to pass it unread. Places in the key are
// measured in levels, and within a level by byte: 0 for none, else the byte plus one.
export const LEVEL_SHIFT = 10;
/** The byte that a `BUMP` leaves, which a summary cannot know: it counts as above them all. */
const UNKNOWN_BYTE = 0x1ff;
/** Above any reach. Reach is stored as its distance from here, so that 0 means not yet read. */
export const HORIZON = 1 << 29;

// The fields of a summary.
/** `HORIZON` less the reach: the most levels it cuts back, and the highest byte it puts there. */
export const CLEARANCE = 0;
/** By how many levels it leaves the key longer. */
export const GROWTH = 1;
/** How many entries it ends. */
export const ENTRIES = 2;
/** For a phrase, where its parts start in `parts`; for a token, the complement of its item. */
export const PARTS = 3;
export const SUMMARY_SHIFT = 2;

// An item is a symbol in its low 16 bits and, if that is a single token, the token plus one above.
export const SYMBOL_MASK = 0xffff;
export const TOKEN_SHIFT = 16;
export const END_OF_PARTS = -1;

/** A phrase of no more tokens than this is kept as its tokens, not as the phrases it is made of. */
const FLAT_TOKENS = T.flat ?? 16;

/** The phrase table. A symbol's definition is read, and summed up, when it is first met. */
export class Phrases {
  readonly decoder: Decoder;
  readonly summaries: Int32Array;
  /** Lists of items. Position 0 is never the start of one. `load` may replace this array. */
  parts: Int32Array = new Int32Array(256);
  #partCount: number = 1;
  readonly #lengths: Uint16Array;
  readonly #view: DataView;
  readonly #markBits: number;
  readonly #marksAt: number;
  readonly #definitionsAt: number;
  #bit: number = 0;

  constructor(section: Uint8Array) {
    this.#view = new DataView(section.buffer, section.byteOffset, section.length);
    const isEmpty = section.length === 0;
    const [lengths, countBits, markBits] = [0, 0, 0].map(() => isEmpty ? 0 : this.#read(SIZE_BITS));
    if (lengths > MAX_CODE_BITS) corrupt(`its codes have up to ${lengths} bits`);
    this.decoder = new Decoder(Array.from({ length: lengths }, () => this.#read(countBits)));
    const { symbolCount } = this.decoder;
    this.summaries = new Int32Array(symbolCount << SUMMARY_SHIFT);
    this.#lengths = new Uint16Array(symbolCount);
    this.#markBits = markBits;
    this.#marksAt = this.#bit;
    this.#definitionsAt = this.#bit + Math.ceil(symbolCount / DEFINITIONS_PER_MARK) * markBits;
  }

  /** The `PARTS` of a symbol, which is loaded if need be. */
  open(symbol: number): number {
    return this.summaries[symbol << SUMMARY_SHIFT | PARTS] || this.#load(symbol, 0);
  }

  /** Each part is shorter than its phrase, which bounds the nesting and exposes any cycle. */
  #load(symbol: number, nesting: number): number {
    if (nesting > MAX_PHRASE_TOKENS) corrupt("a phrase contains itself");
    const skipped = symbol % DEFINITIONS_PER_MARK;
    this.#bit = this.#marksAt + (symbol - skipped) / DEFINITIONS_PER_MARK * this.#markBits;
    this.#bit = this.#read(this.#markBits) + this.#definitionsAt;
    const parts: number[] = [];
    for (let i = 0; i < skipped; i++) this.#readDefinition(undefined);
    const token = this.#readDefinition(parts);
    if (parts.length === 0) return this.#setToken(symbol, token);
    for (const part of parts) if (this.#lengths[part] === 0) this.#load(part, nesting + 1);
    return this.#setPhrase(symbol, parts);
  }

  /** Returns the token, if the definition is of one; else gives its symbols to `parts`. */
  #readDefinition(parts: number[] | undefined): number {
    const zeros = Math.clz32(this.#peek()) - (32 - MAX_CODE_BITS);
    this.#bit += zeros;
    let count = this.#read(zeros + 1);
    if (count === 1) return this.#read(TOKEN_BITS);
    if (count === 0 || count > MAX_PHRASE_TOKENS) corrupt(`a phrase has ${count} parts`);
    for (; count > 0; count--) {
      const window = this.#peek();
      const length = this.decoder.lengthOf(window);
      this.#bit += length;
      parts?.push(this.decoder.symbolOf(window, length));
    }
    return 0;
  }

  #setToken(symbol: number, token: number): number {
    if (token >= TOKEN_COUNT) corrupt(`it defines the unknown token ${token}`);
    const cut = token < DROP ? 0 : (token & MAX_TAIL) << LEVEL_SHIFT;
    const written = token < VALUE_BYTE ? token + 1 : 0;
    const reach = token < BUMP ? cut + written : cut + (1 << LEVEL_SHIFT) + UNKNOWN_BYTE;
    const growth = token < VALUE_BYTE ? 1 << LEVEL_SHIFT : -cut;
    this.#lengths[symbol] = 1;
    const item = token + 1 << TOKEN_SHIFT | symbol;
    return this.#set(symbol, reach, growth, token < DROP ? 0 : 1, ~item);
  }

  #setPhrase(symbol: number, parts: number[]): number {
    const summaries = this.summaries;
    let reach = 0, growth = 0, entries = 0, length = 0;
    for (const part of parts) {
      const at = part << SUMMARY_SHIFT;
      reach = Math.max(reach, HORIZON - summaries[at + CLEARANCE] - growth);
      growth += summaries[at + GROWTH];
      entries += summaries[at + ENTRIES];
      length += this.#lengths[part];
    }
    if (length > MAX_PHRASE_TOKENS || reach >= HORIZON) corrupt("a phrase is too long");

    const start = this.#partCount;
    if (start + length >= this.parts.length) {
      const larger = new Int32Array(2 * (start + length));
      larger.set(this.parts);
      this.parts = larger;
    }
    const items = this.parts;
    let end = start;
    for (const part of parts) {
      let from = summaries[part << SUMMARY_SHIFT | PARTS];
      if (from < 0) items[end++] = ~from;
      else if (length > FLAT_TOKENS) items[end++] = part;
      else while (items[from] !== END_OF_PARTS) items[end++] = items[from++];
    }
    items[end] = END_OF_PARTS;
    this.#partCount = end + 1;
    this.#lengths[symbol] = length;
    return this.#set(symbol, reach, growth, entries, start);
  }

  #set(symbol: number, reach: number, growth: number, entries: number, parts: number): number {
    const at = symbol << SUMMARY_SHIFT;
    this.summaries[at + CLEARANCE] = HORIZON - reach;
    this.summaries[at + GROWTH] = growth;
    this.summaries[at + ENTRIES] = entries;
    return this.summaries[at + PARTS] = parts;
  }

  #peek(): number {
    const window = this.#read(MAX_CODE_BITS);
    this.#bit -= MAX_CODE_BITS;
    return window;
  }

  #read(width: number): number {
    const bit = this.#bit;
    this.#bit += width;
    const lastLoad = Math.floor((width > 25 ? this.#bit : bit) / 8);
    if (lastLoad + PADDING_BYTES > this.#view.byteLength) corrupt("its phrase table is cut short");
    return readField(this.#view, Math.floor(bit / 8), bit & 7, width);
  }
}
