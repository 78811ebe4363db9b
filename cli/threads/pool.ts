import type { Thread, Threads } from "../../core/internal_write.ts";
import { startThread } from "../thread.ts";
import { postCopy } from "./messages.ts";

interface Waiter {
  resolve(output: unknown): void;
  reject(error: Error): void;
}

/** The worker threads of one command. Each runs `serveJobs`. */
export class ThreadPool implements Threads, Disposable {
  readonly #started: Disposable[] = [];

  constructor(readonly count: number) {}

  start(): Thread {
    // A thread answers its jobs in the order in which it was sent them.
    const waiters: Waiter[] = [];
    let failure: Error | undefined;
    const worker = startThread((error) => {
      failure = new Error(`Cannot use a worker thread: ${error.message}; try --threads 1`);
      for (const waiter of waiters.splice(0)) waiter.reject(failure);
    });
    this.#started.push(worker);
    worker.listen((output) => waiters.shift()?.resolve(output));
    return (job) =>
      new Promise((resolve, reject) => {
        if (failure) throw failure;
        postCopy(worker, job);
        waiters.push({ resolve, reject });
      });
  }

  stop(): void {
    for (const worker of this.#started.splice(0)) worker[Symbol.dispose]();
  }

  [Symbol.dispose](): void {
    this.stop();
  }
}
