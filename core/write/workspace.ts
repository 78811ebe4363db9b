import { type JobKind, JobQueue, Scheduler, type Threads } from "./jobs.ts";
import type { Report } from "./progress.ts";
import { Scratch } from "./scratch.ts";
import type { SpillFile } from "./stream_options.ts";
import { nextTurn, type Work } from "./work.ts";

export const DEFAULT_MEMORY = 1 << 28;
/** A lower budget is surely in other units than bytes. */
export const LEAST_MEMORY = 1 << 10;

/** The event loop, which brings signals and the threads' outputs, gets a turn this often. */
const TURN_MS = 10;
/** A larger batch sorts no faster, as it leaves the processor's caches. */
const MOST_BATCH_BYTES = 1 << 25;

export interface WorkspaceOptions {
  memory?: number;
  spill?: SpillFile;
  threads?: Threads;
  report?: Report;
}

/** The memory, the spill file and the threads that the parts of one build share. */
export class Workspace {
  readonly scratch: Scratch;
  readonly report: Report;
  /** The entries sorted at a time. Each thread may hold several batches, and their sorted runs. */
  readonly batchBytes: number;
  /** What one merge may hold of its runs. */
  readonly mergeBytes: number;
  readonly #scheduler: Scheduler;
  /** Queues that are filled by synchronous calls, which cannot wait for them. */
  readonly #unattended: Set<{ drain(most: number): Work<void> }> = new Set();
  #turnAt: number = performance.now();

  constructor({ memory = DEFAULT_MEMORY, spill, threads, report }: WorkspaceOptions = {}) {
    this.scratch = new Scratch(memory / 8, spill);
    this.report = report ?? ((): void => {});
    this.batchBytes = Math.min(memory / 64, MOST_BATCH_BYTES);
    this.mergeBytes = memory / 4;
    this.#scheduler = new Scheduler(threads);
  }

  /** Runs work, and gives the event loop its turns. */
  async run<T>(work: Work<T>): Promise<T> {
    for (;;) {
      const step = work.next();
      if (step.done) return step.value;
      if (step.value) await step.value;
      else if (this.#isTurnDue()) await this.#turn();
    }
  }

  /** For whoever adds entries to call now and then, so that threads and signals are heard. */
  async pause(): Promise<void> {
    if (!this.#isTurnDue()) return;
    await this.#turn();
    for (const queue of this.#unattended) await this.run(queue.drain(this.#scheduler.window));
  }

  /** For before a long stretch of work on this thread alone. */
  restThreads(): void {
    this.#scheduler.rest();
  }

  /** A queue that `pause` keeps short. */
  queue<Context, Input, Output>(
    kind: JobKind<Context, Input, Output>,
    context: Context,
    take: (output: Output) => void,
  ): JobQueue<Context, Input, Output> {
    const queue = new JobQueue(this.#scheduler, kind, context, take);
    this.#unattended.add(queue);
    return queue;
  }

  /** Does a job for each item, and passes each output to `take` in the order of the items. */
  *each<Item, Context, Input, Output>(
    items: readonly Item[],
    kind: JobKind<Context, Input, Output>,
    context: Context,
    inputOf: (item: Item) => Input,
    take: (output: Output, item: Item) => void,
  ): Work<void> {
    const scheduler = this.#scheduler;
    const queue = new JobQueue(scheduler, kind, context, (output, i) => take(output, items[i]));
    for (const item of items) {
      queue.add(inputOf(item));
      yield;
      yield* queue.drain(scheduler.window);
    }
    yield* queue.drain();
  }

  #isTurnDue(): boolean {
    return performance.now() - this.#turnAt >= TURN_MS;
  }

  async #turn(): Promise<void> {
    await nextTurn();
    this.#turnAt = performance.now();
  }
}
