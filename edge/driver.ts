// Runs tasks over a store, be it wholly in memory or read by pages.

import {
  END,
  misuse,
  MORE,
  run,
  type Scan,
  type Store,
  storeOf,
  type Task,
} from "../core/internal.ts";
import type { ReadBudget } from "./budget.ts";
import { eitherSignal } from "./origin/timers.ts";
import type { Pages } from "./paging/pages.ts";
import { PagedQuery, type QueryOptions } from "./paging/query.ts";

/** A query that waits costs some kilobytes, so more tasks than this are run in batches. */
const MAX_QUERIES = 4096;
/** Enough to keep every read open. Each batch holds the pages of a scan. */
const BATCHES = 256;

/**
 * A store, and the way to run its tasks. Other queries run while one waits, and reuse the store's
 * slot, so a task must return a finished value and never the `ValueSlot` itself.
 */
export class Driver {
  readonly store: Store;
  readonly #contents: Pages | Uint8Array | undefined;
  readonly #signal: AbortSignal | undefined;

  constructor(store: Store, contents?: Pages | Uint8Array, signal?: AbortSignal) {
    this.store = store;
    this.#contents = contents;
    this.#signal = signal;
  }

  /** Whether a task may have to wait. If not, `run` never returns a promise. */
  get isPaged(): boolean {
    return this.#pages !== undefined;
  }

  /** The file, if it was fetched whole. */
  get bytes(): Uint8Array | undefined {
    return this.#contents instanceof Uint8Array ? this.#contents : undefined;
  }

  get #pages(): Pages | undefined {
    return this.#contents instanceof Uint8Array ? undefined : this.#contents;
  }

  /** A driver over the same pages whose tasks also stop at this signal. */
  withSignal(signal: AbortSignal): Driver {
    if (typeof signal?.throwIfAborted !== "function") {
      misuse("signal", signal, "an AbortSignal");
    }
    return new Driver(this.store, this.#contents, eitherSignal(this.#signal, signal));
  }

  /** A task's result, which is a promise only if a page has to be loaded. */
  run<T>(task: Task<T>, budget?: ReadBudget): T | Promise<T> {
    return this.start(task, budget)();
  }

  /** Starts one query. Each call of the result runs the task on, as `run` does, to its next result. */
  start<T>(
    task: Task<T>,
    budget?: ReadBudget,
    readSignal?: QueryOptions["readSignal"],
  ): () => T | Promise<T> {
    return this.#start(task, { signal: this.#signal, budget, readSignal });
  }

  /**
   * The results of any number of tasks, in their order. They run at once, alone or in batches, and
   * share reads. `sortKeys` says roughly where in the file each task reads, so that a batch
   * takes neighbours, and passes each of its pages once.
   */
  async runAll<T>(
    tasks: readonly Task<T>[],
    sortKeys?: readonly (string | number | bigint)[],
  ): Promise<T[]> {
    this.#signal?.throwIfAborted();
    const size = tasks.length <= MAX_QUERIES ? 1 : Math.ceil(tasks.length / BATCHES);
    const order = tasks.map((_, i) => i);
    if (sortKeys && this.isPaged && size > 1) {
      order.sort((a, b) => sortKeys[a] < sortKeys[b] ? -1 : sortKeys[a] > sortKeys[b] ? 1 : 0);
    }
    const results = new Array<T>(tasks.length);
    let isOver = false;
    // Each failure becomes a rejection, so that one thrown at once leaves no other unhandled.
    const runBatch = async (at: number, end: number): Promise<void> =>
      await this.run(() => {
        if (isOver || at === end) return;
        const result = tasks[order[at]]();
        if (result !== MORE) results[order[at++]] = result;
        return MORE;
      });
    const batches: Promise<void>[] = [];
    for (let at = 0; at < tasks.length; at += size) {
      batches.push(runBatch(at, Math.min(at + size, tasks.length)));
    }
    await Promise.all(batches).finally(() => isOver = true);
    return results;
  }

  /** A scan's items. It reads only while one is being asked for, so it may be left at any time. */
  async *iterate<T>(scan: Scan<T>): AsyncGenerator<T, undefined, undefined> {
    const next = this.#start(scan, { signal: this.#signal, isLazy: true });
    for (;;) {
      const pending = next();
      const item = pending instanceof Promise ? await pending : pending;
      if (item === END) return;
      yield item;
    }
  }

  #start<T>(task: Task<T>, options: QueryOptions): () => T | Promise<T> {
    if (this.#pages) {
      const query = new PagedQuery(this.#pages, task, options);
      return () => query.next();
    }
    return () => {
      this.#signal?.throwIfAborted();
      return run(task);
    };
  }
}

let drivers: WeakMap<object, Driver> | undefined;

export function attachDriver(owner: object, driver: Driver): void {
  (drivers ??= new WeakMap()).set(owner, driver);
}

/** The driver of any public reader, local or remote. */
export function driverOf(owner: object): Driver | undefined {
  const store = storeOf(owner);
  return store ? new Driver(store) : drivers?.get(owner);
}
