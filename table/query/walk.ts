// Follows a plan: from its ranges of positions to the numbers of the rows, in the order asked for.

import { END, MORE } from "../../core/internal.ts";
import type { TableFile } from "../read/file.ts";
import { ascending, BATCH_ROWS, type Batches, filtered, gathered, paged } from "./batches.ts";
import { Filter } from "./filter.ts";
import type { Range } from "./orders.ts";
import { isInOrder, type Plan } from "./plan.ts";
import { sorted } from "./sort.ts";

/** Row numbers that are only to be sorted are taken so many at a time, and so in few round trips. */
const UNREAD_BATCH_ROWS = 1 << 15;

/** One page of a plan's rows. A sort may hold about `maxHeld` bytes. */
export function walk(
  file: TableFile,
  plan: Plan,
  offset: number,
  limit: number,
  maxHeld: number,
): Batches {
  const { order, ranges, rest, orderBy, served, isReversed } = plan;
  const all: Range = { start: 0, end: ranges.size };
  const filter = (rows: Batches): Batches =>
    rest.length > 0 ? filtered(rows, new Filter(file, rest)) : rows;
  if (served < orderBy.length) {
    // Rows that come in no useful order are at least read in the order in which they lie.
    const rows = served > 0 || order.isOwn ? rowsAt(plan, all, isReversed) : byRow(file, plan, all);
    return paged(sorted(file, filter(rows), plan, offset + limit, maxHeld), offset, limit);
  }
  // With no filter, every position is a row of the result, so the offset is simply passed over.
  const skipped = rest.length > 0 ? 0 : Math.min(offset, ranges.size);
  const batchRows = rest.length > 0 ? BATCH_ROWS : Math.min(BATCH_ROWS, limit);
  const left = isReversed ? { start: 0, end: all.end - skipped } : { start: skipped, end: all.end };
  const rows = isInOrder(plan) && (order.isOwn || !isReversed)
    ? rowsAt(plan, left, isReversed, batchRows)
    : gathered(tieByTie(file, plan, skipped), batchRows);
  return paged(filter(rows), offset - skipped, limit);
}

/** The rows at some of a plan's places, as the order has them or backwards. */
function rowsAt(
  { order, ranges }: Plan,
  { start, end }: Range,
  isReversed: boolean,
  batchRows: number = BATCH_ROWS,
): Batches {
  return () => {
    if (start >= end) return END;
    const range = ranges.around(isReversed ? end - 1 : start);
    const from = isReversed ? Math.max(start, range.start, end - batchRows) : start;
    const to = isReversed ? end : Math.min(end, range.end, start + batchRows);
    const position = ranges.positionAt(from);
    const rows = order.rowsAt(position, position + to - from);
    if (isReversed) end = from;
    else start = to;
    return isReversed ? rows.reverse() : rows;
  };
}

/** The rows at some of a plan's places, in the table's order. */
function byRow(file: TableFile, plan: Plan, places: Range): Batches {
  const rows = rowsAt(plan, places, false, UNREAD_BATCH_ROWS);
  return ascending(rows, places.end - places.start, file.schema.rows);
}

/**
 * Goes through an order one set of tied rows at a time, since ties go in the table's order even
 * where the index is read backwards, or sorts them by a further field.
 */
function tieByTie(file: TableFile, plan: Plan, skipped: number): Batches {
  const { order, ranges, fixed, served, isReversed } = plan;
  /** How many places have been passed, in the direction of the walk. */
  let passed = skipped;
  let current: Batches = () => END;
  return () => {
    const rows = current();
    if (rows !== END || passed === ranges.size) return rows;
    const place = isReversed ? ranges.size - 1 - passed : passed;
    let ties: Range = { start: 0, end: ranges.size };
    if (served > 0) {
      const position = ranges.positionAt(place);
      const depth = fixed + served;
      // Only an offset lands among ties. Otherwise the walk stands at one end of them.
      const isAmong = passed === skipped && skipped > 0;
      ties = {
        start: isAmong || isReversed ? ranges.placeOf(order.startOfTies(position, depth)) : place,
        end: isAmong || !isReversed ? ranges.placeOf(order.endOfTies(position, depth)) : place + 1,
      };
    }
    const offset = isReversed ? ties.end - 1 - place : place - ties.start;
    current = isInOrder(plan)
      ? rowsAt(plan, { start: ties.start + offset, end: ties.end }, false)
      : paged(byRow(file, plan, ties), offset, Infinity);
    passed = isReversed ? ranges.size - ties.start : ties.end;
    return MORE;
  };
}
