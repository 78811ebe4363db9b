// Runs of entries, and how they are read.

import {
  type DenseCursor,
  MissingBytes,
  MissingRanges,
  MORE,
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
 * are missing, a step starts again, so an entry may be visited more than once.
 */
export type Visit = (cursor: DenseCursor, value: ValueSlot) => boolean;

/** A long span is read in runs of so many entries, which wait for their pages together. */
const RUN_ENTRIES = 256;
/** One step of a task reads no more entries than this, and ends at so many bytes of their keys. */
const STEP_ENTRIES = 64;
const STEP_BYTES = 4096;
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

/** Visits the entries of some spans, in any order. A visit can end only its own run of them. */
export function readSpans(
  cursor: DenseCursor,
  spans: readonly Span[],
  visit: Visit,
): Task<unknown> {
  const runs: Task<void>[] = [];
  for (const { from, to } of spans) {
    for (let start = from; start < to; start += RUN_ENTRIES) {
      runs.push(readRun(cursor, start, Math.min(to, start + RUN_ENTRIES), visit));
    }
  }
  return runs.length === 1 ? runs[0] : together(runs);
}

/** Visits some entries in their order. Each step starts with a seek, so the cursor can be shared. */
export function readRun(cursor: DenseCursor, from: number, to: number, visit: Visit): Task<void> {
  return () => {
    const end = Math.min(to, from + STEP_ENTRIES);
    let index = from;
    try {
      for (let bytes = 0; index < end && bytes < STEP_BYTES; index++, bytes += cursor.length) {
        const isThere = index === from ? cursor.seekIndex(from) : cursor.next();
        if (!isThere) badEntry(index, "is missing");
        if (!visit(cursor, cursor.value())) return;
      }
    } catch (error) {
      if (!(error instanceof MissingBytes)) throw error;
      // With what the last entry needs, a run across two blocks waits only once.
      const last = missingAt(cursor, Math.min(to, from + RUN_ENTRIES) - 1);
      throw last && last.start !== error.start ? new MissingRanges([error, last]) : error;
    }
    from = index;
    return from < to ? MORE : undefined;
  };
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
