// Tasks of several stages, written as generators. A generator dies when an exception passes through
// it, so a coroutine never reads: it yields each read, which is repeated until it has its bytes.

import { MORE, type Task } from "./task.ts";

export type Coroutine<T> = Generator<Task<unknown>, T, unknown>;

/** Within a coroutine, `yield* wait(task)` gives the task's result. */
export function* wait<T>(task: Task<T>): Coroutine<T> {
  return (yield task) as T;
}

export function toTask<T>(coroutine: Coroutine<T>): Task<T> {
  let pending: Task<unknown> | undefined;
  return () => {
    const result = pending?.();
    if (result === MORE) return MORE;
    const step = coroutine.next(result);
    if (step.done) return step.value;
    pending = step.value;
    return MORE;
  };
}
