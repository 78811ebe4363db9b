// How large a bucket may be. A lookup passes half of one, at some 6 ns a symbol, and each costs
// about 5 bytes of trie; so this is the trade between speed and size.

import { IntList, ShortList } from "../../write/lists.ts";
import { log2 } from "./log2.ts";
import type { Parser } from "./parser.ts";
import type { TokenText } from "./tokenize.ts";

const MOST_SYMBOLS = 512;
const LEAST_ENTRIES = 3;
/** A bucket's entries should save this much over their plain bytes: thrice its cost in the trie. */
const LEAST_SAVING_BYTES = 16;

export interface Budget {
  /** How many tokens, and about how many symbols, come before each entry. */
  readonly tokens: Int32Array;
  readonly symbols: Int32Array;
  readonly maxSymbols: number;
}

/** What the entries of a sample come to, before and after they are coded. */
export interface Totals {
  readonly count: number;
  readonly hasValues: boolean;
  readonly keyBytes: number;
  readonly payloadBytes: number;
  readonly symbols: number;
  readonly codedBytes: number;
}

/**
 * A text parsed as if it were not cut. Symbol `i` is from token `starts[i]` up to `starts[i + 1]`.
 */
export interface UncutParse {
  readonly symbols: Uint16Array;
  readonly starts: Int32Array;
  /** How many symbols come before each entry. */
  readonly counts: Int32Array;
}

/** Parses whole texts. Each parse overwrites the last. */
export class UncutParser {
  readonly #parser: Parser;
  readonly #symbols: ShortList = new ShortList(0);
  readonly #starts: IntList = new IntList();
  readonly #counts: IntList = new IntList();

  constructor(parser: Parser) {
    this.#parser = parser;
  }

  parse({ tokens, bounds }: TokenText): UncutParse {
    const parser = this.#parser;
    this.#symbols.length = 0;
    parser.parse(tokens, 0, tokens.length, this.#symbols);
    const symbols = this.#symbols.view();
    const starts = this.#starts.resize(symbols.length + 1);
    const counts = this.#counts.resize(bounds.length);
    for (let i = 0, at = 0, entry = 1; i < symbols.length; i++) {
      starts[i + 1] = at += parser.lengthOf(symbols[i]);
      while (entry < bounds.length && bounds[entry] <= at) counts[entry++] = i + 1;
    }
    return { symbols, starts, counts };
  }
}

/** The least that meets each of three needs. */
export function symbolsPerBucket(totals: Totals): number {
  const { count, hasValues, keyBytes, payloadBytes, symbols, codedBytes } = totals;
  // A long key takes long to read in any case, so a longer scan is less of a loss.
  const forKeys = 12 + Math.min(keyBytes / count / 4, 20);
  // Records compress best whole, as in some 40 entries; but in a small file speed matters more.
  const forValues = hasValues
    ? Math.max(24, Math.min(8 * log2(symbols) - 80, 40 * symbols / count, 32))
    : 0;
  // Entries that hardly compress can pay for a trie only in large numbers.
  const saving = Math.max(1, keyBytes + payloadBytes - codedBytes) / count;
  const forEntries = symbols / count * Math.max(LEAST_ENTRIES, LEAST_SAVING_BYTES / saving);
  return Math.min(Math.max(forKeys, forValues, forEntries), MOST_SYMBOLS);
}
