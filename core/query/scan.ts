import type { Cursor } from "../store.ts";
import { END, MORE, type Scan } from "../task.ts";
import type { Reader } from "./readers.ts";

/**
 * Makes one move of a cursor. Returns `true` on an entry that the query wants, `false` when there
 * are no more, and `MORE` on any other entry.
 */
export type Advance = () => boolean | typeof MORE;

/** Joins moving to reading, so that a read that must be repeated does not repeat the move. */
export function scanWith<T>(cursor: Cursor, move: Advance, read: Reader<T>): Scan<T> {
  let state: boolean | typeof MORE = MORE;
  return () => {
    if (state === MORE) state = move();
    if (state !== true) return state === MORE ? MORE : END;
    const item = read(cursor);
    state = MORE;
    return item;
  };
}
