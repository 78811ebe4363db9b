// The `next` of a page, which comes back as `after`. It is the page's last key, unless that would
// not survive the trip; then it is a token of the file's checksum and the key's place in order.
//
// An object's members have no indexes, so a token of one has the beginning of its name, and counts
// only among the few names that begin so.

import {
  type Coroutine,
  type Cursor,
  END,
  MORE,
  orderBytes,
  type Store,
  wait,
} from "../../../core/internal.ts";
import type { Key } from "../../../core/mod.ts";
import type { Catalog } from "../../../json/internal.ts";
import { checksumText } from "../replies.ts";
import { BadRequest } from "../refusals.ts";

const TOKEN = /^@([\da-f]{8})\.(\d{1,15})(?::(.*))?$/s;
/** Percent-encoded, a key this long and a prefix of it fit in one query. */
const MAX_NEXT_BYTES = 512;
/** Whole code points, and no more than fit in `MAX_NEXT_BYTES`. */
const NAME_START = /^\P{Cs}{0,100}/u;

/** A key as the `next` of its page, if it can be. */
export function asNext(key: Key): string | undefined {
  const survives = typeof key === "string" && key !== "" && key.isWellFormed() &&
    orderBytes(key).length <= MAX_NEXT_BYTES && !TOKEN.test(key);
  return survives ? key : undefined;
}

export function* tokenOf(store: Store, catalog: Catalog, key: Key): Coroutine<string> {
  const bytes = orderBytes(key);
  const start = `@${checksumText(store)}.`;
  if (catalog.isStored) return start + (yield* wait(() => store.indexOf(bytes, bytes.length)));
  const [prefix] = NAME_START.exec(key as string)!;
  const before = catalog.scan(() => true, { prefix, lt: bytes });
  let count = 0;
  while ((yield* wait(before)) !== END) count++;
  return `${start}${count}:${prefix}`;
}

/** The key that a page starts after. */
export function* keyAfter(store: Store, catalog: Catalog, after: Key): Coroutine<Key> {
  const [, checksum, place, prefix] = typeof after === "string" && TOKEN.exec(after) || [];
  if (place === undefined) return after;
  const key = checksum === checksumText(store) &&
    (yield* (catalog.isStored ? storedKey(store, +place) : memberName(catalog, prefix, +place)));
  if (key) return key;
  throw new BadRequest("Cannot use after: it is from another version of the file; start again");
}

function storedKey(store: Store, index: number): Coroutine<Uint8Array | false> {
  const cursor = store.cursor();
  return wait(() => cursor.seekIndex(index) && copyKey(cursor));
}

function memberName(
  catalog: Catalog,
  prefix: string,
  count: number,
): Coroutine<Uint8Array | false> {
  const names = catalog.scan(copyKey, { prefix });
  return wait(() => {
    const name = names();
    return name !== END && (name === MORE || count-- > 0 ? MORE : name);
  });
}

function copyKey({ key, length }: Cursor): Uint8Array {
  return key.slice(0, length);
}
