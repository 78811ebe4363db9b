/** Receives how much of some work is done, from 0 to 1. */
export type Progress = (fraction: number) => void;

const SLICE_ITEMS = 1 << 16;

/** The progress of a part that takes the whole from `start` to `end`. */
export function stage(progress: Progress, start: number, end: number): Progress {
  return (fraction) => progress(Math.min(end, start + fraction * (end - start)));
}

/** Does work on `count` items a slice at a time, and reports after each slice. */
export function eachSlice(
  count: number,
  progress: Progress,
  work: (from: number, to: number) => void,
): void {
  for (let from = 0; from < count; from += SLICE_ITEMS) {
    const to = Math.min(count, from + SLICE_ITEMS);
    work(from, to);
    progress(to / count);
  }
}
