import {
  type Container,
  MissingBytes,
  PagedFile,
  Run,
  RunCache,
  type Window,
} from "../../core/internal.ts";
import type { ReadBudget } from "../budget.ts";
import { checked, type Origin } from "../origin/origin.ts";
import { isWorkerd } from "../runtime.ts";
import { IsolatedLoader } from "./isolated_loader.ts";
import { Loader, type Order, type PageReader } from "./loader.ts";
import { mergeSpans, type Span } from "./spans.ts";

/** A run is cached and dropped whole, so it takes at most this much, and this part of the cache. */
const MAX_RUN_BYTES = 256 << 10;
const MIN_RUNS = 8;
/** Room for the longest read ahead of a scan, and the pages that it missed. */
const MAX_JOINED_BYTES = 640 << 10;

/** The pages of a dense file: those that are cached, and the way to the rest. */
export class Pages extends PagedFile implements PageReader {
  /** The runs of the query whose step is running, which the cache may have dropped. */
  held: RunCache | undefined;
  readonly cacheBytes: number;
  readonly joinPages: number;
  readonly #origin: Origin;
  readonly #cache: RunCache = new RunCache();
  readonly #runPages: number;
  readonly #loader: Loader | IsolatedLoader;

  constructor(container: Container, origin: Origin, cacheBytes: number) {
    super(container);
    this.#origin = origin;
    this.cacheBytes = cacheBytes;
    const runBytes = Math.min(MAX_RUN_BYTES, cacheBytes / MIN_RUNS);
    this.#runPages = Math.max(1, Math.floor(runBytes / this.pageBytes));
    this.joinPages = this.isSplit ? 0 : Math.floor(MAX_JOINED_BYTES / this.pageBytes);
    this.#loader = isWorkerd()
      ? new IsolatedLoader(this, (page) => this.#cache.get(page))
      : new Loader(this);
  }

  get isSplit(): boolean {
    return this.#origin.widen !== undefined;
  }

  /** The pages that hold a range of bytes. */
  spanOf(start: number, end: number): Span {
    return { from: this.pageAt(start), to: this.pageAt(end - 1) + 1 };
  }

  find(page: number): Run | undefined {
    return this.held?.get(page) ?? this.#cache.get(page);
  }

  has(page: number): boolean {
    return this.#cache.has(page) || this.held?.has(page) === true;
  }

  override window(start: number, end: number): Window {
    for (let page = this.pageAt(start), last = this.pageAt(end - 1); page <= last; page++) {
      if (!this.has(page)) throw new MissingBytes(start, end);
    }
    return super.window(start, end);
  }

  protected override runOf(page: number): Run {
    return this.find(page)!;
  }

  /** The runs that hold an order's pages, by reads that other queries may share. */
  load(order: Order): Promise<Run[]> {
    return this.#loader.load(order);
  }

  /** For a split file, each part that the span touches, with all its pages. */
  divide(span: Span): Span[] {
    if (!this.#origin.widen) return [span];
    const units: Span[] = [];
    for (let page = span.from; page < span.to; page = units.at(-1)!.to) {
      const [start, end] = this.#origin.widen(this.offsetOf(page), this.offsetOf(page + 1));
      const from = Math.max(0, this.pageAt(start - 1) + 1);
      units.push({ from, to: end === this.container.info.bytes ? this.count : this.pageAt(end) });
    }
    return units;
  }

  /** How many requests these pages should take. */
  cost(spans: readonly Span[]): number {
    const reads = mergeSpans(spans.flatMap((span) => this.divide(span)));
    return reads.reduce(
      (sum, { from, to }) => sum + this.#origin.cost(this.offsetOf(from), this.offsetOf(to)),
      0,
    );
  }

  async read({ from, to }: Span, signal: AbortSignal, budget?: ReadBudget): Promise<Run[]> {
    const bytes = await this.#origin.read(this.offsetOf(from), this.offsetOf(to), signal, budget);
    this.verifyRead(from, to, bytes);
    return this.keep(from, to, bytes);
  }

  override verifyRead(from: number, to: number, bytes: Uint8Array): void {
    checked(this.#origin, () => super.verifyRead(from, to, bytes));
  }

  /** Caches copies of verified bytes that start at page `from`. */
  keep(from: number, to: number, bytes: Uint8Array): Run[] {
    const runs: Run[] = [];
    const start = this.offsetOf(from);
    for (let page = from; page < to; page += this.#runPages) {
      const next = Math.min(to, page + this.#runPages);
      const offset = this.offsetOf(page);
      const copy = bytes.slice(offset - start, this.offsetOf(next) - start);
      runs.push(new Run(copy, offset, page, next));
    }
    // What would fill the cache is not worth all that it would push out, as the index.
    if (this.offsetOf(to) - start <= this.cacheBytes) runs.forEach((run) => this.#cache.add(run));
    this.#cache.trim(this.cacheBytes);
    return runs;
  }
}
