import { compareBytes } from "../bytes.ts";
import { checkOptions } from "../checks.ts";
import { keyBytes, orderBytes } from "../key.ts";
import type { Key, KeyBounds } from "../types.ts";

/** The keys from `lower` up to, but not including, `upper`; without one, to the end. */
export interface Interval {
  lower: Uint8Array;
  upper: Uint8Array | undefined;
}

/** Reduces any mix of bounds to one interval. */
export function intervalOf(bounds: KeyBounds): Interval {
  const { prefix, gt, gte, lt, lte } = checkOptions("range", bounds);
  const start = keyBytes(prefix === undefined ? "" : prefix);
  if (!start) return { lower: new Uint8Array(0), upper: new Uint8Array(0) };
  const interval = { lower: start, upper: pastPrefix(start) };
  if (gte !== undefined) raise(interval, orderBytes(gte));
  if (gt !== undefined) raise(interval, justAbove(gt));
  if (lt !== undefined) cap(interval, orderBytes(lt));
  if (lte !== undefined) cap(interval, justAbove(lte));
  return interval;
}

function raise(interval: Interval, lower: Uint8Array): void {
  if (compareBytes(lower, interval.lower) > 0) interval.lower = lower;
}

function cap(interval: Interval, upper: Uint8Array): void {
  if (!interval.upper || compareBytes(upper, interval.upper) < 0) interval.upper = upper;
}

/** The very next key in order: this one with a zero byte after it. */
function justAbove(key: Key): Uint8Array {
  const bytes = orderBytes(key);
  const next = new Uint8Array(bytes.length + 1);
  next.set(bytes);
  return next;
}

/** The least key above all that start with the prefix, if there is one. */
function pastPrefix(prefix: Uint8Array): Uint8Array | undefined {
  let length = prefix.length;
  while (length > 0 && prefix[length - 1] === 0xff) length--;
  if (length === 0) return undefined;
  const past = prefix.slice(0, length);
  past[length - 1]++;
  return past;
}
