import { BucketReader } from "./bucket.ts";
import { Node } from "./node.ts";
import type { Phrases } from "./phrases.ts";
import type { NodeRef } from "./node_ref.ts";
import { Routes } from "./routes.ts";
import { endsEntry } from "./steps.ts";

const IN_BUCKET = -1;

/** Point lookups in a dense trie that has keys. */
export class Finder {
  /** After a key is found, this stands on the first step after it. */
  readonly bucket: BucketReader;
  readonly #ref: NodeRef;
  readonly #routes: Routes;
  readonly #node: Node = new Node();
  /** The rank of the key last looked for, unless the search for it stopped `IN_BUCKET`. */
  #rank: number = 0;

  constructor(ref: NodeRef, phrases: Phrases) {
    this.bucket = new BucketReader(phrases);
    this.#ref = ref;
    this.#routes = new Routes(ref, this.#node);
  }

  find(key: Uint8Array, length: number): boolean {
    const ref = this.#ref;
    this.#routes.follow(key, length);
    if (ref.isNode && ref.gap === 0) this.#descend(key, length);
    const { matched, gap } = ref;
    if (ref.isNode) return this.#missAt(ref.first + (gap > 0 ? ref.count : 0));

    const { bucket } = this;
    bucket.open(ref.window(), ref.start, ref.end, matched + (-gap >>> 31), ref.count);
    if (!bucket.search(key, length, matched, matched < length ? key[matched] : 0, gap)) {
      return this.#missAt(ref.first + ref.count);
    }
    this.#rank = IN_BUCKET;
    return bucket.matched === length && !bucket.isOnKeyByte;
  }

  /** How many keys are below the one last looked for, given whether it was found. */
  rank(found: boolean): number {
    if (this.#rank !== IN_BUCKET) return this.#rank;
    const isPassed = !found && endsEntry(this.bucket.action);
    return this.#ref.first + this.#ref.count - this.bucket.countLeft() + (isPassed ? 1 : 0);
  }

  /** Goes on where the routes end, through the nodes in the file. */
  #descend(key: Uint8Array, length: number): void {
    const ref = this.#ref;
    const node = this.#node;
    let { matched, gap } = ref;
    down: while (ref.isNode && gap === 0) {
      const { window, labelAt, labelLength } = node.read(ref);
      for (let i = 0; i < labelLength; i++, matched++) {
        gap = (matched < length ? key[matched] : -1) - window.bytes[labelAt + i];
        if (gap !== 0) break down;
      }
      const child = matched < length ? node.childFor(key[matched]) : 0;
      node.locate(child, ref);
      if (child === 0) continue;
      gap = key[matched] - node.separator(child);
      if (gap === 0) matched++;
    }
    ref.matched = matched;
    ref.gap = gap;
  }

  #missAt(rank: number): false {
    this.#rank = rank;
    return false;
  }
}
