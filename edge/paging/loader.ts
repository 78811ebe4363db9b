import type { Run } from "../../core/internal.ts";
import { OutOfReads, type ReadBudget } from "../budget.ts";
import { onAbort } from "../origin/timers.ts";
import { contains, filterSpan, intersect, overlaps, type Span } from "./spans.ts";

export const MAX_OPEN_READS = 32;
/** After this many failures in a row the origin is down, and what is queued fails with them. */
const MAX_FAILURES = 2 * MAX_OPEN_READS;

/** What a loader needs of a file. */
export interface PageReader {
  /** Neighbours are joined into reads of up to this many pages. */
  readonly joinPages: number;
  /** A span as the reads that it takes. They may reach beyond it. */
  divide(span: Span): Span[];
  /** Reads, verifies and caches pages. */
  read(span: Span, signal: AbortSignal, budget: ReadBudget | undefined): Promise<Run[]>;
}

/** What a query asks for in one round trip. */
export interface Order {
  /** Pages that it cannot go on without. */
  readonly needed: readonly Span[];
  /** Pages that it will probably need next. A failure to read these is ignored. */
  readonly ahead: readonly Span[];
  readonly signal: AbortSignal | undefined;
  readonly budget: ReadBudget | undefined;
}

/** An order in progress. */
interface Waiter extends Order {
  readonly wants: Set<Want>;
  readonly runs: Run[];
  /** How many reads had been started when it came. */
  readonly since: number;
  resolve(runs: Run[]): void;
  reject(error: unknown): void;
}

/** Pages that are queued or being read, and all who wait for them. No two wants share a page. */
interface Want extends Span {
  readonly waiters: Set<Waiter>;
  /** Whether it has failed as part of a larger read, and must not be joined again. */
  readonly isAlone: boolean;
  read?: Read;
}

/** One call of the reader, for neighbouring wants. */
interface Read extends Span {
  readonly number: number;
  readonly wants: readonly Want[];
  readonly controller: AbortController;
}

/**
 * Shares reads among queries. A page is read once however many wait for it, neighbours are joined,
 * and only so many reads are open. Sharing does not change a query's outcome:
 *
 * - An abort withdraws one waiter. A read is closed only when it has none left.
 * - A failed read fails a query only if the query could have made it alone: if it needs all the
 *   read's pages, and came before the read began. Any other asks again, for just what it needs.
 */
export class Loader {
  readonly #reader: PageReader;
  readonly #byPage: Map<number, Want> = new Map();
  readonly #queue: Set<Want> = new Set();
  #isScheduled: boolean = false;
  #open: number = 0;
  #started: number = 0;
  #failures: number = 0;

  constructor(reader: PageReader) {
    this.#reader = reader;
  }

