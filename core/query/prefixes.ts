import { sharedLength } from "../bytes.ts";
import { keyBytes } from "../key.ts";
import type { Cursor, OrderedKeys } from "../store.ts";
import { MORE, type Scan, type Task } from "../task.ts";
import type { Key } from "../types.ts";
import type { Reader } from "./readers.ts";
import { type Advance, firstOf, scanWith } from "./scan.ts";

/** The entries whose keys begin the text, shortest first. */
export function scanPrefixes<T, C extends Cursor>(
  keys: OrderedKeys<C>,
  read: Reader<T, C>,
  text: Key,
): Scan<T> {
  const cursor = keys.cursor();
  return scanWith(cursor, prefixKeys(cursor, usableBytes(text)), read);
}

/** The entry with the longest key that begins the text. No other entry is read. */
export function longestPrefix<T, C extends Cursor>(
  keys: OrderedKeys<C>,
  read: Reader<T, C>,
  text: Key,
): Task<T | undefined> {
  const bytes = usableBytes(text);
  const cursor = keys.cursor();
  const advance = prefixKeys(cursor, bytes);
  let longest = -1;
  let hasEnded = false;
  return firstOf(scanWith(cursor, () => {
    if (hasEnded) return longest >= 0 && cursor.seek(bytes, longest);
    const state = advance();
    if (state === true) longest = cursor.length;
    hasEnded = state === false;
    return longest === bytes.length || MORE;
  }, read));
}

/** No key holds a lone surrogate, so only the text before the first can begin with a key. */
function usableBytes(text: Key): Uint8Array {
  return keyBytes(text) ?? keyBytes((text as string).split(/\p{Cs}/u, 1)[0])!;
}

/** Moves a new cursor through the keys that begin these bytes. */
function prefixKeys(cursor: Cursor, bytes: Uint8Array): Advance {
  // How many bytes the current key shares with the text, once there is a current key.
  let depth = -1;
  return () => {
    if (depth === bytes.length) return false;
    if (!(depth < 0 ? cursor.seek(bytes, 0) : cursor.skip(depth, bytes[depth]))) return false;
    if (cursor.shared < depth) return false;
    depth = sharedLength(cursor.key, cursor.length, bytes, bytes.length, Math.max(depth, 0));
    if (depth === cursor.length) return true;
    return depth < bytes.length && cursor.key[depth] < bytes[depth] ? MORE : false;
  };
}
