// Hands out jobs to other threads. A job's output depends on its input alone, and outputs are used
// in the order of the inputs, so the number of threads never shows in a file.

import type { Work } from "./work.ts";

/** A kind of job. Its context, inputs and outputs are plain data, which a thread can be sent. */
export interface JobKind<Context, Input, Output> {
  readonly name: string;
  /** Runs once on each thread, and returns the function that does the jobs. */
  prepare(context: Context): (input: Input) => Output;
}

/** What a thread is sent. `setup` comes with the first of the jobs that share a context. */
export interface Job {
  readonly setup?: { readonly kind: string; readonly context: unknown };
  readonly input: unknown;
}

/** Copies a job at once, and has a `JobRunner` elsewhere do it, after those sent before. */
export type Thread = (job: Job) => Promise<unknown>;

/** The threads that may work beside the calling one. Each is started when first needed. */
export interface Threads {
  readonly count: number;
  start(): Thread;
  /** Ends the threads that have been started, none of which has a job. */
  stop?(): void;
}

/** A thread has a job in hand and the next waiting, so it is busy while this one does its own. */
const QUEUE_LENGTH = 2;
/** Work of no more jobs than this is over before a thread could start. */
const JOBS_BEFORE_THREADS = 3;

interface Helper {
  readonly thread: Thread;
  queued: number;
  /** The queue whose context it has. */
  owner?: object;
}

interface Result<Output> {
  output?: Output;
  failure?: { error: unknown };
  /** Set until the job is done. It never rejects. */
  pending?: Promise<void>;
}

/** Chooses the thread for each job. */
export class Scheduler {
  readonly #threads: Threads | undefined;
  readonly #helpers: Helper[] = [];

  constructor(threads: Threads | undefined) {
    this.#threads = threads;
  }

  /** How many outputs may wait for an earlier one. */
  get window(): number {
    return 2 * QUEUE_LENGTH * (this.#helpers.length + 1);
  }

  /** Ends the threads if all are idle, which gives back their memory. Later jobs start others. */
  rest(): void {
    if (!this.#threads?.stop || this.#helpers.some(({ queued }) => queued > 0)) return;
    this.#threads.stop();
    this.#helpers.length = 0;
  }

  /** The least busy thread, or none if the job is better done by the caller. */
  choose(jobsSoFar: number): Helper | undefined {
    const helpers = this.#helpers;
    let best: Helper | undefined;
    for (const helper of helpers) if (helper.queued < (best?.queued ?? QUEUE_LENGTH)) best = helper;
    const mayStart = helpers.length < (this.#threads?.count ?? 0) &&
      jobsSoFar >= JOBS_BEFORE_THREADS;
    if (mayStart && best?.queued !== 0) {
      helpers.push(best = { thread: this.#threads!.start(), queued: 0 });
    }
    return best;
  }
}

/** Jobs of one kind and context. Their outputs go to `take` in the order of their inputs. */
export class JobQueue<Context, Input, Output> {
  readonly #results: Result<Output>[] = [];
  #runHere: ((input: Input) => Output) | undefined;
  #added: number = 0;
  #taken: number = 0;

  constructor(
    private readonly scheduler: Scheduler,
    private readonly kind: JobKind<Context, Input, Output>,
    private readonly context: Context,
    private readonly take: (output: Output, index: number) => void,
  ) {}

  /** Sends a job to a thread, or does it now. Either way the input is free on return. */
  add(input: Input): void {
    const helper = this.scheduler.choose(this.#added++);
    if (helper) this.#results.push(this.#send(helper, input));
    else this.#results.push({ output: (this.#runHere ??= this.kind.prepare(this.context))(input) });
    this.#takeReady();
  }

  /** Waits until no more than `most` jobs are outstanding. */
  *drain(most: number = 0): Work<void> {
    for (this.#takeReady(); this.#results.length > most; this.#takeReady()) {
      yield this.#results[0].pending;
    }
  }

  #takeReady(): void {
    while (this.#results.length > 0 && !this.#results[0].pending) {
      const { output, failure } = this.#results.shift()!;
      if (failure) throw failure.error;
      this.take(output!, this.#taken++);
    }
  }

  #send(helper: Helper, input: Input): Result<Output> {
    const setup = helper.owner === this
      ? undefined
      : { kind: this.kind.name, context: this.context };
    helper.owner = this;
    helper.queued++;
    const result: Result<Output> = {};
    result.pending = helper.thread({ setup, input }).then(
      (output) => result.output = output as Output,
      (error) => result.failure = { error },
    ).then(() => {
      helper.queued--;
      result.pending = undefined;
    });
    return result;
  }
}