  /** The runs that hold an order's pages. Orders of one turn are gathered before any read starts. */
  async load(order: Order): Promise<Run[]> {
    let waiter!: Waiter;
    const result = new Promise<Run[]>((resolve, reject) => {
      waiter = { ...order, wants: new Set(), runs: [], since: this.#started, resolve, reject };
    });
    for (const span of [...order.needed, ...order.ahead]) this.#enlist(waiter, span, false);
    if (waiter.wants.size === 0) return [];
    const stopListening = onAbort(order.signal, (reason) => this.#fail(waiter, reason));
    try {
      return await result;
    } finally {
      stopListening();
    }
  }

  /** Has a waiter share the wants that cover a span, and queues new ones for the rest of it. */
  #enlist(waiter: Waiter, span: Span, isAlone: boolean): void {
    const byPage = this.#byPage;
    for (const unit of this.#reader.divide(span)) {
      for (const free of filterSpan(unit, (page) => !byPage.has(page))) {
        if (!overlaps(free, span)) continue;
        const want: Want = { ...free, waiters: new Set(), isAlone };
        for (let page = want.from; page < want.to; page++) byPage.set(page, want);
        this.#queue.add(want);
      }
    }
    for (let page = span.from; page < span.to;) {
      const want = byPage.get(page)!;
      want.waiters.add(waiter);
      waiter.wants.add(want);
      page = want.to;
    }
    this.#schedule();
  }

  #schedule(): void {
    if (this.#isScheduled) return;
    this.#isScheduled = true;
    queueMicrotask(() => {
      this.#isScheduled = false;
      for (const want of this.#queue) {
        if (this.#open >= MAX_OPEN_READS) break;
        void this.#read(want);
      }
    });
  }

  /** Reads a queued want, and with it its queued neighbours. */
  async #read(first: Want): Promise<void> {
    const wants = this.#withNeighbours(first);
    const [from, to] = [wants[0].from, wants.at(-1)!.to];
    const controller = new AbortController();
    const read: Read = { from, to, number: this.#started++, wants, controller };
    for (const want of wants) {
      this.#queue.delete(want);
      want.read = read;
    }
    const [payer] = first.waiters;
    this.#open++;
    try {
      this.#deliver(read, await this.#reader.read(read, controller.signal, payer.budget));
    } catch (error) {
      if (!controller.signal.aborted) this.#recover(read, error);
    }
    this.#open--;
    if (this.#queue.size > 0) this.#schedule();
    else if (this.#open === 0) this.#failures = 0;
  }

  #withNeighbours(first: Want): Want[] {
    const wants = [first];
    if (first.isAlone) return wants;
    const joinable = (page: number): Want | undefined => {
      const want = this.#byPage.get(page);
      if (want === undefined || want.read || want.isAlone) return undefined;
      const pages = wants.at(-1)!.to - wants[0].from + want.to - want.from;
      return pages <= this.#reader.joinPages ? want : undefined;
    };
    for (let want; (want = joinable(wants.at(-1)!.to));) wants.push(want);
    for (let want; (want = joinable(wants[0].from - 1));) wants.unshift(want);
    return wants;
  }

  #deliver(read: Read, runs: readonly Run[]): void {
    this.#failures = 0;
    for (const want of read.wants) {
      this.#forget(want);
      const own = runs.filter((run) => overlaps(run, want));
      for (const waiter of want.waiters) {
        waiter.runs.push(...own);
        waiter.wants.delete(want);
        if (waiter.wants.size === 0) waiter.resolve(waiter.runs);
      }
    }
  }

  /** Fails each waiter of a failed read, or has it ask again. */
  #recover(read: Read, error: unknown): void {
    const isUnpaid = error instanceof OutOfReads;
    const isDown = !isUnpaid && ++this.#failures >= MAX_FAILURES;
    const waiters = new Set<Waiter>();
    for (const want of [...read.wants, ...isDown ? this.#queue : []]) {
      this.#forget(want);
      for (const waiter of want.waiters) {
        waiter.wants.delete(want);
        waiters.add(waiter);
      }
    }
    const retries: [Span, Waiter][] = [];
    for (const waiter of waiters) {
      const needed = waiter.needed.filter((span) => overlaps(span, read));
      const isOwn = isUnpaid
        ? needed.length > 0 && error.budget === waiter.budget
        : waiter.since <= read.number &&
          needed.some((span) => this.#reader.divide(span).some((unit) => contains(unit, read)));
      if (isDown || isOwn) this.#fail(waiter, error);
      else if (needed.length === 0 && waiter.wants.size === 0) waiter.resolve(waiter.runs);
      else for (const span of needed) retries.push([intersect(span, read), waiter]);
    }
    // The shortest go first, so that longer ones share them and none has to ask a third time.
    retries.sort(([a], [b]) => a.to - a.from - (b.to - b.from));
    for (const [span, waiter] of retries) this.#enlist(waiter, span, true);
  }

  /** Rejects an order, and drops whatever no other waits for. */
  #fail(waiter: Waiter, error: unknown): void {
    waiter.reject(error);
    for (const want of waiter.wants) {
      want.waiters.delete(waiter);
      const group = want.read?.wants ?? [want];
      if (group.some(({ waiters }) => waiters.size > 0)) continue;
      for (const unwanted of group) this.#forget(unwanted);
      want.read?.controller.abort();
    }
    waiter.wants.clear();
  }

  #forget(want: Want): void {
    this.#queue.delete(want);
    for (let page = want.from; page < want.to; page++) {
      if (this.#byPage.get(page) === want) this.#byPage.delete(page);
    }
  }
}
