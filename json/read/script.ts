// Tasks of several stages, written as generators. A generator dies when an exception passes through
// it, so a script never reads: it yields each read, which is repeated until it has its bytes.

import { MORE, type Task } from "../../core/task.ts";

export type Script<T> = Generator<Task<unknown>, T, unknown>;

/** Within a script, `yield* wait(task)` gives the task's result. */
export function* wait<T>(task: Task<T>): Script<T> {
  return (yield task) as T;
}

export function toTask<T>(script: Script<T>): Task<T> {
  let pending: Task<unknown> | undefined;
  return () => {
    const result = pending?.();
    if (result === MORE) return MORE;
    const step = script.next(result);
    if (step.done) return step.value;
    pending = step.value;
    return MORE;
  };
}
