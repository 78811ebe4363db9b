// Decodes a canonical Huffman code, given how many codes there are of each length. Symbols are
// numbered in the order of their codes, so no table of symbols is needed, and making a decoder
// takes the same time for any number of them. A symbol is decoded in three moves:
//
//   window = peek(view, start, bit)      the next 24 bits, enough for any code
//   rule = decoder.ruleFor(window)       the code's length, and what to add to it for its symbol
//   symbol = symbolOf(window, rule)      and then `bit` goes on by `codeLength(rule)`

import { malformed } from "../faults.ts";
import type { MAX_CODE_BITS } from "./layout.ts";
import { MAX_SYMBOLS } from "./tokens.ts";

const WINDOW_BITS: typeof MAX_CODE_BITS = 24;
/** Rules are looked up by this many leading bits of a window. */
const TABLE_BITS = 11;
/** A rule has the length of a code in its lowest bits. */
const LENGTH_BITS = 5;
const LENGTH_MASK = 0x1f;

/** In place of a rule. */
export const NO_RULE = 0;
export const UNKNOWN_CODE = "has a code that no symbol has";

export class Decoder {
  readonly symbolCount: number;
  /** The rule for all codes that start with these bits, or `NO_RULE` if their lengths differ. */
  readonly table: Int32Array = new Int32Array(1 << TABLE_BITS);
  /** For each length: the least window above its codes, and their rule. */
  readonly #limits: number[] = [];
  readonly #rules: number[] = [];

  /** `offset` is where in the file the counts lie, for an error to give. */
  constructor(counts: readonly number[], offset: number) {
    const slot = 2 ** (WINDOW_BITS - TABLE_BITS);
    let symbols = 0;
    let window = 0;
    for (let i = 0; i < counts.length; i++) {
      const count = counts[i];
      const unused = WINDOW_BITS - (i + 1);
      const rule = ((symbols - (window >> unused)) << LENGTH_BITS) | (i + 1);
      const limit = window + count * 2 ** unused;
      this.table.fill(rule, Math.ceil(window / slot), Math.floor(limit / slot));
      this.#rules.push(rule);
      this.#limits.push(window = limit);
      symbols += count;
    }
    if (window > 2 ** WINDOW_BITS || symbols > MAX_SYMBOLS) {
      malformed(
        "phrase table",
        offset,
        `has ${symbols} codes, too many for their lengths or the format`,
      );
    }
    this.symbolCount = symbols;
  }

  /** The rule of the code that starts a window, or `NO_RULE` if no symbol has that code. */
  ruleFor(window: number): number {
    return quickRule(this.table, window) || this.#search(window);
  }

  #search(window: number): number {
    const limits = this.#limits;
    for (let i = 0; i < limits.length; i++) if (window < limits[i]) return this.#rules[i];
    return NO_RULE;
  }
}

/** The window that starts `bit` bits after byte `start`. */
export function peek(view: DataView, start: number, bit: number): number {
  return (view.getInt32((start + (bit >>> 3)) | 0) << (bit & 7)) >>> (32 - WINDOW_BITS);
}

/**
 * As `ruleFor`, for a loop that must have no call in it. For a few rare codes it gives `NO_RULE`.
 */
export function quickRule(table: Int32Array, window: number): number {
  return table[window >> (WINDOW_BITS - TABLE_BITS)];
}

export function symbolOf(window: number, rule: number): number {
  return ((window >> (WINDOW_BITS - (rule & LENGTH_MASK))) + (rule >> LENGTH_BITS)) | 0;
}

/** How many bits the codes of a rule have. */
export function codeLength(rule: number): number {
  return rule & LENGTH_MASK;
}
