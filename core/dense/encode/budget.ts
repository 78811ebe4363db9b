// How large a bucket may be. A lookup passes half of one, at some 6 ns a symbol, and each costs
// about 5 bytes of trie; so this is the trade between speed and size.

import { eachSlice, type Progress } from "../../build/progress.ts";
import type { SortedEntries } from "../../build/sorted_entries.ts";
import { log2 } from "./log2.ts";
import type { Parser } from "./parser.ts";
import type { TokenText } from "./tokenize.ts";

const MOST_SYMBOLS = 256;

export interface Budget {
  /** How many tokens, and about how many symbols, come before each entry. */
  readonly tokens: Int32Array;
  readonly symbols: Int32Array;
  readonly maxSymbols: number;
}

export function chooseBudget(
  entries: SortedEntries,
  { tokens, bounds }: TokenText,
  draft: Parser,
  progress: Progress,
): Budget {
  const { count } = entries;
  const lengths = draft.grammar.lengths.items;
  const symbols = new Int32Array(count + 1);
  let entry = 1;
  let total = 0;
  let at = 0;
  const counter = {
    push(symbol: number): void {
      total++;
      at += lengths[symbol];
      while (entry <= count && bounds[entry] <= at) symbols[entry++] = total;
    },
  };
  eachSlice(bounds[count], progress, (from, to) => draft.parse(tokens, from, to, counter));

  let keyBytes = 0;
  for (let i = 0; i < count; i++) keyBytes += entries.keyLength(i);
  // A long key takes long to read in any case.
  const forKeys = 12 + Math.min(keyBytes / count / 4, 20);
  // Entries that do not compress leave no room to pay for a trie, so many must share a bucket.
  const forEntropy = (total / count) * (total / count);
  // Records should lie whole in a bucket, and the larger the file the more its size matters.
  const forValues = entries.values.hasValues ? Math.max(24, Math.min(8 * log2(total) - 80, 64)) : 0;
  const maxSymbols = Math.min(Math.max(forKeys, forEntropy, forValues), MOST_SYMBOLS);
  return { tokens: bounds, symbols, maxSymbols };
}
