// The entry at a key, or else the nearest on one side of it.

import { orderBytes } from "../key.ts";
import type { Cursor, OrderedKeys } from "../store.ts";
import type { Task } from "../task.ts";
import type { Key } from "../types.ts";
import type { Reader } from "./readers.ts";
import { firstOf, scanWith } from "./scan.ts";

/** The last entry at or below the key. */
export function floor<T, C extends Cursor>(
  keys: OrderedKeys<C>,
  read: Reader<T, C>,
  key: Key,
): Task<T | undefined> {
  // With a zero added, it is the very next key in order.
  const next = orderBytes(key, 1);
  const cursor = keys.cursor();
  return firstOf(scanWith(cursor, () => cursor.seekBelow(next, next.length), read));
}

/** The first entry at or above the key. */
export function ceiling<T, C extends Cursor>(
  keys: OrderedKeys<C>,
  read: Reader<T, C>,
  key: Key,
): Task<T | undefined> {
  const bytes = orderBytes(key);
  const cursor = keys.cursor();
  return firstOf(scanWith(cursor, () => cursor.seek(bytes, bytes.length), read));
}
