// Queries by place in key order.

import { misuse } from "../checks.ts";
import type { Cursor, Store } from "../store.ts";
import type { Task } from "../task.ts";
import type { KeyBounds, Value } from "../types.ts";
import { intervalOf } from "./bounds.ts";
import { readEntry } from "./readers.ts";

export function count(store: Store, bounds: KeyBounds = {}): Task<number> {
  const { lower, upper } = intervalOf(bounds);
  return () => {
    const below = lower.length > 0 ? store.rank(lower, lower.length) : 0;
    return Math.max(0, (upper ? store.rank(upper, upper.length) : store.info.keys) - below);
  };
}

/** The cursor is used within single calls of the task, so any number of tasks may share one. */
export function entryAt(cursor: Cursor, index: number): Task<[string, Value] | undefined> {
  if (!Number.isInteger(index)) {
    misuse("index", index, "a whole number", typeof index === "number" ? RangeError : TypeError);
  }
  return () => index >= 0 && cursor.seekIndex(index) ? readEntry(cursor) : undefined;
}
