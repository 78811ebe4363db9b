import { type Coroutine, together, wait } from "../../core/internal.ts";
import type { Match } from "../handle.ts";
import type { Suggestion } from "../types.ts";
import { TooMuchText } from "./best_items.ts";
import { type Item, parseData } from "./entry.ts";
import type { SuggestionFile } from "./file.ts";
import type { Select } from "./selection.ts";

/** A large limit is met in growing rounds, so that a caller who stops early has held few texts. */
const FIRST_ROUND_ITEMS = 128;
const GROWTH = 4;
/** Data is read for so many items at once, to share a round trip; for more if it proves short. */
const FIRST_BATCH_ITEMS = 16;
const BATCH_ITEMS = 64;
/** A batch ends early once its data has this many characters. */
const BATCH_CHARACTERS = 1 << 20;

export interface Wanted {
  readonly limit: number;
  readonly filter?: (item: Suggestion) => boolean;
  readonly highlight?: (text: string, distance: number) => Match["matches"];
}

/**
 * The results of a query, which are taken a tier at a time. A tier is searched only if those before
 * it ran out, and so have all been seen. Its set may therefore have their items too: whatever is new
 * in it belongs to it.
 */
export class Results {
  /** The matches so far, but for those that a caller has removed. */
  readonly matches: Match[] = [];
  /** How many more are wanted. */
  room: number;
  readonly #file: SuggestionFile;
  readonly #wanted: Wanted;
  /** The items that have been taken, or that the filter has refused. */
  readonly #seen: Set<number> = new Set();
  /** The data entries that have been found to be valid JSON. */
  readonly #checked: Set<number> = new Set();
  #batchItems: number = FIRST_BATCH_ITEMS;

  constructor(file: SuggestionFile, wanted: Wanted) {
    this.#file = file;
    this.#wanted = wanted;
    this.room = wanted.limit;
  }

  /** How many of a tier's best items to ask for first. */
  get firstCount(): number {
    const { room } = this;
    return this.#seen.size + (room === Infinity ? room : Math.min(room, FIRST_ROUND_ITEMS));
  }

  get seenCount(): number {
    return this.#seen.size;
  }

  isNew({ index }: Item): boolean {
    return !this.#seen.has(index);
  }

  /**
   * Takes the items of a tier, the best first, until there is no room or no item. A round whose
   * texts are too long to hold is tried again with fewer items.
   */
  *addTier(select: Select, distance: number): Coroutine<void> {
    for (let count = this.firstCount; this.room > 0;) {
      let best: Item[];
      try {
        best = yield* select(count);
      } catch (error) {
        const fewer = Math.floor(
          (Math.min(count, this.#file.itemCount) - this.#seen.size) / GROWTH,
        );
        if (!(error instanceof TooMuchText) || fewer < 1) throw error;
        count = this.#seen.size + fewer;
        continue;
      }
      const items = best.filter((item) => this.isNew(item));
      for (let at = 0; at < items.length && this.room > 0;) {
        const size = this.#wanted.filter ? this.#batchItems : Math.min(this.#batchItems, this.room);
        const batch = items.slice(at, at + size);
        const isPlain = !this.#wanted.highlight &&
          batch.every(({ data }) => typeof data !== "number");
        if (isPlain) {
          for (const item of batch) this.#add(item, this.#file.jsonOf(item.data), distance);
          at += batch.length;
        } else at += yield* this.#addInSteps(batch, distance);
      }
      if (best.length < count) return;
      count *= GROWTH;
    }
  }

  /** Takes a step for each item, and returns how many of the batch it has come to: at least one. */
  *#addInSteps(batch: readonly Item[], distance: number): Coroutine<number> {
    const file = this.#file;
    let characters = 0;
    const texts = yield* wait(together(batch.map(({ data }, i) => () => {
      if (i > 0 && characters > BATCH_CHARACTERS) return null;
      const json = file.jsonOf(data);
      characters += json?.length ?? 0;
      return json;
    })));
    const skipped = texts.indexOf(null);
    this.#batchItems = skipped < 0 ? BATCH_ITEMS : skipped;
    for (const [i, json] of texts.entries()) {
      if (json === null || this.room === 0) return i;
      yield* wait(() => this.#add(batch[i], json, distance));
    }
    return batch.length;
  }

  #add(
    { index, text, weight, data: stored }: Item,
    json: string | undefined,
    distance: number,
  ): void {
    const { filter, highlight } = this.#wanted;
    // Parsing also proves that `json` is valid, for the callers that pass it on as text.
    const isChecked = typeof stored === "number" && this.#checked.has(stored);
    const parsed = json === undefined || isChecked && !filter ? undefined : parseData(json, index);
    if (typeof stored === "number") this.#checked.add(stored);
    this.#seen.add(index);
    if (filter && !isKept(filter({ text, weight, data: parsed, distance }))) return;
    this.matches.push({
      text,
      weight,
      parsed,
      json,
      distance,
      matches: highlight?.(text, distance),
    });
    this.room--;
  }
}

/** A promise is truthy, so an `async` filter would keep every item without a word. */
function isKept(verdict: unknown): boolean {
  if (verdict instanceof Promise) {
    throw new TypeError("Cannot use filter: it returned a promise, expected true or false at once");
  }
  return Boolean(verdict);
}
