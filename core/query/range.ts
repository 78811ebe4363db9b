import { sharedLength } from "../bytes.ts";
import { checkCount } from "../checks.ts";
import type { Cursor, OrderedKeys } from "../store.ts";
import type { Scan } from "../task.ts";
import type { KeyRange } from "../types.ts";
import { intervalOf } from "./bounds.ts";
import type { Reader } from "./readers.ts";
import { scanWith } from "./scan.ts";

/** The entries in a range. */
export function scanRange<T, C extends Cursor>(
  keys: OrderedKeys<C>,
  read: Reader<T, C>,
  range: KeyRange = {},
): Scan<T> {
  const { lower, upper } = intervalOf(range);
  const limit = checkCount("limit", range.limit ?? Infinity);
  const cursor = keys.cursor();
  let count = 0;
  // The bound that the scan is heading for, and how many bytes the last key shared with it.
  const isReverse = Boolean(range.reverse);
  const bound = isReverse ? lower : upper;
  let agreed = 0;

  const move = (): boolean => {
    if (isReverse) return count ? cursor.previous() : cursor.seekBelow(upper, upper?.length ?? 0);
    return count ? cursor.next() : cursor.seek(lower, lower.length);
  };
  return scanWith(cursor, () => {
    if (count === limit || !move()) return false;
    count++;
    if (!bound) return true;
    const { key, length, shared } = cursor;
    agreed = sharedLength(key, length, bound, bound.length, Math.min(shared, agreed));
    const isBelow = agreed < bound.length && (agreed === length || key[agreed] < bound[agreed]);
    return isBelow !== isReverse;
  }, read);
}
