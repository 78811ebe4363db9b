// Finds the member name before another. It needs only forward moves, so what is known of the order
// of names stays in `NameWalk`: this makes a good guess, and falls back on bisection.

import { compareBytes, type Cursor, orderBytes, PAST_EVERY_BYTE } from "../../core/internal.ts";
import { escapedRoom, writeEscaped, writeUnescaped } from "../escapes.ts";
import { METADATA } from "../layout.ts";
import { type Container, startsWith } from "../read/branch.ts";
import { span } from "../read/extent.ts";
import { nameEnd } from "../read/key_steps.ts";
import { keysOutOfOrder } from "../read/path_cursor.ts";

/** How many names after the guess are tried. The items of `1` are stored after `10` to `19`. */
const NEAR_NAMES = 12;

/** The last name below a bound, or with none the last of all. It moves a `NameCursor` at will. */
export function nameBelow(
  object: Container,
  names: Cursor & { fixedBytes: number },
  bound: Uint8Array | undefined,
): Uint8Array | undefined {
  const current = (found: boolean): Uint8Array | undefined => {
    const name = found ? orderBytes(names.key.subarray(0, names.length)) : undefined;
    return name && !(bound && compareBytes(name, bound) >= 0) ? name : undefined;
  };
  const firstFrom = (from: Uint8Array | undefined): Uint8Array | undefined =>
    from && current(names.seek(from, from.length));

  names.fixedBytes = 0;
  // The name in the last key before the bound's is mostly the answer. If not, its parent mostly is.
  let best = firstFrom(storedBefore(object, bound)) ?? firstFrom(bound?.subarray(0, -1)) ??
    firstFrom(new Uint8Array(0));
  if (!best) return undefined;
  for (let i = 0; i < NEAR_NAMES; i++) {
    const next = current(names.next());
    if (!next) return best;
    best = next;
  }

  // Each round finds where the answer leaves a guide, and by which byte. The next guide is the name
  // in the middle of the keys that start so, and whichever way the answer leaves that, half are left.
  // What is known of the answer is fixed, so that a seek that finds nothing does not climb above it.
  for (let guide = bound ?? best;;) {
    const depth = lastThat(names.fixedBytes, guide.length, (length) => {
      const prefix = guide.subarray(0, length);
      const beginsAnswer = firstFrom(prefix) && !firstFrom(after(prefix));
      if (beginsAnswer) names.fixedBytes = length;
      return beginsAnswer;
    });
    const prefix = orderBytes(guide.subarray(0, depth), 1);
    const byte = lastThat(-1, PAST_EVERY_BYTE - 1, (byte) => firstFrom(prefix.fill(byte, depth)));
    if (byte < 0) return prefix.subarray(0, depth);
    prefix[depth] = byte;
    names.fixedBytes = prefix.length;
    const fits = (name?: Uint8Array): boolean => prefix.every((byte, i) => name?.[i] === byte);
    guide = [storedInMiddle(object, prefix), firstFrom(prefix)].find(fits) ?? keysOutOfOrder();
  }
}

/** The highest number up to `high` that passes a test, which `low` and all up to that one pass. */
function lastThat(low: number, high: number, test: (number: number) => unknown): number {
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (test(middle)) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The least bytes above all that start with a prefix, if there are any. */
function after(prefix: Uint8Array): Uint8Array | undefined {
  const last = prefix.findLastIndex((byte) => byte < PAST_EVERY_BYTE - 1);
  return last < 0 ? undefined : prefix.slice(0, last + 1).fill(prefix[last] + 1, last);
}

function storedBefore(object: Container, bound: Uint8Array | undefined): Uint8Array | undefined {
  const cursor = object.source.store.cursor();
  const key = bound ? keyOf(object, bound) : after(object.prefix.subarray(0, object.at));
  return cursor.seekBelow(key, key?.length ?? 0) ? nameAt(object, cursor) : undefined;
}

function storedInMiddle(object: Container, prefix: Uint8Array): Uint8Array | undefined {
  const { store } = object.source;
  const cursor = store.cursor();
  const [from, to] = span(store, keyOf(object, prefix));
  return cursor.seekIndex(Math.floor((from + to) / 2)) ? nameAt(object, cursor) : undefined;
}

/** What the keys start with of the members whose names start so. */
function keyOf({ source, prefix, at }: Container, name: Uint8Array): Uint8Array {
  const key = orderBytes(prefix.subarray(0, at), escapedRoom(name.length));
  key.set(name, at);
  const isEscaped = source.spelling === "escaped" && name.length > 0;
  return key.subarray(
    0,
    isEscaped ? writeEscaped(name, 0, name.length, key, at) : at + name.length,
  );
}

/** The name of the member whose key a cursor is on, unless that lies outside the object. */
function nameAt(
  { source: { spelling }, prefix, at }: Container,
  cursor: Cursor,
): Uint8Array | undefined {
  const { key, length } = cursor;
  if (!startsWith(cursor, prefix, at) || at === 0 && key[0] === METADATA) return undefined;
  const name = key.slice(at, nameEnd(key, at, length, spelling));
  return spelling === "escaped"
    ? name.subarray(0, writeUnescaped(name, 0, name.length, name, 0))
    : name;
}
