// Entries as the commands show them.

import type { Cell } from "../core/cell.ts";
import { keyBytes } from "../core/key.ts";
import type { Reader } from "../core/query/readers.ts";
import type { Key, TypedValue } from "../core/types.ts";
import { decodeUtf8 } from "../core/utf8.ts";
import { isHidden, listedValue } from "../json/listing.ts";
import type { Found } from "../json/lookup.ts";
import type { Source } from "../json/read/source.ts";

export interface Entry extends Found {
  /** Bytes only if it is not UTF-8. */
  readonly key: Key;
  /** From a fuzzy search. */
  readonly distance?: number;
}

/** Reads any entry, and gives nothing for a document's metadata. */
export function entryReader(source: Source): Reader<Entry | undefined> {
  const plain = isPlain(source);
  return (cursor) => {
    const key = decodeUtf8(cursor.key, 0, cursor.length) ?? cursor.key.slice(0, cursor.length);
    return isHidden(key, plain) ? undefined : entryOf(key, cursor.value(), plain);
  };
}

/** The entry that lists show under this key. */
export function storedEntry(source: Source, key: string): Entry | undefined {
  const bytes = isHidden(key, isPlain(source)) ? undefined : keyBytes(key);
  const cell = bytes && source.store.get(bytes, bytes.length);
  return cell && entryOf(key, cell, isPlain(source));
}

/** Whether a file is a plain dictionary, and not a JSON document. */
export function isPlain(source: Source): boolean {
  return source.spelling === "flat";
}

function entryOf(key: Key, cell: Cell, plain: boolean): Entry {
  // Other writers let any bytes into a string. As a blob, all of them are kept.
  const text = cell.type === "string" ? decodeUtf8(cell.buffer, cell.start, cell.end) : "";
  const stored: TypedValue = text === undefined
    ? { type: "blob", value: cell.bytes()! }
    : cell.type === "string"
    ? { type: "string", value: text }
    : cell.typed();
  const { type, json } = listedValue(stored, plain || text === undefined);
  return { key, type, json, stored: type === stored.type ? stored : undefined };
}
