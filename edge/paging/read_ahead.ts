import { type MissingBytes, MissingRanges, type Search } from "../../core/internal.ts";
import { Forecast } from "../forecast/forecast.ts";
import { MAX_OPEN_READS } from "./loader.ts";
import type { Pages } from "./pages.ts";
import { filterSpan, holds, mergeSpans, pagesIn, type Span } from "./spans.ts";

export const MAX_SCAN_BYTES = 512 << 10;
/** A scan reads in up to this many places, as among the blocks, the large values and their table. */
const MAX_STREAKS = 4;
/** A shorter streak may be a few lookups that happen to be neighbours. */
const SURE_SCAN_PAGES = 4;
/** A query that has needed this share of a table's rows, here and there, reads the rest. */
const SHARE_TO_READ_ALL = 1 / 4;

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
  /** How many pages of a table's rows it has needed in batches that did not lie together. */
  #scatteredPages: number = 0;
  #forecast: Forecast | undefined;
  #windowBytes: number;

  constructor(pages: Pages, isLazy: boolean) {
    this.#pages = pages;
    this.#windowBytes = isLazy ? FIRST_LAZY_BYTES : FIRST_SEARCH_BYTES;
  }

  /** What to read along with the pages that are needed, in at most so many more requests. */
  after(missing: MissingBytes, needed: readonly Span[], requests: number): Span[] {
    const pages = this.#pages;
    const { search, start, end } = missing;
    const section = pages.container.info.sections
      .findLast(({ offset }) => offset <= start)!;
    const bounds = pages.spanOf(section.offset, section.offset + section.bytes);
    let ahead: Span[];
    if (missing instanceof MissingRanges) {
      ahead = section.name === "rows" ? this.#forRows(needed, bounds) : [];
    } else if (search) ahead = this.#forSearch(missing, search, needed, requests);
    // The nodes of the index lie in order of size, so a neighbour is no likelier than another.
    else ahead = section.name === "index" ? [] : this.#forScan(pages.spanOf(start, end), bounds);
    return this.#affordable(ahead, needed, requests);
  }

  /**
   * A table misses a batch of rows at once. If they lie together, they may carry a scan on. If batch
   * after batch is scattered, as in the order of an index, the query would go on to fetch the last
   * pages one at a time. So once it has needed a good share of the rows, it reads all that are left.
   */
  #forRows(needed: readonly Span[], rows: Span): Span[] {
    const pages = this.#pages;
    const clusters = mergeSpans(needed, pagesIn(needed));
    if (clusters.length === 1) return this.#forScan(clusters[0], rows);
    const isWorthIt = this.#scatteredPages >= pagesIn([rows]) * SHARE_TO_READ_ALL &&
      pagesIn([rows]) * pages.pageBytes <= Math.min(MAX_SEARCH_BYTES, pages.cacheBytes / 2);
    this.#scatteredPages += pagesIn(needed);
    if (!isWorthIt) return [];
    return mergeSpans(filterSpan(rows, (page) => this.#lacks(page)), GAP_BYTES / pages.pageBytes);
  }

  /**
   * A miss that carries a streak on is a scan. Reading as much again as the streak has so far takes
   * few requests for a long scan, and adds nothing to a query that jumps about. It stays within
   * `bounds`, the pages of its section.
   *
   * A scan of member names looks ahead and comes back. So a miss within that distance ahead of a
   * long streak carries it on too, and pages that are held already do not end it.
   */
  #forScan(missed: Span, bounds: Span): Span[] {
    // Of a split file, whole parts are read, and the next miss comes after them.
    const [miss] = mergeSpans(this.#pages.divide(missed));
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
      to = Math.max(to, Math.min(to + reach(streak), bounds.to));
    } else if (streak && from < streak.from) {
      from = Math.max(from - reach(streak), Math.min(from, bounds.from));
    }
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
