// Finds the member name before another. It needs only forward moves, so what is known of the order
// of names stays in `NameWalk`: this makes a good guess, and corrects it.

import {
  compareBytes,
  type Cursor,
  decodeUtf8,
  orderBytes,
  PAST_EVERY_BYTE,
  sharedLength,
} from "../../core/internal.ts";
import { BACKSLASH, DOT, unescapeName } from "../layout.ts";
import { type Container, startsWith } from "../read/branch.ts";
import { nameEnd } from "../read/key_steps.ts";
import { isEscaped } from "./letters.ts";

/** The last name below a bound, or with none the last of all. It moves `names` at will. */
export function nameBelow(
  object: Container,
  names: Cursor,
  bound: Uint8Array | undefined,
): Uint8Array | undefined {
  const current = (found: boolean): Uint8Array | undefined => {
    const name = found ? names.key.slice(0, names.length) : undefined;
    return name && !(bound && compareBytes(name, bound) >= 0) ? name : undefined;
  };
  const firstFrom = (from: Uint8Array): Uint8Array | undefined =>
    current(names.seek(from, from.length));

  const guess = storedBefore(object, bound);
  let best = guess && firstFrom(guess);
  // Failing that, any name will do that shares much of the bound.
  for (let length = bound?.length ?? 0, back = 1; !best; back *= 2) {
    length = Math.max(0, length - back);
    best = firstFrom(bound?.subarray(0, length) ?? new Uint8Array(0));
    if (!best && length === 0) return undefined;
  }
  const after = current(names.next());
  if (!after) return best;

  /** The first name that parts from the best so far at a depth, by this byte or a higher one. */
  const higher = (depth: number, byte: number): Uint8Array | undefined => {
    for (; byte === PAST_EVERY_BYTE; byte = best![depth] + 1) if (depth-- === 0) return undefined;
    const target = orderBytes(best!.subarray(0, depth), 1);
    target[depth] = byte;
    return firstFrom(target);
  };

  // Each round finds where the answer parts from the best so far, and then by which byte.
  let depth = bound ? sharedLength(after, after.length, bound, bound.length) : 0;
  for (let next: Uint8Array | undefined = after; next; next = higher(best.length, 0)) {
    best = next;
    for (let end = best.length; depth < end;) {
      const middle = depth + end >> 1;
      if (higher(middle, best[middle] + 1)) end = middle;
      else depth = middle + 1;
    }
    for (let low = (best[depth] ?? -1) + 1, high = PAST_EVERY_BYTE; low < high;) {
      const middle = low + high >> 1;
      const found = higher(depth, middle);
      if (found) [best, low] = [found, Math.max(middle, found[depth] ?? 0) + 1];
      else high = middle;
    }
  }
  return best;
}

/** The name in the last key before those of the bound. It is mostly the answer. */
function storedBefore(
  { source: { store, spelling }, prefix, at }: Container,
  bound: Uint8Array | undefined,
): Uint8Array | undefined {
  const key = [...prefix.subarray(0, at)];
  bound?.forEach((byte, i) => {
    if (spelling === "escaped" && isEscaped(byte, i === 0)) key.push(BACKSLASH);
    key.push(byte);
  });
  if (!bound && at > 0) key[at - 1] = DOT + 1;
  const cursor = store.cursor();
  const found = cursor.seekBelow(bound || at > 0 ? Uint8Array.from(key) : undefined, key.length);
  if (!found || !startsWith(cursor, prefix, at)) return undefined;
  let last = cursor.key.slice(0, cursor.length);
  let end = nameEnd(last, at, last.length, spelling);
  // A container's keys lie after those of some longer names, which are later in name order.
  while (end < last.length && cursor.seekBelow(last, end + 1) && startsWith(cursor, last, end)) {
    const longer = nameEnd(cursor.key, end, cursor.length, spelling);
    if (longer <= end) break;
    [last, end] = [cursor.key.slice(0, cursor.length), longer];
  }
  const spelt = last.subarray(at, end);
  const text = spelling === "escaped" ? decodeUtf8(spelt, 0, spelt.length) : undefined;
  return text === undefined ? spelt : orderBytes(unescapeName(text));
}
