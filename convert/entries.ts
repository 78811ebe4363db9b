// Entries as the commands show them.

import type { Cursor } from "../core/store.ts";
import { type Entry, isHidden, listedKey, listedValue } from "../json/read/listing.ts";
import type { Source } from "../json/read/source.ts";

export type { Entry };

/** Reads any entry, and gives nothing for a document's metadata. */
export function entryReader(source: Source): (cursor: Cursor) => Entry | undefined {
  const plain = isPlain(source);
  return (cursor) => {
    const key = listedKey(cursor);
    return isHidden(key, plain) ? undefined : { key, ...listedValue(cursor.value(), plain) };
  };
}

/** Whether a file is a plain dictionary, and not a JSON document. */
export function isPlain(source: Source): boolean {
  return source.spelling === "flat";
}
