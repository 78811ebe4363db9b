// What a query gives for the entry that its cursor is on.

import type { Cursor } from "../store.ts";
import type { MORE } from "../task.ts";
import type { Key, TypedValue, Value } from "../types.ts";
import { decodeUtf8, notUtf8 } from "../utf8.ts";

/**
 * Reads the entry that a cursor is on. After it returns `MORE` or throws `MissingBytes`, it is
 * called again before the cursor moves, so a large value can be read in several steps.
 */
export type Reader<T, C extends Cursor = Cursor> = (cursor: C) => T | typeof MORE;

export function readKey({ key, length }: Pick<Cursor, "key" | "length">): string {
  return decodeUtf8(key, 0, length) ?? notUtf8("key", "rawEntries");
}

/** The current key in the form of another: as bytes if that is bytes, else as text. */
export function readKeyLike(asked: Key, cursor: Pick<Cursor, "key" | "length">): Key {
  return typeof asked === "string" ? readKey(cursor) : cursor.key.slice(0, cursor.length);
}

export function readValue(cursor: Cursor): Value {
  return cursor.value().value(cursor);
}

export function readEntry(cursor: Cursor): [string, Value] {
  return [readKey(cursor), readValue(cursor)];
}

export function readRawEntry(cursor: Cursor): [Uint8Array, TypedValue] {
  return [cursor.key.slice(0, cursor.length), cursor.value().typed(cursor)];
}
