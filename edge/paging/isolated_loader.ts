// On Workers, I/O belongs to the request that began it. When that request ends or is cancelled, its
// reads die without settling, and another request that awaited one would hang or be ended too.

import type { Run } from "../../core/internal.ts";
import type { ReadBudget } from "../budget.ts";
import { pause } from "../origin/timers.ts";
import { Loader, MAX_OPEN_READS, type Order, type PageReader } from "./loader.ts";
import { filterSpan, holds, overlaps, type Span } from "./spans.ts";

/** For how long others sleep over a read. After that they take it for dead. */
const LEASE_MS = 500;
/** However many reads are open, a request sleeps no longer than this, and no lease lasts longer. */
const MAX_SLEEP_MS = 10_000;
/** A request sleeps for a part of what it has slept so far, within these bounds. */
const MIN_POLL_MS = 8;
const MAX_POLL_MS = 250;
const POLL_DIVISOR = 2;

/** The note that a request leaves while it reads. It is plain data, so any other may look at it. */
interface Lease extends Span {
  /** When it was taken, by the loader's clock and by the real one. */
  readonly clock: number;
  readonly date: number;
  runs: readonly Run[];
}

/**
 * Loads pages so that no request depends on another's I/O. Queries that miss in one turn belong to
 * one request, and share a `Loader`. Between requests there are only leases: a request that finds
 * its pages leased, or too many reads open, sleeps on a timer of its own and looks again.
 */
export class IsolatedLoader implements PageReader {
  readonly joinPages: number;
  readonly #reader: PageReader;
  readonly #cached: (page: number) => Run | undefined;
  readonly #leases: Set<Lease> = new Set();
  #turn: Loader | undefined;
  /**
   * Counts the time that requests have asked to sleep. In a burst every event is late, the ends of
   * reads included; by the real clock those would pass for dead, and be made again.
   */
  #clock: number = 0;

  constructor(reader: PageReader, cached: (page: number) => Run | undefined) {
    this.joinPages = reader.joinPages;
    this.#reader = reader;
    this.#cached = cached;
  }

  load(order: Order): Promise<Run[]> {
    if (this.#turn === undefined) queueMicrotask(() => this.#turn = undefined);
    return (this.#turn ??= new Loader(this)).load(order);
  }

  divide(span: Span): Span[] {
    return this.#reader.divide(span);
  }

  async read(span: Span, signal: AbortSignal, budget: ReadBudget | undefined): Promise<Run[]> {
    const runs: Run[] = [];
    const isMissing = (page: number): boolean => {
      if (runs.some((run) => holds(run, page))) return false;
      const run = this.#cached(page);
      if (run) runs.push(run);
      return !run;
    };
    for (let slept = 0;;) {
      const missing = filterSpan(span, isMissing);
      if (missing.length === 0) return runs;
      const leases = slept < MAX_SLEEP_MS ? this.#liveLeases() : [];
      const others = leases.filter((lease) => overlaps(lease, span));
      const free = missing.flatMap((part) =>
        filterSpan(part, (page) => !others.some((lease) => holds(lease, page)))
      );
      if (free.length > 0 && leases.length < MAX_OPEN_READS) {
        const own = { from: free[0].from, to: free.at(-1)!.to };
        runs.push(...await this.#readLeased(own, signal, budget));
      } else {
        const poll = Math.min(Math.max(MIN_POLL_MS, slept / POLL_DIVISOR), MAX_POLL_MS);
        const clock = this.#clock + poll;
        await pause(poll, signal);
        this.#clock = Math.max(this.#clock, clock);
        slept += poll;
      }
      // The cache may be too small to have kept them.
      for (const lease of others) runs.push(...lease.runs);
    }
  }

  async #readLeased(
    span: Span,
    signal: AbortSignal,
    budget: ReadBudget | undefined,
  ): Promise<readonly Run[]> {
    const lease: Lease = { ...span, clock: this.#clock, date: Date.now(), runs: [] };
    this.#leases.add(lease);
    try {
      return lease.runs = await this.#reader.read(span, signal, budget);
    } finally {
      this.#leases.delete(lease);
    }
  }

  #liveLeases(): Lease[] {
    const now = Date.now();
    for (const lease of this.#leases) {
      const isDead = this.#clock - lease.clock >= LEASE_MS || now - lease.date >= MAX_SLEEP_MS;
      if (isDead) this.#leases.delete(lease);
    }
    return [...this.#leases];
  }
}
