// Keeps the phrases that save more bits than their definitions take.

import { MAX_SYMBOLS, TOKEN_COUNT } from "../tokens.ts";
import { Grammar, type Model } from "./grammar.ts";
import { log2 } from "./log2.ts";
import { T } from "./tune.ts";

/** The bits that each symbol would take in an ideal code, were it used at least once. */
export function symbolCosts({ grammar, uses }: Model): Float64Array {
  const totals = grammar.totalUses(uses);
  const all = log2(totals.reduce((sum, count) => sum + count, 1));
  return totals.map((count) => Math.max(1, all - log2(Math.max(1, count))) + (T.cbias ?? 1));
}

export function prune(model: Model): Model {
  const totals = model.grammar.totalUses(model.uses);
  model = inline(model, (symbol) => totals[symbol] > 1);
  for (let overhead = T.over ?? 8;; overhead *= 1.5) {
    const { model: next, bits } = pruneOnce(model, overhead);
    model = next;
    if (model.grammar.size <= MAX_SYMBOLS && bits <= (T.maxtable ?? 256) * 8192) return model;
  }
}

function pruneOnce(model: Model, overhead: number): { model: Model; bits: number } {
  const { grammar } = model;
  const costs = symbolCosts(model);
  const uses = model.uses.slice();
  const keep = new Uint8Array(grammar.size);
  let bits = 0;
  for (let s = grammar.size - 1; s >= TOKEN_COUNT; s--) {
    if (uses[s] === 0) continue;
    const parts = grammar.partsOf(s);
    let spelt = 0;
    for (const part of parts) spelt += costs[part];
    keep[s] = uses[s] * (spelt - costs[s]) > spelt + overhead ? 1 : 0;
    if (keep[s]) bits += spelt + 5;
    for (const part of parts) uses[part] += keep[s] ? 1 : uses[s];
  }
  return { model: inline(model, (symbol) => keep[symbol] === 1), bits };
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
  const renamed = Int32Array.from(textUses, (_, s) => s < TOKEN_COUNT ? s : -1);
  const pending: number[] = [];
  for (let s = TOKEN_COUNT; s < grammar.size; s++) {
    if (!keep(s)) continue;
    for (pending.push(s); pending.length > 0;) {
      const symbol = pending.pop()!;
      if (renamed[symbol] >= 0) next.parts.push(renamed[symbol]);
      else {for (let at = bounds[symbol + 1] - 1; at >= bounds[symbol]; at--) {
          pending.push(parts[at]);
        }}
    }
    renamed[s] = next.closePhrase();
    textUses[renamed[s]] = textUses[s];
  }
  return { grammar: next, uses: textUses.slice(0, next.size) };
}
