import { compareBytes } from "../bytes.ts";
import { checkOptions } from "../checks.ts";
import { keyBytes, orderBytes } from "../key.ts";
import type { Key, KeyBounds } from "../types.ts";

/** The keys from `lower` up to, but not including, `upper`; without one, to the end. */
interface Interval {
  lower: Uint8Array;
  upper: Uint8Array | undefined;
}

/** Reduces any mix of bounds to one interval. */
export function intervalOf(bounds: KeyBounds): Interval {
  const { prefix, gt, gte, lt, lte } = checkOptions("range", bounds);
  const start = keyBytes(prefix === undefined ? "" : prefix);
  if (!start) return { lower: new Uint8Array(0), upper: new Uint8Array(0) };
  let lower = start;
  let upper = pastPrefix(start);
  for (const bound of [edge(gte, 0), edge(gt, 1)]) {
    if (bound && compareBytes(bound, lower) > 0) lower = bound;
  }
  for (const bound of [edge(lt, 0), edge(lte, 1)]) {
    if (bound && !(upper && compareBytes(bound, upper) > 0)) upper = bound;
  }
  return { lower, upper };
}

/** A key's bytes and so many zeros. With one, it is the very next key in order. */
function edge(key: Key | undefined, zeros: number): Uint8Array | undefined {
  return key === undefined ? key : orderBytes(key, zeros);
}

/** The least key above all that start with the prefix, if there is one. */
function pastPrefix(prefix: Uint8Array): Uint8Array | undefined {
  let length = prefix.length;
  while (length > 0 && prefix[length - 1] === 0xff) length--;
  if (length === 0) return undefined;
  const past = orderBytes(prefix.subarray(0, length));
  past[length - 1]++;
  return past;
}
