import { malformed } from "../faults.ts";
import { LENGTH_BITS, LENGTH_MASK, MAX_CODE_BITS, TABLE_BITS } from "./layout.ts";
import { MAX_SYMBOLS } from "./tokens.ts";

export const UNKNOWN_CODE = "has a code that no symbol has";

/**
 * Decodes a canonical Huffman code, given how many codes there are of each length. Symbols are
 * numbered in the order of their codes, so no table of symbols is needed, and making a decoder
 * takes the same time for any number of them. A window is the next `MAX_CODE_BITS` bits.
 */
export class Decoder {
  readonly symbolCount: number;
  /** The rule for all codes that start with these bits, or 0 where they have several lengths. */
  readonly table: Int32Array = new Int32Array(1 << TABLE_BITS);
  /** For each length: the least window above its codes, and their rule. */
  readonly #limits: number[] = [];
  readonly #rules: number[] = [];

  /** `offset` is where in the file the counts lie, for an error to give. */
  constructor(counts: readonly number[], offset: number) {
    const slot = 2 ** (MAX_CODE_BITS - TABLE_BITS);
    let symbols = 0;
    let window = 0;
    for (let i = 0; i < counts.length; i++) {
      const count = counts[i];
      const unused = MAX_CODE_BITS - (i + 1);
      const rule = symbols - (window >> unused) << LENGTH_BITS | i + 1;
      const limit = window + count * 2 ** unused;
      this.table.fill(rule, Math.ceil(window / slot), Math.floor(limit / slot));
      this.#rules.push(rule);
      this.#limits.push(window = limit);
      symbols += count;
    }
    if (window > 2 ** MAX_CODE_BITS || symbols > MAX_SYMBOLS) {
      malformed(
        "phrase table",
        offset,
        `has ${symbols} codes, too many for their lengths or the format`,
      );
    }
    this.symbolCount = symbols;
  }

  /** The rule of the code that starts a window, or 0 if no symbol has that code. */
  ruleFor(window: number): number {
    const rule = this.table[window >> MAX_CODE_BITS - TABLE_BITS];
    if (rule !== 0) return rule;
    const limits = this.#limits;
    for (let i = 0; i < limits.length; i++) if (window < limits[i]) return this.#rules[i];
    return 0;
  }
}

export function symbolOf(window: number, rule: number): number {
  return (window >> MAX_CODE_BITS - (rule & LENGTH_MASK)) + (rule >> LENGTH_BITS);
}

/** How many bits the codes of a rule have. */
export function codeLength(rule: number): number {
  return rule & LENGTH_MASK;
}
