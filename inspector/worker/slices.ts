// Runs long tasks a slice at a time, so that a newer search can overtake one.

import { MORE, type Task } from "../../core/internal.ts";

/** For how long a task runs before the worker takes its next message. */
const SLICE_MS = 15;
const STEPS_PER_CLOCK_READ = 256;

/** A task's result, or `undefined` once it is no longer wanted. */
export async function runInSlices<T>(
  task: Task<T>,
  isWanted: () => boolean,
): Promise<T | undefined> {
  while (isWanted()) {
    for (const end = performance.now() + SLICE_MS; performance.now() < end;) {
      const result = advance(task, STEPS_PER_CLOCK_READ);
      if (result !== MORE) return result;
    }
    await new Promise((resolve) => setTimeout(resolve));
  }
}

/** Calls a task at most `steps` times. */
export function advance<T>(task: Task<T>, steps: number): T | typeof MORE {
  let result: T | typeof MORE = MORE;
  while (result === MORE && steps-- > 0) result = task();
  return result;
}
