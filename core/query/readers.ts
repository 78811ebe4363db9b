// What a scan gives for the entry that its cursor is on.

import type { Cursor } from "../store.ts";
import type { TypedValue, Value } from "../types.ts";
import { decodeUtf8, notUtf8 } from "../utf8.ts";

export type Reader<T> = (cursor: Cursor) => T;

export function readKey({ key, length }: Pick<Cursor, "key" | "length">): string {
  return decodeUtf8(key, 0, length) ?? notUtf8("key", "rawEntries");
}

export function readValue(cursor: Cursor): Value {
  return cursor.value().value();
}

export function readEntry(cursor: Cursor): [string, Value] {
  return [readKey(cursor), readValue(cursor)];
}

export function readRawEntry(cursor: Cursor): [Uint8Array, TypedValue] {
  return [cursor.key.slice(0, cursor.length), cursor.value().typed()];
}
