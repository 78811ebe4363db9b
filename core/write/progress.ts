/** Receives how much of some work is done, from 0 to 1. */
export type Progress = (fraction: number) => void;

/** Work is cut into about this many slices, though none is smaller than the least. */
const SLICES = 64;
const LEAST_SLICE = 1024;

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
  const size = Math.max(LEAST_SLICE, Math.ceil(count / SLICES));
  for (let from = 0; from < count; from += size) {
    const to = Math.min(count, from + size);
    work(from, to);
    progress(to / count);
  }
}
