import { BucketReader } from "./bucket.ts";
import { Node } from "./node.ts";
import type { Phrases } from "./phrases.ts";
import type { Place } from "./place.ts";
import { Routes } from "./routes.ts";
import { endsEntry } from "./steps.ts";

const IN_BUCKET = -1;

/** Point lookups in a dense trie that has keys. */
export class Finder {
  /** After a key is found, this stands on the first step after it. */
  readonly bucket: BucketReader;
  readonly #place: Place;
  readonly #routes: Routes;
  readonly #node: Node = new Node();
  /** The rank of the key last looked for, unless the search for it stopped `IN_BUCKET`. */
  #rank: number = 0;

  constructor(place: Place, phrases: Phrases) {
    this.bucket = new BucketReader(phrases);
    this.#place = place;
    this.#routes = new Routes(place, this.#node);
  }

  find(key: Uint8Array, length: number): boolean {
    const place = this.#place;
    this.#routes.follow(key, length);
    if (place.isNode && place.gap === 0) this.#descend(key, length);
    const { matched, gap } = place;
    if (place.isNode) return this.#missAt(place.first + (gap > 0 ? place.count : 0));

    const { bucket } = this;
    bucket.open(place.window(), place.start, place.end, matched + (-gap >>> 31), place.count);
    if (!bucket.search(key, length, matched, matched < length ? key[matched] : 0, gap)) {
      return this.#missAt(place.first + place.count);
    }
    this.#rank = IN_BUCKET;
    return bucket.matched === length && !bucket.isOnKeyByte;
  }

  /** How many keys are below the one last looked for, given whether it was found. */
  rank(found: boolean): number {
    if (this.#rank !== IN_BUCKET) return this.#rank;
    const isPassed = !found && endsEntry(this.bucket.action);
    return this.#place.first + this.#place.count - this.bucket.countLeft() + (isPassed ? 1 : 0);
  }

  /** Goes on where the routes end, through the nodes in the file. */
  #descend(key: Uint8Array, length: number): void {
    const place = this.#place;
    const node = this.#node;
    let { matched, gap } = place;
    down: while (place.isNode && gap === 0) {
      const { window, labelAt, labelLength } = node.read(place);
      for (let i = 0; i < labelLength; i++, matched++) {
        gap = (matched < length ? key[matched] : -1) - window.bytes[labelAt + i];
        if (gap !== 0) break down;
      }
      const child = matched < length ? node.childFor(key[matched]) : 0;
      node.locate(child, place);
      if (child === 0) continue;
      gap = key[matched] - node.separator(child);
      if (gap === 0) matched++;
    }
    place.matched = matched;
    place.gap = gap;
  }

  #missAt(rank: number): false {
    this.#rank = rank;
    return false;
  }
}
