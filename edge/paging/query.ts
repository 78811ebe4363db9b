import { MissingBytes } from "../../core/store.ts";
import { MORE, type Task } from "../../core/task.ts";
import { MissingRanges } from "../../core/together.ts";
import { OutOfReads, type ReadBudget } from "../budget.ts";
import type { Pages } from "./pages.ts";
import { RunCache } from "./run_cache.ts";

const MAX_AHEAD_BYTES = 512 << 10;
/** What a query holds between steps: room for a read ahead in each of two places. */
const HELD_BYTES = 3 * MAX_AHEAD_BYTES;

/**
 * One query over a paged store. It holds every page that it loads until the step that wanted it
 * is done, so each repeat of a step gets further, whatever the cache does meanwhile.
 */
export class PagedQuery<T> {
  readonly #pages: Pages;
  readonly #task: Task<T>;
  readonly #signal: AbortSignal | undefined;
  readonly #budget: ReadBudget | undefined;
  #held: RunCache | undefined;
  #loadedPages: number = 0;

  constructor(pages: Pages, task: Task<T>, signal?: AbortSignal, budget?: ReadBudget) {
    this.#budget = budget;
    this.#pages = pages;
    this.#task = task;
    this.#signal = signal;
  }

  /** The task's next result: at once, unless a page has to be loaded. */
  next(): T | Promise<T> {
    const result = this.#advance();
    return result instanceof MissingBytes ? this.#resume(result) : result;
  }

  async #resume(missing: MissingBytes): Promise<T> {
    for (;;) {
      const budget = this.#budget;
      const ranges = missing instanceof MissingRanges ? missing.ranges : [missing];
      if (budget?.isSpent) throw new OutOfReads(budget);
      if (budget && budget.left < ranges.length) budget.isSpent = true;
      else {
        budget?.spend(ranges.length);
        await Promise.all(ranges.map((range) => this.#load(range)));
      }
      const result = this.#advance();
      if (!(result instanceof MissingBytes)) return result;
      missing = result;
    }
  }

  #advance(): T | MissingBytes {
    this.#signal?.throwIfAborted();
    const pages = this.#pages;
    const held = pages.held = this.#held;
    try {
      for (;;) {
        const result = this.#task();
        held?.trim(Math.max(HELD_BYTES, 4 * pages.pageBytes));
        if (result !== MORE) return result;
      }
    } catch (error) {
      if (error instanceof MissingBytes) return error;
      throw error;
    } finally {
      pages.held = undefined;
    }
  }

  async #load({ start, end }: MissingBytes): Promise<void> {
    const pages = this.#pages;
    const held = this.#held ??= new RunCache();
    let from = pages.count;
    let to = 0;
    for (let page = pages.pageAt(start); page <= pages.pageAt(end - 1); page++) {
      const run = held.get(page) ?? pages.find(page);
      if (run) held.add(run);
      else [from, to] = [Math.min(from, page), page + 1];
    }

    if (from >= to) return;

    // A miss beside a page in use is a scan. Reading as much again as the query has so far takes
    // few requests for a long scan, and adds nothing to a lookup that misses once.
    const isWanted = (page: number): boolean =>
      page >= 0 && page < pages.count && !held.has(page) && !pages.isCached(page);
    const ahead = Math.min(this.#loadedPages, Math.floor(MAX_AHEAD_BYTES / pages.pageBytes));
    const most = to - from + ahead;
    while (to - from < most && held.has(from - 1) && isWanted(to)) to++;
    while (to - from < most && held.has(to) && isWanted(from - 1)) from--;

    for (const run of await pages.load(from, to, this.#signal)) held.add(run);
    this.#loadedPages += to - from;
  }
}
