import { TriePackError } from "../../bitstream/error.ts";
import { Best } from "./best.ts";
import { compareItems, type Item } from "./entry.ts";

const BYTES_PER_CHARACTER = 2;

/** The texts of the items that were asked for take too much memory. Fewer of them may not. */
export class TooMuchText extends TriePackError {
  constructor(maxHeld: number) {
    super("LIMIT", `Cannot rank the suggestions: their texts would hold over ${maxHeld} bytes`);
  }
}

/** Keeps the best `limit` items that it is offered, as long as their texts fit in `maxHeld` bytes. */
export class BestItems {
  readonly #best: Best<Item>;
  readonly #maxHeld: number;
  #held: number = 0;

  constructor(limit: number, maxHeld: number) {
    this.#best = new Best(limit, compareItems);
    this.#maxHeld = maxHeld;
  }

  /** Once this is so, no item gets in, and `finish` throws. */
  get isOverfull(): boolean {
    return this.#held > this.#maxHeld;
  }

  /** Whether the item at an index is worth reading. */
  needs(index: number): boolean {
    return !this.isOverfull && !this.#best.hasAdmitted(index);
  }

  /** Whether an item of this weight could get in. */
  mayTake(weight: number): boolean {
    return weight >= (this.#best.last?.weight ?? weight);
  }

  offer(item: Item): void {
    const displaced = this.#best.last?.text.length ?? 0;
    if (!this.isOverfull && this.#best.offer(item.index, item)) {
      this.#held += (item.text.length - displaced) * BYTES_PER_CHARACTER;
    }
  }

  /** The items in order. Nothing may be offered afterwards. */
  finish(): Item[] {
    if (this.isOverfull) throw new TooMuchText(this.#maxHeld);
    return this.#best.finish();
  }
}
