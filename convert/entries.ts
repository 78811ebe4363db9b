// Entries as the commands show them.

import { keyBytes } from "../core/key.ts";
import type { Reader } from "../core/query/readers.ts";
import type { Key } from "../core/types.ts";
import { isHidden, type Listed, listedKey, listedValue } from "../json/read/listing.ts";
import type { Source } from "../json/read/source.ts";

export interface Entry extends Listed {
  /** Bytes only if it is not UTF-8. */
  readonly key: Key;
  /** From a fuzzy search. */
  readonly distance?: number;
}

/** Reads any entry, and gives nothing for a document's metadata. */
export function entryReader(source: Source): Reader<Entry | undefined> {
  const plain = isPlain(source);
  return (cursor) => {
    const key = listedKey(cursor);
    return isHidden(key, plain) ? undefined : { key, ...listedValue(cursor.value(), plain) };
  };
}

/** The entry that lists show under this key. */
export function storedEntry(source: Source, key: string): Entry | undefined {
  const bytes = isHidden(key, isPlain(source)) ? undefined : keyBytes(key);
  const slot = bytes && source.store.get(bytes, bytes.length);
  return slot && { key, ...listedValue(slot, isPlain(source)) };
}

/** Whether a file is a plain dictionary, and not a JSON document. */
export function isPlain(source: Source): boolean {
  return source.spelling === "flat";
}
