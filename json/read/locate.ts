// Steers a cursor to the children of a container, whose path the cursor's must start with.

import { TriePackError } from "../../bitstream/error.ts";
import { encodeUtf8, MAX_BYTES_PER_UNIT, PAST_EVERY_BYTE } from "../../core/internal.ts";
import {
  ARRAY,
  DOT,
  escapeName,
  isDigit,
  MAX_INDEX_BYTES,
  OBJECT,
  OPEN,
  SCALAR,
  writeIndex,
  ZERO,
} from "../layout.ts";
import { describePath, type Step } from "../path.ts";
import { MAX_GAPS } from "./array_length.ts";
import { clash, type Container } from "./branch.ts";
import { indexEnd, nameEnd, readIndex } from "./key_steps.ts";
import type { PathCursor } from "./path_cursor.ts";

/** Makes the cursor's path that of a child, with room for two bytes more. Returns its length. */
export function spell(cursor: PathCursor, { at, source, steps }: Container, step: Step): number {
  if (typeof step === "number") return writeIndex(step, cursor.edit(at, MAX_INDEX_BYTES + 2), at);
  const isEscaped = source.spelling === "escaped";
  const spelt = isEscaped ? escapeName(step) : step;
  const end = encodeUtf8(spelt, cursor.edit(at, spelt.length * MAX_BYTES_PER_UNIT + 2), at);
  // Without escapes, a name such as `a[0]` would lead to an item of `a`.
  return isEscaped || nameEnd(cursor.path, at, end, "bare") === end ? end : clash([...steps, step]);
}

/** Moves to the first key of the value whose path is `end` bytes long, and returns its kind. */
export function locate(cursor: PathCursor, end: number): number | undefined {
  if (cursor.reach(end) < end) return undefined;
  if (cursor.length === end) return SCALAR;
  for (const mark of [DOT, OPEN]) {
    if (cursor.key[end] > mark) continue;
    cursor.edit(end, 1)[end] = mark;
    const common = cursor.reach(end + 1);
    if (common < end) return undefined;
    if (common === end) continue;
    if (mark === DOT) return OBJECT;
    // Without escapes, a name such as `a[!` may lie before the items of `a`.
    if (!isDigit(cursor.key[end + 1])) {
      cursor.edit(end + 1, 1)[end + 1] = ZERO;
      if (cursor.reach(end + 2) <= end) return undefined;
    }
    return indexEnd(cursor.key, end, cursor.length) >= 0 ? ARRAY : undefined;
  }
  return undefined;
}

/** One more than an array's highest index, however wide its gaps. It takes a move an item. */
export function lengthOf(cursor: PathCursor, array: Container): number {
  const { at, shared, source } = array;
  let [length, items] = [0, 0];
  spell(cursor, array, 0);
  for (let found = cursor.reach(at + 1) > at; found; found &&= cursor.shared > at) {
    const end = indexEnd(cursor.key, at, cursor.length);
    if (end >= 0) {
      [length, items] = [Math.max(length, readIndex(cursor.key, at, end) + 1), items + 1];
    } else if (shared === 0 && source.root === ARRAY) clash([]);
    found = end < 0 ? cursor.next() : cursor.skip(end - 1, PAST_EVERY_BYTE);
  }
  return length - items > MAX_GAPS ? tooManyGaps(array) : length;
}

export function tooManyGaps({ steps }: Container): never {
  const path = describePath(steps);
  throw new TriePackError(
    "LIMIT",
    `Cannot decode JSON: over ${MAX_GAPS} array items are missing, the last at ${path}`,
  );
}
