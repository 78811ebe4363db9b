const TABLE_BITS = 12;

let table: Float64Array | undefined;

/** Each bit of a logarithm comes from squaring, and seeing whether that passes 2. */
function makeTable(): Float64Array {
  return Float64Array.from({ length: 1 << TABLE_BITS }, (_, n) => {
    let log = 31 - Math.clz32(n);
    for (let rest = n / (1 << log), bit = 0.5; bit > 1e-7; bit /= 2) {
      rest *= rest;
      if (rest >= 2) {
        rest /= 2;
        log += bit;
      }
    }
    return log;
  });
}

/**
 * The base-2 logarithm of a count from 1 to 2^32 - 1, to about three places. Engines round
 * `Math.log2` differently, and that would make them choose different phrases.
 */
export function log2(count: number): number {
  const extra = Math.max(0, 32 - Math.clz32(count) - TABLE_BITS);
  return (table ??= makeTable())[count >>> extra] + extra;
}
