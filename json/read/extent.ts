// How much a container holds, found without rebuilding it. A small file can describe a huge
// document, since any number of entries can share one long value, or one long start of a key.

import { type Cursor, MORE, type Store, type Task } from "../../core/internal.ts";
import { METADATA } from "../layout.ts";
import type { Container } from "./branch.ts";

/** The indexes of the first key that starts with these bytes, and of the first key after them. */
export function span(store: Store, start: Uint8Array): [from: number, to: number] {
  const { length } = start;
  if (length === 0) return [0, store.info.keys];
  // UTF-8 has no byte 0xff, so there is a next one.
  const after = start.slice();
  after[length - 1]++;
  return [store.rank(start, length), store.rank(after, length)];
}

/** The number of a container's keys, which is that of its scalars and empty containers. */
export function countLeaves({ source: { store, spelling }, prefix, shared }: Container): number {
  const [from, to] = span(store, prefix.subarray(0, shared));
  const [first, last] = shared > 0 || spelling === "flat"
    ? [0, 0]
    : span(store, Uint8Array.of(METADATA));
  return to - from - (last - first);
}

/** A number of bytes that a container's text is sure to reach. The count stops once past `most`. */
export function leastText(
  { source: { store, spelling }, prefix, shared }: Pick<Container, "source" | "prefix" | "shared">,
  most: number,
  withValues: boolean = true,
): Task<number> {
  const cursor = store.cursor();
  const isFlat = spelling === "flat";
  let state: "unsought" | "moved" | "counted" = "unsought";
  let bytes = 0;
  return () => {
    if (state === "unsought" && !cursor.seek(prefix, shared)) return bytes;
    if (state === "counted" && !(cursor.next() && cursor.shared >= shared)) return bytes;
    state = "moved";
    if (withValues && (isFlat || cursor.length === 0 || cursor.key[0] !== METADATA)) {
      bytes += valueBytes(cursor);
    }
    // A path's names are written once for all the keys that share them, but a plain key is whole.
    if (isFlat) bytes += cursor.length;
    state = "counted";
    return bytes > most ? bytes : MORE;
  };
}

function valueBytes(cursor: Cursor): number {
  if (cursor.valueBytes) return cursor.valueBytes();
  const { type, start, end } = cursor.value();
  return type === "string" || type === "blob" ? end - start : 0;
}
