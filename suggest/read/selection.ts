// Chooses the best items among entries that match equally well.

import {
  type Coroutine,
  type DenseCursor,
  MissingBytes,
  MissingRanges,
  type Task,
  together,
  type ValueSlot,
  wait,
} from "../../core/internal.ts";
import { badEntry } from "../faults.ts";
import { Best } from "./best.ts";
import {
  compareItems,
  isLaterWord,
  isLink,
  type Item,
  type Link,
  readItem,
  readLink,
  readWeight,
} from "./entry.ts";
import type { SuggestionFile } from "./file.ts";
import type { Span } from "./rank_tree.ts";

/** One step of a task reads no more entries than this. */
const STEP_ENTRIES = 256;

/**
 * An item's entry has its weight and text, so items are compared as they are. A link has its item's
 * rank instead, so links are compared by that, and only the best of them are followed.
 */
class Selection {
  /** The best ranks of items that are known to match. */
  readonly ranks: Best<number>;
  readonly #items: Best<Item>;
  readonly #links: Link[] = [];
  readonly #file: SuggestionFile;

  constructor(file: SuggestionFile, limit: number) {
    this.#file = file;
    this.ranks = new Best(limit, compareRanks);
    this.#items = new Best(limit, compareItems);
  }

  /** Reads the spans, and gives the best items in order. With `isWhole`, later words end a span. */
  *select(spans: readonly Span[], isWhole: boolean): Coroutine<Item[]> {
    const scans: Task<void>[] = [];
    for (const { from, to } of spans) {
      for (let start = from; start < to; start += STEP_ENTRIES) {
        scans.push(() => this.#scan(start, Math.min(to, start + STEP_ENTRIES), isWhole));
      }
    }
    yield* wait(together(scans));
    if (this.#links.length > 0) {
      const worst = this.ranks.last ?? Infinity;
      const links = this.#links.filter(({ rank }) => rank <= worst);
      const targets = new Set(links.map(({ target }) => target));
      yield* wait(together(Array.from(targets, (target) => () => this.#follow(target))));
    }
    return this.#items.finish();
  }

  /** If bytes are missing it starts again, which does no harm: an item is only kept once. */
  #scan(from: number, to: number, isWhole: boolean): void {
    const { cursor } = this.#file;
    try {
      for (let index = from; index < to; index++) {
        if (!(index === from ? cursor.seekIndex(from) : cursor.next())) {
          badEntry(index, "is missing");
        }
        const value = cursor.value();
        if (!isLink(value)) this.#offerItem(cursor, value);
        else if (isWhole && isLaterWord(value)) return;
        else this.#offerLink(readLink(value, index));
      }
    } catch (error) {
      throw error instanceof MissingBytes ? withEntry(error, cursor, to - 1) : error;
    }
  }

  #follow(target: number): void {
    const { cursor, firstTerm } = this.#file;
    if (target < firstTerm || !cursor.seekIndex(target)) {
      badEntry(target, "is linked to, but is no item");
    }
    this.#offerItem(cursor, cursor.value());
  }

  #offerItem(cursor: DenseCursor, value: ValueSlot): void {
    const weight = readWeight(value, cursor.index);
    if (weight < (this.#items.last?.weight ?? weight)) return;
    this.#items.offer(cursor.index, readItem(cursor, value, weight));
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

function compareRanks(a: number, b: number): number {
  return a - b;
}

/** Adds what another entry needs to a request, so that a run across two blocks waits only once. */
function withEntry(missing: MissingBytes, cursor: DenseCursor, index: number): MissingBytes {
  try {
    cursor.seekIndex(index);
    return missing;
  } catch (error) {
    if (!(error instanceof MissingBytes)) throw error;
    return error.start === missing.start ? missing : new MissingRanges([missing, error]);
  }
}
