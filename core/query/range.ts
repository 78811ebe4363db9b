import { sharedLength } from "../bytes.ts";
import { checkCount } from "../checks.ts";
import type { Store } from "../store.ts";
import type { Scan } from "../task.ts";
import type { KeyRange } from "../types.ts";
import { intervalOf } from "./bounds.ts";
import type { Reader } from "./readers.ts";
import { scanWith } from "./scan.ts";

/** The entries in a range. */
export function scanRange<T>(store: Store, read: Reader<T>, range: KeyRange = {}): Scan<T> {
  const { lower, upper } = intervalOf(range);
  const limit = checkCount("limit", range.limit ?? Infinity);
  const cursor = store.cursor();
  let count = 0;
  // How many bytes the last key shared with `upper`. A key that keeps more is still below it.
  let agreed = 0;

  const forwards = (): boolean => {
    if (count === limit || !(count ? cursor.next() : cursor.seek(lower, lower.length))) {
      return false;
    }
    const known = count++ ? cursor.shared : 0;
    if (!upper || known > agreed) return true;
    agreed = sharedLength(cursor.key, cursor.length, upper, upper.length, known);
    return isBelow(upper, agreed);
  };
  const backwards = (): boolean => {
    if (count === limit) return false;
    if (!(count ? cursor.previous() : cursor.seekBelow(upper, upper?.length ?? 0))) return false;
    count++;
    return !isBelow(lower, sharedLength(cursor.key, cursor.length, lower, lower.length));
  };
  const isBelow = (bound: Uint8Array, shared: number): boolean =>
    shared < bound.length && (shared === cursor.length || cursor.key[shared] < bound[shared]);

  return scanWith(cursor, range.reverse ? backwards : forwards, read);
}
