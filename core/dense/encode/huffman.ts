import { MAX_CODE_BITS } from "../layout.ts";

/** A canonical Huffman code for the symbols that are used. */
export interface Code {
  /** The used symbols in the order that the file numbers them: by code length, then by uses. */
  readonly order: Int32Array;
  /** For each symbol; its length is 0 if it is not used. */
  readonly codes: Int32Array;
  readonly lengths: Uint8Array;
}

export function buildCode(uses: Float64Array): Code {
  const used: number[] = [];
  for (let symbol = 0; symbol < uses.length; symbol++) if (uses[symbol] > 0) used.push(symbol);
  // An array's sort is stable, and quicker with a comparison than that of a typed array.
  const order = new Int32Array(used.sort((a, b) => uses[b] - uses[a]));
  let depths: Int32Array;
  // Raising the rarest symbols shortens the longest codes, at next to no cost to the rest.
  let floor = 1;
  do {
    depths = leafDepths(new Float64Array(used.map((s) => Math.max(uses[s], floor))).reverse());
    floor *= 2;
  } while (depths[0] > MAX_CODE_BITS);

  const codes = new Int32Array(uses.length);
  const lengths = new Uint8Array(uses.length);
  let next = 0;
  depths.reverse().forEach((depth, i) => {
    const length = lengths[order[i]] = Math.max(depth, 1);
    codes[order[i]] = next >> (MAX_CODE_BITS - length);
    next += 1 << (MAX_CODE_BITS - length);
  });
  return { order, codes, lengths };
}

/** Huffman's method on weights in rising order, with one queue of leaves and one of joins. */
function leafDepths(leaves: Float64Array): Int32Array {
  const count = leaves.length;
  const weights = new Float64Array(2 * count);
  const parents = new Int32Array(2 * count);
  weights.set(leaves);
  for (let node = count, leaf = 0, join = count; node < 2 * count - 1; node++) {
    for (let side = 0; side < 2; side++) {
      const takeLeaf = leaf < count && (join === node || weights[leaf] <= weights[join]);
      const child = takeLeaf ? leaf++ : join++;
      weights[node] += weights[child];
      parents[child] = node;
    }
  }
  const depths = new Int32Array(2 * count);
  for (let node = 2 * count - 3; node >= 0; node--) depths[node] = depths[parents[node]] + 1;
  return depths.subarray(0, count);
}
