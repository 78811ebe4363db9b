// Keeps the phrases that save more bits than their definitions take.

import { numbersBelow } from "../../write/lists.ts";
import { MAX_SYMBOLS, TOKEN_COUNT } from "../tokens.ts";
import { Grammar, type Model } from "./grammar.ts";
import { log2 } from "./log2.ts";

/** Every symbol also takes time to pass, and its share of the trie: about this many bits' worth. */
export const SYMBOL_PENALTY = 3;
/** What a definition takes beyond its parts: their number, and its share of a mark. */
const DEFINITION_BITS = 5;
/**
 * At first a phrase must save this much more, and this much again for each token in it. That is
 * lenient: the parser finds more uses for phrases than merging did, and `trim` drops the rest.
 */
const MARGIN_BITS = 1;
const MARGIN_BITS_PER_TOKEN = 1 / 16;
/** What it must save in the end. A reader pays for each phrase in time and memory too. */
const TRIM_MARGIN_BITS = 12;
const TRIM_MARGIN_BITS_PER_TOKEN = 1 / 16;
/** Readers keep 4 bytes a token. The format allows more, but lookups then wait on memory. */
const MOST_TOKENS = 1 << 20;
/** Text that takes more bits a token than this is as good as random. */
const RANDOM_BITS = 7.5;
/** A remote reader fetches the whole table before its first lookup. */
const MAX_TABLE_BITS = 8 * 256 * 1024;

/** In place of a symbol's new number. */
export const DROPPED = -1;

/** A model, and the number in it of each symbol of the model that it was made from. */
export interface Renamed extends Model {
  readonly renamed: Int32Array;
}

/** The bits that each symbol would take in an ideal code, were it used at least once. */
export function symbolCosts({ grammar, uses }: Model): Float64Array {
  return costsOf(grammar.totalUses(uses));
}

function costsOf(totals: Float64Array): Float64Array {
  const all = log2(sumOf(totals) + 1);
  const costs = new Float64Array(totals.length);
  for (let s = 0; s < costs.length; s++) {
    costs[s] = Math.max(1, all - log2(Math.max(1, totals[s]))) + SYMBOL_PENALTY;
  }
  return costs;
}

/** The model less its weak phrases. A margin rises until the table is within every limit. */
export function prune(model: Model): Model {
  if (model.grammar.size === TOKEN_COUNT) return model;
  // Those used once go first. They hide how much the phrase that holds them saves.
  let totals = model.grammar.totalUses(model.uses);
  model = inline(model, (symbol) => totals[symbol] > 1);
  let costs = symbolCosts(model);
  for (let margin = MARGIN_BITS, perToken = MARGIN_BITS_PER_TOKEN;;) {
    const keep = judge(model, costs, margin, perToken);
    model = inline(model, (symbol) => keep[symbol] === 1);
    const { grammar, uses } = model;
    costs = costsOf(totals = grammar.totalUses(uses));
    if (sumOf(grammar.lengths.view()) > MOST_TOKENS) perToken *= 1.5;
    else if (grammar.size > MAX_SYMBOLS || tableBits(grammar, costs) > MAX_TABLE_BITS) {
      margin = 1.25 * margin + 2;
    } else break;
  }
  // In random bytes each pair seems to pay a little, and all together they do not.
  const bits = totalBits(totals, costs);
  const lengths = model.grammar.lengths.items;
  const randomBits = RANDOM_BITS *
    model.uses.reduce((sum, count, s) => sum + count * lengths[s], 0);
  if (bits <= randomBits) return model;
  const bare = inline(model, () => false);
  const bareBits = totalBits(bare.uses, costsOf(bare.uses));
  return bareBits > randomBits && bareBits <= bits ? bare : model;
}

/** The model less the phrases that cost more than they save, for text that is already parsed. */
export function trim(model: Model): Renamed {
  const keep = judge(model, symbolCosts(model), TRIM_MARGIN_BITS, TRIM_MARGIN_BITS_PER_TOKEN);
  return inline(model, (symbol) => keep[symbol] === 1);
}

/** Goes from phrases to their parts, since dropping a phrase gives its uses to them. */
function judge(model: Model, costs: Float64Array, margin: number, perToken: number): Uint8Array {
  const { grammar } = model;
  const bounds = grammar.bounds.items;
  const parts = grammar.parts.items;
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

function totalBits(totals: Float64Array, costs: Float64Array): number {
  return totals.reduce(
    (sum, count, symbol) => sum + count * (costs[symbol] - SYMBOL_PENALTY),
    (totals.length - TOKEN_COUNT) * DEFINITION_BITS,
  );
}

function tableBits({ size, parts }: Grammar, costs: Float64Array): number {
  return parts.view().reduce(
    (sum, part) => sum + costs[part] - SYMBOL_PENALTY,
    size * DEFINITION_BITS,
  );
}

function sumOf(numbers: Float64Array | Int32Array): number {
  let sum = 0;
  for (let i = 0; i < numbers.length; i++) sum += numbers[i];
  return sum;
}

/** The model in which every phrase that is not kept gives way to its parts. */
function inline({ grammar, uses }: Model, keep: (symbol: number) => boolean): Renamed {
  const textUses = uses.slice();
  const bounds = grammar.bounds.items;
  const parts = grammar.parts.items;
  for (let s = grammar.size - 1; s >= TOKEN_COUNT; s--) {
    if (keep(s)) continue;
    for (let at = bounds[s]; at < bounds[s + 1]; at++) textUses[parts[at]] += textUses[s];
  }
  const next = new Grammar();
  const renamed = numbersBelow(grammar.size).fill(DROPPED, TOKEN_COUNT);
  const pending: number[] = [];
  for (let s = TOKEN_COUNT; s < grammar.size; s++) {
    if (!keep(s)) continue;
    for (pending.push(s); pending.length > 0;) {
      const symbol = pending.pop()!;
      if (renamed[symbol] !== DROPPED) next.parts.push(renamed[symbol]);
      else for (let at = bounds[symbol + 1]; at > bounds[symbol];) pending.push(parts[--at]);
    }
    renamed[s] = next.closePhrase();
    textUses[renamed[s]] = textUses[s];
  }
  return { grammar: next, uses: textUses.slice(0, next.size), renamed };
}
