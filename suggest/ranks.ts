// The order of all items, and the tree that keeps the best of each run of entries. The encoder
// writes what these give, and `validate` compares a file with it.

import { sortKeys } from "../core/internal_write.ts";
import { levelSizes } from "./layout.ts";

/**
 * Each item's place in the order: by falling weight, then by the bytes of its text, then as given.
 * Text `i` is `texts` from `bounds[i]` up to `bounds[i + 1]`.
 */
export function rankItems(
  weights: readonly number[],
  texts: Uint8Array,
  bounds: Int32Array,
): Int32Array {
  const rising = Float64Array.from(weights).sort();
  const ranks = new Int32Array(weights.length);
  // By how many items are heavier: how many of that weight have their rank.
  const placed = new Int32Array(weights.length);
  for (const item of sortKeys(texts, bounds)) {
    const heavier = countAbove(rising, weights[item]);
    ranks[item] = heavier + placed[heavier]++;
  }
  return ranks;
}

function countAbove(rising: Float64Array, weight: number): number {
  let low = 0;
  for (let high = rising.length; low < high;) {
    const middle = low + high >>> 1;
    if (rising[middle] > weight) high = middle;
    else low = middle + 1;
  }
  return rising.length - low;
}

/**
 * The levels of the tree over the ranks of all entries, the highest first, as the file has them.
 */
export function rankTreeBytes(ranks: Int32Array, fanOut: number, rankBytes: number): Uint8Array {
  const sizes = levelSizes(ranks.length, fanOut);
  const bytes = new Uint8Array(sizes.reduce((sum, size) => sum + size, 0) * rankBytes);
  let below = ranks;
  let start = bytes.length;
  for (const size of sizes) {
    const level = new Int32Array(size);
    start -= size * rankBytes;
    for (let node = 0, at = start; node < size; node++) {
      const end = Math.min(below.length, (node + 1) * fanOut);
      let best = below[node * fanOut];
      for (let child = node * fanOut + 1; child < end; child++) best = Math.min(best, below[child]);
      level[node] = best;
      for (let byte = rankBytes - 1; byte >= 0; byte--) bytes[at++] = best >> 8 * byte;
    }
    below = level;
  }
  return bytes;
}
