// How large a bucket may be. A lookup passes half of one, at some 6 ns a symbol, and each costs
// about 5 bytes of trie; so this is the trade between speed and size.

import { eachSlice, type Progress } from "../../write/progress.ts";
import type { SortedEntries } from "../../write/sorted_entries.ts";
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
  let bits = 0;
  let at = 0;
  const counter = {
    push(symbol: number): void {
      total++;
      bits += draft.bitsOf(symbol);
      at += lengths[symbol];
      while (entry <= count && bounds[entry] <= at) symbols[entry++] = total;
    },
  };
  eachSlice(bounds[count], progress, (from, to) => draft.parse(tokens, from, to, counter));
  return { tokens: bounds, symbols, maxSymbols: symbolsPerBucket(entries, total, bits / 8) };
}

/** The least that meets each of three needs, given the size of all entries once coded. */
function symbolsPerBucket(entries: SortedEntries, symbols: number, codedBytes: number): number {
  const { count, values } = entries;
  let keyBytes = 0;
  for (let i = 0; i < count; i++) keyBytes += entries.keyLength(i);
  // A long key takes long to read in any case, so a longer scan is less of a loss.
  const forKeys = 12 + Math.min(keyBytes / count / 4, 20);
  // Records compress best whole, as in some 40 entries; but in a small file speed matters more.
  const forValues = values.hasValues
    ? Math.max(24, Math.min(8 * log2(symbols) - 80, 40 * symbols / count, 32))
    : 0;
  // Entries that hardly compress can pay for a trie only in large numbers.
  const saving = Math.max(1, keyBytes + values.payloads.length - codedBytes) / count;
  const forEntries = symbols / count * Math.max(LEAST_ENTRIES, LEAST_SAVING_BYTES / saving);
  return Math.min(Math.max(forKeys, forValues, forEntries), MOST_SYMBOLS);
}
