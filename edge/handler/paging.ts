// The `next` of a page, which comes back as `after`. It is the page's last key, unless that would
// not survive the trip; then it is a token of the file's checksum and the key's place in order.

import { keyBytes } from "../../core/key.ts";
import type { Store } from "../../core/store.ts";
import type { Key } from "../../core/types.ts";
import { BadRequest } from "./params.ts";

const TOKEN = /^@([\da-f]{8})\.(\d{1,15})$/;
/** Percent-encoded, a key this long and a prefix of it fit in one query. */
const MAX_NEXT_BYTES = 512;

export function nextOf(store: Store, last: Key): string {
  const bytes = keyBytes(last)!;
  const survives = typeof last === "string" && last !== "" && bytes.length <= MAX_NEXT_BYTES;
  if (survives && !TOKEN.test(last)) return last;
  return `@${checksumText(store)}.${store.indexOf(bytes, bytes.length)}`;
}

/** The key that a page starts after. */
export function keyAfter(store: Store, after: Key): Key {
  const [, checksum, index] = typeof after === "string" && TOKEN.exec(after) || [];
  if (index === undefined) return after;
  const cursor = store.cursor();
  if (checksum === checksumText(store) && cursor.seekIndex(Number(index))) {
    return cursor.key.slice(0, cursor.length);
  }
  throw new BadRequest("Cannot use after: it is from another version of the file; start again");
}

export function checksumText(store: Store): string {
  return store.info.checksum.toString(16).padStart(8, "0");
}
