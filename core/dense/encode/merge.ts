// Proposes phrases, by joining neighbours that occur together more often than chance would have it.

import type { Progress } from "../../build/progress.ts";
import { MAX_PHRASE_TOKENS } from "../tokens.ts";
import type { Grammar } from "./grammar.ts";
import { log2 } from "./log2.ts";
import { lap, T } from "./tune.ts";

/** Rewrites the text in place with new phrases, which it adds to the grammar. */
export function mergePairs(text: Int32Array, grammar: Grammar, progress: Progress): Int32Array {
  let length = text.length;
  const slotAt = new Int32Array(length);
  const MAXP = T.maxp ?? 300000;
  const floor = T.floor ?? 20;
  const bias = T.bias ?? 1;
  let threshold = Infinity;
  let distinct = 1 << 14;
  for (let round = 0; round < 200; round++) {
    const counts = new Int32Array(grammar.size);
    for (let i = 0; i < length; i++) counts[text[i]]++;
    const shift = Math.clz32(Math.min(Math.max(distinct * 3, 1 << 16), 1 << 21, length * 2) | 1);
    const mask = -1 >>> shift;
    const table = new Int32Array((mask + 2) * 4);
    const none = (mask + 1) * 4;
    const used = new Int32Array(mask + 1);
    const room = mask * 0.7 | 0;
    distinct = 0;
    let last = -1;
    for (let i = 0; i + 1 < length; i++) {
      const a = text[i], b = text[i + 1];
      let at;
      for (
        let slot = Math.imul(Math.imul(a, 0x9e3779b1) ^ b, 0x85ebca6b) >>> shift;;
        slot = slot + 1 & mask
      ) {
        at = slot * 4;
        if (table[at + 2] === 0) {
          if (distinct >= room) {
            at = none;
            break;
          }
          table[at] = a;
          table[at + 1] = b;
          used[distinct++] = at;
          break;
        }
        if (table[at] === a && table[at + 1] === b) break;
      }
      slotAt[i] = at;
      if (at === last) {
        last = -1;
        continue;
      }
      last = at;
      table[at + 2]++;
    }
    table[none + 2] = 0;
    slotAt[length - 1] = none;
    const lengths = grammar.lengths.items;
    const total = log2(length);
    let best = 0;
    const xl = (n: number) => n > 0 ? n * log2(n) : 0;
    for (let k = 0; k < distinct; k++) {
      const at = used[k];
      const n = table[at + 2];
      table[at + 2] = 0;
      if (n < 2) continue;
      const a = table[at], b = table[at + 1];
      if (lengths[a] + lengths[b] > (T.maxlen ?? MAX_PHRASE_TOKENS)) continue;
      const pmi = total + log2(n) - log2(counts[a]) - log2(counts[b]);
      let gain = n * (pmi + bias);
      if (T.mode === 1) gain = gain > floor ? n * floor / 2 : 0;
      if (T.mode === 2) gain = n * Math.pow(Math.max(0, pmi + bias), T.pw) / Math.pow(10, T.pw - 1);
      table[at + 2] = gain > 0 ? Math.min(gain, 2e9) | 0 : 0;
      if (gain > best) best = gain;
    }
    if (best < floor) break;
    threshold = Math.max(floor, Math.min(best, threshold) * (T.decay ?? 0.6));
    let out = 0;
    for (let i = 0; i < length; i++) {
      const at = slotAt[i];
      const gain = table[at + 2];
      if (
        gain >= threshold && gain >= table[slotAt[i + 1] + 2] &&
        (table[at + 3] !== 0 || grammar.size < MAXP)
      ) {
        if (table[at + 3] === 0) {
          grammar.parts.push(table[at]);
          grammar.parts.push(table[at + 1]);
          table[at + 3] = grammar.closePhrase();
        }
        text[out++] = table[at + 3];
        i++;
      } else text[out++] = text[i];
    }
    if (T.log > 1) lap("round", round, length, distinct, threshold | 0, grammar.size);
    const merged = length - out;
    length = out;
    progress(0);
    if (grammar.size >= MAXP || threshold === floor && merged < length / (T.stop ?? 300)) break;
  }
  return text.subarray(0, length);
}
