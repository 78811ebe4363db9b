import { TriePackError } from "../../bitstream/error.ts";
import { type Coroutine, PAST_EVERY_BYTE, wait } from "../../core/internal.ts";
import { MAX_INDEX_DIGITS, writeIndex } from "../layout.ts";
import { type Branch, startsWith } from "./branch.ts";
import { indexEnd, readIndex } from "./key_steps.ts";
import { describePath, type Step } from "../path.ts";
import type { Source } from "./source.ts";

/** The most items that one call fills in. They have no keys, so nothing else bounds them. */
export const MAX_GAPS = 1_000_000;

/** Enough neighbours in key order to see across a gap of 100 items. */
const LOOK_AHEAD = 16;

/**
 * One more than an array's highest index. Indexes sort as text, so that one is not the last key:
 * `[0]` is followed by the longest power of ten, and bisection finds the highest of that length.
 * The reference leaves a gap for each empty container, so an end stands only once a look at the
 * items after it has found none higher. With `isExact` that look takes in every item, at a move each.
 */
export function* arrayLength(
  { cursor, prefix, shared, at }: Branch,
  isExact: boolean = false,
): Coroutine<number> {
  let highest = -1;
  let isInside = false;
  /** Where the index under the cursor ends, or -1 on any other key, such as `ids[]`. */
  let end = -1;
  const note = (found: boolean): void => {
    isInside = found && startsWith(cursor, prefix, shared);
    end = isInside ? indexEnd(cursor.key, at, cursor.length) : -1;
    if (end >= 0) highest = Math.max(highest, readIndex(cursor.key, at, end));
  };
  const seek = (index: number): Coroutine<void> =>
    wait(() => note(cursor.seek(prefix, writeIndex(index, prefix, at))));
  const skipItem = (): void =>
    note(end < 0 ? cursor.next() : cursor.skip(end - 1, PAST_EVERY_BYTE));

  for (let settled = -1;; settled = highest) {
    yield* seek(Math.max(settled, 0));
    for (let i = 0; isInside && (isExact || i < LOOK_AHEAD); i++) yield* wait(skipItem);
    if (highest === settled || !isInside && settled < 0) return highest + 1;
    let bound = 10 ** Math.min(String(highest).length, MAX_INDEX_DIGITS);
    while (bound - highest > 1) {
      const middle = Math.floor((highest + bound) / 2);
      yield* seek(middle);
      if (highest < middle) bound = middle;
    }
  }
}

/** Refuses to go through more items than the file has keys for, and gaps besides. */
export function checkGaps({ store }: Source, items: number, steps: readonly Step[]): void {
  if (items > store.info.keys + MAX_GAPS) tooManyGaps(steps);
}

/** `which` says which of them lie in the array at these steps. */
export function tooManyGaps(steps: readonly Step[], which: string = "the last"): never {
  const state = `over ${MAX_GAPS} array items are missing, ${which} at ${describePath(steps)}`;
  throw new TriePackError("LIMIT", `Cannot decode JSON: ${state}`);
}
