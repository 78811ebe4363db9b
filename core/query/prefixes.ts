import { sharedLength } from "../bytes.ts";
import { keyBytes } from "../key.ts";
import type { Store } from "../store.ts";
import { END, MORE, type Scan, type Task } from "../task.ts";
import type { Key, Value } from "../types.ts";
import { type Reader, readKey } from "./readers.ts";
import { scanWith } from "./scan.ts";

/** No key holds a lone surrogate, so only the text before the first can begin with a key. */
function usableBytes(text: Key): Uint8Array {
  return keyBytes(text) ?? keyBytes((text as string).split(/\p{Cs}/u, 1)[0])!;
}

/** The entries whose keys begin the text, shortest first. */
export function scanPrefixes<T>(store: Store, read: Reader<T>, text: Key): Scan<T> {
  const bytes = usableBytes(text);
  const cursor = store.cursor();
  // How many bytes the current key shares with the text, once there is a current key.
  let depth = -1;
  return scanWith(cursor, () => {
    if (depth === bytes.length) return false;
    if (!(depth < 0 ? cursor.seek(bytes, 0) : cursor.skip(depth, bytes[depth]))) return false;
    if (cursor.shared < depth) return false;
    depth = sharedLength(cursor.key, cursor.length, bytes, bytes.length, Math.max(depth, 0));
    if (depth === cursor.length) return true;
    return depth < bytes.length && cursor.key[depth] < bytes[depth] ? MORE : false;
  }, read);
}

export function longestPrefix(store: Store, text: Key): Task<[string, Value] | undefined> {
  const key = usableBytes(text);
  const lengths = scanPrefixes(store, (cursor) => cursor.length, key);
  let length = -1;
  return () => {
    const next = lengths();
    if (typeof next === "number") length = next;
    if (next !== END) return MORE;
    const slot = length < 0 ? undefined : store.get(key, length);
    return slot && [readKey({ key, length }), slot.value()];
  };
}
