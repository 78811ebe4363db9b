import type { Cursor } from "../store.ts";
import { END, MORE, type Scan, type Task } from "../task.ts";
import type { Reader } from "./readers.ts";

/**
 * Makes one move of a cursor. Returns `true` on an entry that the query wants, `false` when there
 * are no more, and `MORE` on any other entry.
 */
export type Advance = () => boolean | typeof MORE;

/** Joins moving to reading, so that a read that must be repeated does not repeat the move. */
export function scanWith<T, C extends Cursor>(
  cursor: C,
  advance: Advance,
  read: Reader<T, C>,
): Scan<T> {
  let state: boolean | typeof MORE = MORE;
  return () => {
    if (state === MORE) state = advance();
    if (state !== true) return state === MORE ? MORE : END;
    const item = read(cursor);
    if (item !== MORE) state = MORE;
    return item;
  };
}

/** The first item of a scan, or `undefined` when it has none. */
export function firstOf<T>(scan: Scan<T>): Task<T | undefined> {
  return () => {
    const item = scan();
    return item === END ? undefined : item;
  };
}
