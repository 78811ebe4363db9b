import { lastAtOrBelow } from "../binary_search.ts";
import type { Range } from "./orders.ts";

/**
 * Some positions of an order, as one list. A position's place is how many of them come before it,
 * so an offset into a query's rows is a place.
 */
export class Ranges {
  readonly size: number = 0;
  readonly #starts: number[] = [];
  /** The place of each range's start, and then the size. */
  readonly #places: number[] = [0];

  /** The ranges may be in any order, and may repeat or be empty. */
  constructor(ranges: Range[]) {
    if (ranges.length > 1) ranges.sort((a, b) => a.start - b.start);
    let reached = 0;
    for (const { start, end } of ranges) {
      const from = Math.max(start, reached);
      if (from >= end) continue;
      this.#starts.push(from);
      this.#places.push(this.size += end - from);
      reached = end;
    }
  }

  positionAt(place: number): number {
    const range = lastAtOrBelow(this.#places, place);
    return this.#starts[range] + place - this.#places[range];
  }

  /** The places of the range that holds this place. Their positions follow one another. */
  around(place: number): Range {
    const range = lastAtOrBelow(this.#places, place);
    return { start: this.#places[range], end: this.#places[range + 1] };
  }

  /** How many of the positions are below this one. */
  placeOf(position: number): number {
    const range = lastAtOrBelow(this.#starts, position);
    if (range < 0) return 0;
    return Math.min(this.#places[range] + position - this.#starts[range], this.#places[range + 1]);
  }
}
