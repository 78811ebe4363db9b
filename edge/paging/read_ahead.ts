import { type MissingBytes, MissingRanges, type Search } from "../../core/internal.ts";
import { Forecast } from "../forecast/forecast.ts";
import { MAX_OPEN_READS } from "./loader.ts";
import type { Pages } from "./pages.ts";
import { filterSpan, holds, mergeSpans, pagesIn, type Span } from "./spans.ts";

export const MAX_SCAN_BYTES = 512 << 10;
/** A scan reads in this many places: among the blocks, the large values, and their table. */
const MAX_STREAKS = 3;
/** A shorter streak may be a few lookups that happen to be neighbours. */
const SURE_SCAN_PAGES = 4;

/** How much a search asks for at first, and at most. Each time, it asks for 4 times as much. */
const FIRST_LAZY_BYTES = 128 << 10;
const FIRST_SEARCH_BYTES = 1 << 20;
const MAX_SEARCH_BYTES = 4 << 20;
const GROWTH = 4;
/** To save a request, a search reads across a gap of up to this, and more if requests are few. */
const GAP_BYTES = 32 << 10;
const SCARCE_GAP_BYTES = 256 << 10;
const MAX_BYTES_WITH_GAPS = 12 << 20;

/** Chooses the pages that one query reads before it has missed them. */
export class ReadAhead {
  /** The pages foreseen for a search that it has not yet been seen to pass. */
  unreached: Span[] = [];
  readonly #pages: Pages;
  /** Where the query has read page after page, the latest first. */
  readonly #streaks: Span[] = [];
  #forecast: Forecast | undefined;
  #windowBytes: number;

  constructor(pages: Pages, isLazy: boolean) {
    this.#pages = pages;
    this.#windowBytes = isLazy ? FIRST_LAZY_BYTES : FIRST_SEARCH_BYTES;
  }

  /** What to read along with the pages that are needed, in at most so many more requests. */
  after(missing: MissingBytes, needed: readonly Span[], requests: number): Span[] {
    if (missing instanceof MissingRanges) return [];
    // The nodes of the index lie in order of size, so a neighbour is no likelier than another.
    if (!missing.search && missing.start < this.#pages.container.blocks.offset) return [];
    const ahead = missing.search
      ? this.#forSearch(missing, missing.search, needed, requests)
      : this.#forScan(this.#pages.spanOf(missing.start, missing.end));
    return this.#affordable(ahead, needed, requests);
  }

  /**
   * A miss that carries a streak on is a scan. Reading as much again as the streak has so far takes
   * few requests for a long scan, and adds nothing to a query that jumps about.
   *
   * A scan of member names looks ahead and comes back. So a miss within that distance ahead of a
   * long streak carries it on too, and pages that are held already do not end it.
   */
  #forScan(miss: Span): Span[] {
    const streaks = this.#streaks;
    const reach = ({ from, to }: Span): number =>
      Math.min(to - from, Math.floor(MAX_SCAN_BYTES / this.#pages.pageBytes));
    const gap = (streak: Span): number => reach(streak) < SURE_SCAN_PAGES ? 0 : reach(streak);
    const at = streaks.findIndex((streak) =>
      miss.to >= streak.from && miss.from <= streak.to + gap(streak)
    );
    const [streak] = at < 0 ? [] : streaks.splice(at, 1);
    let { from, to } = miss;
    if (streak && to > streak.to) {
      from = Math.min(from, streak.to);
      to = Math.min(to + reach(streak), this.#pages.count);
    } else if (streak && from < streak.from) from = Math.max(from - reach(streak), 0);
    streaks.unshift(mergeSpans([{ from, to }, streak ?? miss])[0]);
    streaks.splice(MAX_STREAKS);
    return filterSpan({ from, to }, (page) => !holds(miss, page) && this.#lacks(page));
  }

  /** The blocks that the index says a search will come to next. */
  #forSearch(
    missing: MissingBytes,
    search: Search,
    needed: readonly Span[],
    requests: number,
  ): Span[] {
    const pages = this.#pages;
    if (this.#forecast?.search !== search) {
      this.#forecast = new Forecast(search, pages.container, pages);
      this.unreached = [];
    }
    const position = pages.pageAt(missing.start);
    this.unreached = this.unreached.filter(({ to }) => to > position);

    const isScarce = requests !== Infinity;
    const windowBytes = isScarce ? MAX_SEARCH_BYTES : this.#windowBytes;
    this.#windowBytes = Math.min(GROWTH * this.#windowBytes, MAX_SEARCH_BYTES);
    const most = windowBytes / pages.pageBytes - pagesIn(this.unreached);
    if (most <= 0) return [];
    const foreseen = new Set<number>();
    this.#forecast.visit(missing.start, (start, end) => {
      const { from, to } = pages.spanOf(start, end);
      for (let page = from; page < to; page++) {
        if (page >= position || this.#lacks(page)) foreseen.add(page);
      }
      return foreseen.size < most;
    });

    const spans = mergeSpans([...foreseen].map((page) => ({ from: page, to: page + 1 })));
    this.unreached.push(...spans);
    const isWanted = (page: number): boolean =>
      this.#lacks(page) && !needed.some((span) => holds(span, page));
    return this.#closeGaps(spans.flatMap((span) => filterSpan(span, isWanted)), requests);
  }

  /** Joins spans, the nearest first, until one round trip and half the requests will do for them. */
  #closeGaps(spans: Span[], requests: number): Span[] {
    const pages = this.#pages;
    if (pages.isSplit) return spans;
    const enough = Math.min(MAX_OPEN_READS - 1, requests / 2);
    const widest = (requests === Infinity ? GAP_BYTES : SCARCE_GAP_BYTES) / pages.pageBytes;
    for (let gap = 1; gap <= widest && pages.cost(spans) > enough; gap++) {
      const fewer = mergeSpans(spans, gap);
      if (pagesIn(fewer) * pages.pageBytes > MAX_BYTES_WITH_GAPS) break;
      spans = fewer;
    }
    return spans;
  }

  /** As many of the first spans as the requests pay for. */
  #affordable(ahead: Span[], needed: readonly Span[], requests: number): Span[] {
    if (requests === Infinity) return ahead;
    const pages = this.#pages;
    const units = ahead.flatMap((span) => pages.divide(span));
    const most = pages.cost(needed) + requests;
    while (units.length > 0 && pages.cost([...needed, ...units]) > most) units.pop();
    return units;
  }

  #lacks(page: number): boolean {
    return page >= 0 && page < this.#pages.count && !this.#pages.has(page);
  }
}
