// Finds which few runs of entries hold the best items of any ranges, without reading an entry.
//
// Each node has the best rank among its entries. A node that lies wholly in a range proves that the
// item of that rank matches. Once `limit` such ranks are known, a node with a later rank than all
// of them holds no result. So about `limit` nodes stay on each level, however long the ranges are;
// and since a level is finished before the next is begun, a remote file takes one round trip for
// each.

import { type Coroutine, type DenseStore, together, wait } from "../../core/internal.ts";
import { levelSizes } from "../layout.ts";
import type { Best } from "./best.ts";
import { joinSpans, sizeOf, type Span } from "./spans.ts";

/** A span within one node, none of whose entries has a better rank than this. */
interface Part extends Span {
  readonly rank: number;
}

/** Rules out the ranks after `last`, and is offered each rank that is proven to match. */
type Bar = Pick<Best<number>, "last" | "offer">;

interface Level {
  /** Where it starts in the file, and how many entries each of its nodes covers. */
  readonly offset: number;
  readonly width: number;
}

export class RankTree {
  readonly fanOut: number;
  readonly rankBytes: number;
  /** Where in the file it starts and ends. */
  readonly start: number;
  readonly end: number;
  /** The highest first. */
  readonly levels: readonly Level[];
  readonly #store: DenseStore;
  readonly #first: number;

  /** The tree is over the store's entries from the index `first` on. */
  constructor(store: DenseStore, first: number, fanOut: number, rankBytes: number, start: number) {
    this.#store = store;
    this.#first = first;
    this.fanOut = fanOut;
    this.rankBytes = rankBytes;
    this.start = start;
    const sizes = levelSizes(store.size - first, fanOut).reverse();
    this.levels = sizes.map((size, depth) => {
      const level = { offset: start, width: Math.round(fanOut ** (sizes.length - depth)) };
      start += size * rankBytes;
      return level;
    });
    this.end = start;
  }

  /**
   * The parts of the spans that may hold their `limit` best items. Proven ranks go into `ranks`.
   */
  *narrow(spans: readonly Span[], limit: number, ranks: Best<number>): Coroutine<readonly Span[]> {
    // Most long queries end here.
    if (sizeOf(spans) < limit * this.fanOut) return spans;
    let provable = 0;
    for (const level of this.levels) {
      // With fewer whole nodes than results, a level can rule nothing out.
      if (provable < limit) {
        provable = spans.reduce(
          (sum, { from, to }) => sum + Math.floor((to - from) / level.width),
          0,
        );
        if (provable < limit) continue;
      }
      const parts: Part[] = [];
      yield* wait(together(spans.map((span) => () => this.#divide(span, level, ranks, parts))));
      const worst = ranks.last ?? Infinity;
      // With the best first, the bar rises early, and most of what follows fails it at once.
      spans = parts.filter(({ rank }) => rank <= worst).sort((a, b) => a.rank - b.rank);
    }
    return spans;
  }

  /** The parts of the spans that may hold an item whose rank is at most `worst`. */
  *upTo(spans: readonly Span[], worst: number): Coroutine<readonly Span[]> {
    const bar: Bar = { last: worst, offer: () => false };
    for (const level of this.levels) {
      const parts: Part[] = [];
      yield* wait(together(spans.map((span) => () => this.#divide(span, level, bar, parts))));
      spans = joinSpans(parts);
    }
    return spans;
  }

  /**
   * Cuts a span at the bounds of a level's nodes, and keeps the parts that are not ruled out yet.
   */
  #divide(
    { from, to }: Span,
    { offset, width }: Level,
    ranks: Bar,
    parts: Part[],
  ): void {
    const { rankBytes } = this;
    const node = Math.floor((from - this.#first) / width);
    const endNode = Math.ceil((to - this.#first) / width);
    const bytes = this.#store.bytes(offset + node * rankBytes, offset + endNode * rankBytes);
    for (let start = this.#first + node * width, at = 0; start < to; start += width) {
      let rank = 0;
      for (const end = at + rankBytes; at < end; at++) rank = rank * 256 + bytes[at];
      if (rank > (ranks.last ?? rank)) continue;
      if (start >= from && start + width <= to) ranks.offer(rank, rank);
      parts.push({ from: Math.max(from, start), to: Math.min(to, start + width), rank });
    }
  }
}
