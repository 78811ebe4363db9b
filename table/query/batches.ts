// A query is a pipeline whose stages pass row numbers on, a batch at a time. Each stage is a scan, so
// it keeps the rule of tasks: a step that misses bytes has recorded nothing, and is repeated.

import {
  END,
  MissingBytes,
  MissingRanges,
  MORE,
  type Scan,
  type Task,
} from "../../core/internal.ts";
import { bitOf, firstRowOf, GROUP_ROWS, GROUP_SHIFT } from "../layout.ts";
import type { Filter } from "./filter.ts";

/** No batch is empty. Whoever takes one may keep or change it. */
export type Batches = Scan<number[]>;

/** The most rows in a batch, and so the most that a step reads, or asks a remote file for. */
export const BATCH_ROWS = 64;
/** A sort or a tally takes about as long over this many cells as a filter does over a batch. */
export const CELLS_PER_STEP = 16;

/** The rows that pass a filter. Neighbours in one group are tested together. */
export function filtered(source: Batches, filter: Filter): Batches {
  let batch: number[] | undefined;
  return () => {
    const rows = batch ?? source();
    if (typeof rows === "symbol") return rows;
    batch = rows;
    const passed: number[] = [];
    for (let at = 0; at < rows.length;) {
      const first = at;
      const group = rows[at] >> GROUP_SHIFT;
      let mask = 0;
      while (at < rows.length && rows[at] >> GROUP_SHIFT === group) mask |= bitOf(rows[at++]);
      try {
        mask = filter.select(group, mask);
      } catch (error) {
        throw withRowsAhead(
          error,
          rows,
          at,
          (row) => filter.select(row >> GROUP_SHIFT, bitOf(row)),
        );
      }
      for (let i = first; mask !== 0 && i < at; i++) {
        if (mask & bitOf(rows[i])) passed.push(rows[i]);
      }
    }
    batch = undefined;
    return passed.length > 0 ? passed : MORE;
  };
}

/** The rows from an offset on, up to a limit. The source is not asked for any after those. */
export function paged(source: Batches, offset: number, limit: number): Batches {
  if (offset === 0 && limit === Infinity) return source;
  return () => {
    const rows = limit === 0 ? END : source();
    if (typeof rows === "symbol") return rows;
    const skipped = Math.min(offset, rows.length);
    const page = rows.slice(skipped, skipped + limit);
    offset -= skipped;
    limit -= page.length;
    return page.length > 0 ? page : MORE;
  };
}

/** The same rows, in batches of at least `size`, so that a remote file is asked for them together. */
export function gathered(source: Batches, size: number): Batches {
  const held: number[] = [];
  let isOver = false;
  return () => {
    if (!isOver && held.length < size) {
      const rows = source();
      if (rows === END) isOver = true;
      else if (rows !== MORE) held.push(...rows);
    }
    if (!isOver && held.length < size) return MORE;
    return held.length > 0 ? held.splice(0, BATCH_ROWS) : END;
  };
}

/** Distinct rows, of which there are `count` among a table's `total`, in rising order. */
export function ascending(source: Batches, count: number, total: number): Batches {
  const groupCount = Math.ceil(total / GROUP_ROWS);
  if (count < groupCount / 8) {
    const all: number[][] = [];
    return after(
      source,
      (rows) => all.push(rows),
      () => inBatches(all.flat().sort((a, b) => a - b)),
    );
  }
  // So many are sorted sooner, and in less memory, by marking each in the mask of its group.
  const masks = new Int32Array(groupCount);
  const mark = (rows: number[]): void => {
    for (const row of rows) masks[row >> GROUP_SHIFT] |= bitOf(row);
  };
  let group = 0;
  return after(source, mark, () => () => {
    const rows: number[] = [];
    for (; group < groupCount && rows.length <= BATCH_ROWS - GROUP_ROWS; group++) {
      for (let mask = masks[group]; mask !== 0; mask &= mask - 1) {
        rows.push((group << GROUP_SHIFT) + firstRowOf(mask));
      }
    }
    return rows.length > 0 ? rows : END;
  });
}

export function inBatches(rows: readonly number[]): Batches {
  let at = 0;
  return () => at < rows.length ? rows.slice(at, at += BATCH_ROWS) : END;
}

/**
 * Gives each item of a scan to `take`, and goes on as the task that `next` then makes. A step takes
 * up to `perStep` items, if the scan has them at once.
 */
export function after<Item, T>(
  source: Scan<Item>,
  take: (item: Item) => unknown,
  next: () => Task<T>,
  perStep: number = 1,
): Task<T> {
  let rest: Task<T> | undefined;
  return () => {
    if (rest) return rest();
    for (let taken = 0; taken < perStep; taken++) {
      const item = source();
      if (item === END) return (rest = next())();
      if (item === MORE) break;
      take(item);
    }
    return MORE;
  };
}

/** What `read` gives for each row, one at a time. */
export function readEach<T>(source: Batches, read: (row: number) => T): Scan<T> {
  let rows: number[] = [];
  let at = 0;
  return () => {
    if (at === rows.length) {
      const batch = source();
      if (typeof batch === "symbol") return batch;
      [rows, at] = [batch, 0];
    }
    try {
      const item = read(rows[at]);
      at++;
      return item;
    } catch (error) {
      throw withRowsAhead(error, rows, at + 1, read);
    }
  };
}

/** Widens a miss to all that the rest of a batch will miss, so that it takes one round trip. */
function withRowsAhead(
  error: unknown,
  rows: readonly number[],
  from: number,
  read: (row: number) => unknown,
): unknown {
  if (!(error instanceof MissingBytes)) return error;
  const missing = [error];
  for (const row of rows.slice(from)) {
    try {
      read(row);
    } catch (other) {
      // Any other fault is reported when its row's turn comes, after the rows before it.
      if (!(other instanceof MissingBytes)) break;
      if (other.start !== missing.at(-1)!.start) missing.push(other);
    }
  }
  return missing.length > 1 ? new MissingRanges(missing) : error;
}
