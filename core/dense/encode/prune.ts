// Keeps the phrases that save more bits than their definitions take.

import { numbersBelow } from "../../write/lists.ts";
import { MAX_SYMBOLS, TOKEN_COUNT } from "../tokens.ts";
import { Grammar, type Model } from "./grammar.ts";
import { log2 } from "./log2.ts";

/** Every symbol also takes time to pass, and its share of the trie: about this many bits' worth. */
export const SYMBOL_PENALTY = 1;
/** What a definition takes beyond its parts: their number, and its share of a mark. */
const DEFINITION_BITS = 5;
/** At first a phrase must save this much more, and this much again for each token in it. */
const MARGIN_BITS = 8;
const MARGIN_BITS_PER_TOKEN = 1 / 8;
/** Readers keep 4 bytes a token. The format allows more, but lookups then wait on memory. */
const MOST_TOKENS = 1 << 20;
/** Text that takes more bits a token than this is as good as random. */
const RANDOM_BITS = 7.5;
/** A remote reader fetches the whole table before its first lookup. */
const MAX_TABLE_BITS = 8 * 256 * 1024;

/** The bits that each symbol would take in an ideal code, were it used at least once. */
export function symbolCosts({ grammar, uses }: Model): Float64Array {
  const costs = grammar.totalUses(uses);
  let total = 1;
  for (let s = 0; s < costs.length; s++) total += costs[s];
  const all = log2(total);
  for (let s = 0; s < costs.length; s++) {
    costs[s] = Math.max(1, all - log2(Math.max(1, costs[s]))) + SYMBOL_PENALTY;
  }
  return costs;
}

/** The model less its weak phrases. A margin rises until the table is within every limit. */
export function prune(model: Model): Model {
  if (model.grammar.size === TOKEN_COUNT) return model;
  // Those used once go first. They hide how much the phrase that holds them saves.
  const totals = model.grammar.totalUses(model.uses);
  model = inline(model, (symbol) => totals[symbol] > 1);
  for (let margin = MARGIN_BITS, perToken = MARGIN_BITS_PER_TOKEN;;) {
    const keep = judge(model, margin, perToken);
    model = inline(model, (symbol) => keep[symbol] === 1);
    const { size, lengths } = model.grammar;
    if (lengths.view().reduce((sum, length) => sum + length) > MOST_TOKENS) perToken *= 1.5;
    else if (size > MAX_SYMBOLS || tableBits(model) > MAX_TABLE_BITS) margin *= 1.5;
    else break;
  }
  // In random bytes each pair seems to pay a little, and all together they do not.
  const bare = inline(model, () => false);
  const bareBits = totalBits(bare);
  const isRandom = bareBits > RANDOM_BITS * bare.uses.reduce((sum, count) => sum + count);
  return isRandom && bareBits <= totalBits(model) ? bare : model;
}

/** Goes from phrases to their parts, since dropping a phrase gives its uses to them. */
function judge(model: Model, margin: number, perToken: number): Uint8Array {
  const { grammar } = model;
  const bounds = grammar.bounds.items;
  const parts = grammar.parts.items;
  const costs = symbolCosts(model);
  const uses = model.uses.slice();
  const keep = new Uint8Array(grammar.size);
  for (let s = grammar.size - 1; s >= TOKEN_COUNT; s--) {
    let spelt = 0;
    for (let at = bounds[s]; at < bounds[s + 1]; at++) spelt += costs[parts[at]];
    const needed = spelt + margin + perToken * grammar.lengths.items[s];
    keep[s] = uses[s] * (spelt - costs[s]) > needed ? 1 : 0;
    for (let at = bounds[s]; at < bounds[s + 1]; at++) uses[parts[at]] += keep[s] ? 1 : uses[s];
  }
  return keep;
}

function totalBits(model: Model): number {
  const { grammar, uses } = model;
  const costs = symbolCosts(model);
  return grammar.totalUses(uses).reduce(
    (sum, count, symbol) => sum + count * (costs[symbol] - SYMBOL_PENALTY),
    (grammar.size - TOKEN_COUNT) * DEFINITION_BITS,
  );
}

function tableBits(model: Model): number {
  const { size, parts } = model.grammar;
  const costs = symbolCosts(model);
  return parts.view().reduce((sum, part) => sum + costs[part], size * DEFINITION_BITS);
}

/** The model in which every phrase that is not kept gives way to its parts. */
function inline({ grammar, uses }: Model, keep: (symbol: number) => boolean): Model {
  const textUses = uses.slice();
  const bounds = grammar.bounds.items;
  const parts = grammar.parts.items;
  for (let s = grammar.size - 1; s >= TOKEN_COUNT; s--) {
    if (keep(s)) continue;
    for (let at = bounds[s]; at < bounds[s + 1]; at++) textUses[parts[at]] += textUses[s];
  }
  const next = new Grammar();
  const renamed = numbersBelow(grammar.size).fill(-1, TOKEN_COUNT);
  const pending: number[] = [];
  for (let s = TOKEN_COUNT; s < grammar.size; s++) {
    if (!keep(s)) continue;
    for (pending.push(s); pending.length > 0;) {
      const symbol = pending.pop()!;
      if (renamed[symbol] >= 0) next.parts.push(renamed[symbol]);
      else for (let at = bounds[symbol + 1]; at > bounds[symbol];) pending.push(parts[--at]);
    }
    renamed[s] = next.closePhrase();
    textUses[renamed[s]] = textUses[s];
  }
  return { grammar: next, uses: textUses.slice(0, next.size) };
}
