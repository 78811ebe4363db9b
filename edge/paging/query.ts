import { MissingBytes, MissingRanges, MORE, RunCache, type Task } from "../../core/internal.ts";
import { OutOfReads, type ReadBudget } from "../budget.ts";
import { eitherSignal } from "../origin/timers.ts";
import type { Pages } from "./pages.ts";
import { MAX_SCAN_BYTES, ReadAhead } from "./read_ahead.ts";
import { filterSpan, mergeSpans, pagesIn, type Span } from "./spans.ts";

/** What a query holds between steps beside its last load: a scan's reads in each of two places. */
const HELD_BYTES = 2 * MAX_SCAN_BYTES;

export interface QueryOptions {
  readonly signal: AbortSignal | undefined;
  readonly budget?: ReadBudget;
  /** Gives a second signal that stops the query's reads. It is called only if there are any. */
  readonly readSignal?: () => AbortSignal | undefined;
  /** Whether the caller may stop after any result, so that little should be read ahead at first. */
  readonly isLazy?: boolean;
}

/**
 * One query over a paged store. It holds every page that it loads until the step that wanted it
 * is done, so each repeat of a step gets further, whatever the cache does meanwhile.
 */
export class PagedQuery<T> {
  readonly #pages: Pages;
  readonly #task: Task<T>;
  readonly #options: QueryOptions;
  #held: RunCache | undefined;
  #heldBytes: number = 0;
  #readAhead: ReadAhead | undefined;
  #loadSignal: AbortSignal | undefined;

  constructor(pages: Pages, task: Task<T>, options: QueryOptions) {
    this.#pages = pages;
    this.#task = task;
    this.#options = options;
  }

  /** The task's next result: at once, unless a page has to be loaded. */
  next(): T | Promise<T> {
    const result = this.#advance();
    return result instanceof MissingBytes ? this.#resume(result) : result;
  }

  async #resume(missing: MissingBytes): Promise<T> {
    const { budget } = this.#options;
    for (;;) {
      if (budget?.isSpent) throw new OutOfReads(budget);
      try {
        await this.#load(missing);
      } catch (error) {
        if (!(error instanceof OutOfReads)) throw error;
        error.budget.isSpent = true;
      }
      const result = this.#advance();
      if (!(result instanceof MissingBytes)) return result;
      missing = result;
    }
  }

  #advance(): T | MissingBytes {
    this.#options.signal?.throwIfAborted();
    const pages = this.#pages;
    const held = pages.held = this.#held;
    try {
      for (;;) {
        const result = this.#task();
        held?.trim(this.#heldBytes);
        if (result !== MORE) return result;
      }
    } catch (error) {
      if (error instanceof MissingBytes) return error;
      throw error;
    } finally {
      pages.held = undefined;
    }
  }

  async #load(missing: MissingBytes): Promise<void> {
    const pages = this.#pages;
    const { budget, readSignal, isLazy = false } = this.#options;
    const signal = this.#loadSignal ??= eitherSignal(this.#options.signal, readSignal?.());
    signal?.throwIfAborted();
    const held = this.#held ??= new RunCache();
    /** Holds the page, if it is there to be held. */
    const lacks = (page: number): boolean => {
      const run = held.get(page) ?? pages.find(page);
      if (run) held.add(run);
      return !run;
    };
    const ranges = missing instanceof MissingRanges ? missing.ranges : [missing];
    const needed = mergeSpans(ranges.flatMap(({ start, end }): Span[] => {
      // One read is better than two, though it bring again a page that lies between.
      const parts = filterSpan(pages.spanOf(start, end), lacks);
      return mergeSpans(parts, Infinity);
    }));

    let ahead: Span[];
    pages.held = held;
    try {
      const requests = (budget?.left ?? Infinity) - pages.cost(needed);
      ahead = (this.#readAhead ??= new ReadAhead(pages, isLazy)).after(missing, needed, requests);
    } finally {
      pages.held = undefined;
    }

    const runs = await pages.load({ needed, ahead, signal, budget });
    for (const run of runs) held.add(run);
    // What a search has read ahead must outlast the smaller loads that it makes on its way. Holding
    // it again makes it the newest, so that what the search has passed is dropped first.
    const { unreached } = this.#readAhead;
    for (const span of unreached) filterSpan(span, lacks);
    this.#heldBytes = Math.max(HELD_BYTES, 4 * pages.pageBytes) +
      pagesIn(mergeSpans([...runs, ...unreached])) * pages.pageBytes;
  }
}
