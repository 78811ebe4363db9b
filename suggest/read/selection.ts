// Chooses the best items among entries that match equally well.

import {
  type Coroutine,
  type DenseCursor,
  together,
  type ValueSlot,
  wait,
} from "../../core/internal.ts";
import { badEntry } from "../faults.ts";
import { Best } from "./best.ts";
import { BestItems } from "./best_items.ts";
import {
  isLaterWord,
  isLink,
  type Item,
  type Link,
  readItem,
  readLink,
  readWeight,
} from "./entry.ts";
import type { SuggestionFile } from "./file.ts";
import { readSpans, type Span } from "./spans.ts";

/** Gives the best `count` items of some set, in order. If it gives fewer, those are all. */
export type Select = (count: number) => Coroutine<Item[]>;

/**
 * An item's entry has its weight and text, so items are compared as they are. A link has its item's
 * rank instead, so links are compared by that, and only the best of them are followed.
 */
class Selection {
  /** The best ranks of items that are known to match. */
  readonly ranks: Best<number>;
  readonly #items: BestItems;
  readonly #links: Link[] = [];
  readonly #file: SuggestionFile;

  constructor(file: SuggestionFile, limit: number) {
    this.#file = file;
    this.ranks = new Best(limit, compareRanks);
    this.#items = new BestItems(limit, file.maxHeld);
  }

  /** Reads the spans, and gives the best items in order. With `isWhole`, later words end a span. */
  *select(spans: readonly Span[], isWhole: boolean): Coroutine<Item[]> {
    yield* wait(readSpans(this.#file.cursor, spans, (cursor, value) => {
      if (!isLink(value)) this.#offerItem(cursor, value);
      else if (isWhole && isLaterWord(value)) return false;
      else this.#offerLink(readLink(value, cursor.index));
      return !this.#items.isOverfull;
    }));
    const worst = this.ranks.last ?? Infinity;
    // The link of another form of a text often lies beside its item, which has then been read.
    const links = this.#links.filter(({ rank, target }) =>
      rank <= worst && this.#items.needs(target)
    );
    if (links.length === 0) return this.#items.finish();
    return yield* this.selectAt(links.map(({ target }) => target));
  }

  /** Reads the items at some indexes too, and gives the best in order. */
  *selectAt(indexes: readonly number[]): Coroutine<Item[]> {
    yield* wait(together(indexes.map((index) => () => this.#follow(index))));
    return this.#items.finish();
  }

  #follow(target: number): void {
    if (!this.#items.needs(target)) return;
    const { cursor, firstTerm } = this.#file;
    if (target < firstTerm || !cursor.seekIndex(target)) {
      badEntry(target, "is linked to, but is no item");
    }
    this.#offerItem(cursor, cursor.value());
  }

  #offerItem(cursor: DenseCursor, value: ValueSlot): void {
    const weight = readWeight(value, cursor.index);
    if (this.#items.mayTake(weight)) this.#items.offer(readItem(cursor, value, weight));
  }

  #offerLink(link: Link): void {
    if (link.rank > (this.ranks.last ?? link.rank)) return;
    this.ranks.offer(link.rank, link.rank);
    this.#links.push(link);
  }
}

/** The best items that have any entry in the spans, in order. */
export function* bestIn(
  file: SuggestionFile,
  spans: readonly Span[],
  limit: number,
): Coroutine<Item[]> {
  const selection = new Selection(file, limit);
  return yield* selection.select(yield* file.tree.narrow(spans, limit, selection.ranks), false);
}

/** The best items that have one of some terms as their text or an alias, given a span for each. */
export function bestNamed(
  file: SuggestionFile,
  terms: readonly Span[],
  limit: number,
): Coroutine<Item[]> {
  // A term's entries are in the order of rank, with later words after all others.
  const starts = terms.map(({ from, to }) => ({ from, to: Math.min(to, from + limit) }));
  return new Selection(file, limit).select(starts, true);
}

/** The best of the items at some indexes. */
export function bestAt(
  file: SuggestionFile,
  indexes: readonly number[],
  limit: number,
): Coroutine<Item[]> {
  return new Selection(file, limit).selectAt(indexes);
}

/** The best items that are in any of some sets. */
export function* bestOfAny(
  file: SuggestionFile,
  sets: readonly Select[],
  limit: number,
): Coroutine<Item[]> {
  const best = new BestItems(limit, file.maxHeld);
  for (const select of sets) for (const item of yield* select(limit)) best.offer(item);
  return best.finish();
}

function compareRanks(a: number, b: number): number {
  return a - b;
}
