// Runs of entries, and how they are read.

import {
  type DenseCursor,
  MissingBytes,
  MissingRanges,
  type Task,
  together,
  type ValueSlot,
} from "../../core/internal.ts";
import { badEntry } from "../faults.ts";

/** The entries with indexes from `from` up to `to`. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

/**
 * Looks at an entry, and returns whether to go on to the next. It must not move the cursor. If bytes
 * are missing, the reading starts again, so an entry may be visited more than once.
 */
export type Visit = (cursor: DenseCursor, value: ValueSlot) => boolean;

/** One step of a task reads no more entries than this. */
export const STEP_ENTRIES = 256;
/** A page has many more entries than this, so a look at one in so many misses no page. */
const PROBE_ENTRIES = 64;

export function sizeOf(spans: readonly Span[]): number {
  return spans.reduce((sum, { from, to }) => sum + to - from, 0);
}

/** The same entries, in rising spans that do not touch. */
export function joinSpans(spans: readonly Span[]): Span[] {
  const joined: { from: number; to: number }[] = [];
  for (const { from, to } of spans.toSorted((a, b) => a.from - b.from)) {
    const last = joined.at(-1);
    if (last && from <= last.to) last.to = Math.max(last.to, to);
    else if (from < to) joined.push({ from, to });
  }
  return joined;
}

/** Visits the entries of some spans, a step's worth at a time. A visit can end only its own step. */
export function readSpans(
  cursor: DenseCursor,
  spans: readonly Span[],
  visit: Visit,
): Task<unknown> {
  const steps: Task<boolean>[] = [];
  for (const { from, to } of spans) {
    for (let start = from; start < to; start += STEP_ENTRIES) {
      steps.push(() => readStep(cursor, start, Math.min(to, start + STEP_ENTRIES), visit));
    }
  }
  return together(steps);
}

/** Visits some entries, and returns whether no visit ended that early. */
export function readStep(cursor: DenseCursor, from: number, to: number, visit: Visit): boolean {
  try {
    for (let index = from; index < to; index++) {
      if (!(index === from ? cursor.seekIndex(from) : cursor.next())) badEntry(index, "is missing");
      if (!visit(cursor, cursor.value())) return false;
    }
    return true;
  } catch (error) {
    if (!(error instanceof MissingBytes)) throw error;
    // With what the last entry needs, a run across two blocks waits only once.
    const last = missingAt(cursor, to - 1);
    throw last && last.start !== error.start ? new MissingRanges([error, last]) : error;
  }
}

/** Asks for all the pages of some spans at once, so that reading them later takes no round trip. */
export function fetchSpans(cursor: DenseCursor, spans: readonly Span[]): Task<void> {
  return () => {
    const ranges = new Map<number, MissingBytes>();
    for (const { from, to } of spans) {
      for (let index = from; index < to + PROBE_ENTRIES - 1; index += PROBE_ENTRIES) {
        const missing = missingAt(cursor, Math.min(index, to - 1));
        if (missing) ranges.set(missing.start, missing);
      }
    }
    if (ranges.size > 0) throw new MissingRanges([...ranges.values()]);
  };
}

function missingAt(cursor: DenseCursor, index: number): MissingBytes | undefined {
  try {
    cursor.seekIndex(index);
    return undefined;
  } catch (error) {
    if (error instanceof MissingBytes) return error;
    throw error;
  }
}
