import type { EncodeStage } from "./stream_options.ts";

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

/** Receives how far a stage has come, in bytes of what it works on. */
export type Report = (stage: EncodeStage, done: number, total: number) => void;

/** Where each stage starts and ends, in the progress of the whole. */
const STAGE_SPANS: Record<EncodeStage, [number, number]> = {
  merging: [0, 0.1],
  training: [0.1, 0.7],
  parsing: [0.7, 0.92],
  writing: [0.92, 1],
};

/** Turns reports into one fraction that rises. The caller says when it reaches 1. */
export function overall(onProgress: (fraction: number, stage: EncodeStage) => void): Report {
  let highest = 0;
  return (name, done, total) => {
    const [start, end] = STAGE_SPANS[name];
    const fraction = start + (end - start) * done / total;
    if (fraction >= highest && fraction < 1) onProgress(highest = fraction, name);
  };
}

/** Adds up the bytes that a stage has dealt with, and reports them. */
export function meter(report: Report, name: EncodeStage, total: number): (bytes: number) => void {
  let done = 0;
  report(name, 0, total);
  return (bytes) => report(name, done += bytes, total);
}
