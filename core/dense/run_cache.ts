import { Window } from "./window.ts";

/** Whole pages that follow one another, verified, in a buffer of their own. */
export class Run extends Window {
  /** The number of its first page, and of the page after its last. */
  readonly from: number;
  readonly to: number;

  constructor(bytes: Uint8Array, offset: number, from: number, to: number) {
    super(bytes, offset);
    this.from = from;
    this.to = to;
  }
}

/** Runs by page number, in the order of their last use. */
export class RunCache {
  readonly #byPage: Map<number, Run> = new Map();
  readonly #byAge: Set<Run> = new Set();
  #newest: Run | undefined;
  #bytes: number = 0;

  has(page: number): boolean {
    return this.#byPage.has(page);
  }

  get(page: number): Run | undefined {
    const run = this.#byPage.get(page);
    if (run !== undefined && run !== this.#newest) {
      this.#byAge.delete(run);
      this.#byAge.add(this.#newest = run);
    }
    return run;
  }

  /** Queries that miss together each bring a copy; one that adds no page is not kept. */
  add(run: Run): void {
    let page = run.from;
    while (page < run.to && this.#byPage.has(page)) page++;
    if (page === run.to) return;
    for (page = run.from; page < run.to; page++) this.#byPage.set(page, run);
    this.#byAge.add(this.#newest = run);
    this.#bytes += run.bytes.length;
  }

  /** Drops the runs longest unused, until at most this many bytes are left. */
  trim(most: number): void {
    if (this.#bytes <= most) return;
    for (const run of this.#byAge) {
      for (let page = run.from; page < run.to; page++) {
        if (this.#byPage.get(page) === run) this.#byPage.delete(page);
      }
      this.#byAge.delete(run);
      if (run === this.#newest) this.#newest = undefined;
      if ((this.#bytes -= run.bytes.length) <= most) return;
    }
  }
}
