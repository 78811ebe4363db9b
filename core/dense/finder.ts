import { BucketReader } from "./bucket.ts";
import type { NodeRef } from "./node_ref.ts";
import type { Phrases } from "./phrases.ts";
import type { Routes } from "./routes.ts";

/** Point lookups in a dense trie that has keys. */
export class Finder {
  /** After a key is found, this stands on the first step after it. */
  readonly bucket: BucketReader;
  readonly #ref: NodeRef;
  readonly #routes: Routes;
  /** Whether the last search stopped in a bucket, rather than pass all of a bucket or node. */
  #isInBucket: boolean = false;

  constructor(ref: NodeRef, routes: Routes, phrases: Phrases) {
    this.bucket = new BucketReader(phrases);
    this.#ref = ref;
    this.#routes = routes;
  }

  find(key: Uint8Array, length: number): boolean {
    const ref = this.#ref;
    if (!this.#routes.follow(ref, key, length)) return this.#isInBucket = false;
    return (this.#isInBucket = this.bucket.search(ref, key, length)) && this.bucket.isOnTarget;
  }

  /** How many keys are below the one last looked for, which had this length. */
  rank(length: number): number {
    const ref = this.#ref;
    if (ref.isNode) return ref.rank;
    return ref.first + ref.count - (this.#isInBucket ? this.bucket.countAbove(length) : 0);
  }
}
