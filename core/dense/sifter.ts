// Finds the keys that a sieve accepts. A cursor's `skip` does the same job, but reads a whole key
// after every skip, and the first key of every subtree. This looks at no byte after the one that is
// refused, and at no child whose separator is.

import { withRoom } from "../bytes.ts";
import * as masks from "../masks.ts";
import { pooledBytes } from "../pool.ts";
import { type KeySieve, MAX_KEY_BYTES, PAST_EVERY_BYTE } from "../store.ts";
import { MORE } from "../task.ts";
import { type BucketReader, KEY_LENGTH } from "./bucket.ts";
import { Frame } from "./frame.ts";
import type { NodeRef } from "./node_ref.ts";
import * as rows from "./steps.ts";
import { MAX_BUCKET_TOKENS, MAX_TAIL } from "./tokens.ts";

// These are bound here for speed: see "Hot loops" in docs/architecture.md.
const { lesser } = masks;
const { actionIn, actionOf, addsToKey, byteOf, cutOf, DROP_ACTION, END_OF_PHRASE, jumpOf } = rows;
const { KEY_ACTION, makeRank, NO_ACTION, NO_GAP, rankOf } = rows;

/** One pass over a trie that has keys. Its reference and reader are left on each accepted key. */
export class Sifter {
  /** The accepted key, whose length is the sieve's `depth`. */
  key: Uint8Array = pooledBytes(64);
  /** The parent of the current bucket, or else the node whose next child is to be looked at. */
  #top: Frame | undefined;
  readonly #sieve: KeySieve;
  readonly #ref: NodeRef;
  readonly #bucket: BucketReader;
  #hasStarted: boolean = false;
  #isOnKey: boolean = false;
  /** The least byte after the parent's label that is past the current bucket. */
  #limit: number = 0;
  // These keep a pass in proportion to the file, even if its references are shared.
  #lastBucket: number = -1;
  #nodesLeft: number;
  #tokensLeft: number = 0;

  constructor(sieve: KeySieve, ref: NodeRef, bucket: BucketReader, maxNodes: number) {
    this.#sieve = sieve;
    this.#ref = ref;
    this.#bucket = bucket;
    this.#nodesLeft = maxNodes;
  }

  /** Goes on to an accepted key or to the end of a bucket, whichever comes first. */
  advance(): boolean | typeof MORE {
    if (!this.#isOnKey && !this.#openBucket()) return false;
    return (this.#isOnKey = this.#siftBucket()) || MORE;
  }

  /** Opens the next bucket that may hold an accepted key, if there is one. */
  #openBucket(): boolean {
    const sieve = this.#sieve;
    const ref = this.#ref;
    if (!this.#hasStarted) {
      ref.toRoot();
      this.#enter(new Frame(), 0);
      this.#hasStarted = true;
    }
    for (let frame; (frame = this.#top);) {
      const { node, depth } = frame;
      const least = depth === sieve.depth ? sieve.byte : 0;
      const child = least > 0 ? Math.max(frame.child + 1, node.childFor(least)) : frame.child + 1;
      if (depth > sieve.depth || least === PAST_EVERY_BYTE || child > node.last) {
        this.#top = frame.parent;
        continue;
      }
      const isRefused = child > 0 &&
        ((this.key[depth] = node.separator(child)) < least || !sieve.take(this.key, depth));
      // A bucket also holds the bytes between its separator and the next.
      this.#limit = child < node.last ? node.separator(child + 1) : PAST_EVERY_BYTE;
      const mayHold = !isRefused || sieve.depth === depth && sieve.byte < this.#limit;
      if (mayHold) node.locate(child, ref);
      if (!mayHold || isRefused && ref.isNode) {
        frame.child = child;
        continue;
      }
      // If the bytes are missing, the repeated call must come to this child again.
      const window = ref.window();
      frame.child = child;
      if (ref.isNode) {
        this.#enter(frame.below, frame.childDepth);
        continue;
      }
      if (child > 0 && !isRefused) sieve.skipTo(depth + 1, sieve.leastAfter(depth + 1));
      this.#bucket.open(window, ref.start, ref.end, frame.childDepth, ref.count);
      this.#lastBucket = ref.checkBucket(this.#lastBucket);
      this.#tokensLeft = MAX_BUCKET_TOKENS;
      return true;
    }
    return false;
  }

  /** Enters the node at the reference, and puts its label through the sieve. */
  #enter(frame: Frame, prefixLength: number): void {
    const sieve = this.#sieve;
    const { depth, node } = this.#top = frame.fill(this.#ref, prefixLength);
    if (--this.#nodesLeft < 0) node.fault("is reached more than once");
    const key = this.key = withRoom(this.key, depth + 1);
    frame.writeLabel(key);
    frame.child = -1;
    for (let at = prefixLength; at < depth; at++) if (!sieve.take(key, at)) return;
    sieve.skipTo(depth, sieve.leastAfter(depth));
  }

  /**
   * Moves to the bucket's next accepted key, if it has one. `wanted` and `gap` are as in
   * finder.ts, but the target is the sieve's, and changes with each byte that it takes.
   *
   * The sieve has taken the key's first `place` bytes. If `isOpen`, those are the whole key so far,
   * and any step is wanted: one that adds no byte shows that the key is complete.
   */
  #siftBucket(): boolean {
    const sieve = this.#sieve;
    const bucket = this.#bucket;
    const base = this.#top!.depth;
    let { key } = this;
    let place = sieve.depth | 0;
    let isOpen = !this.#isOnKey && sieve.byte === 0;
    let gap = !this.#isOnKey && place < bucket.origin ? sieve.byte - key[place] : NO_GAP;
    let wanted = makeRank(bucket.origin - place, isOpen ? NO_ACTION : KEY_ACTION + sieve.byte);
    let { steps } = bucket.phrases;
    let at = bucket.at | 0;

    for (;;) {
      let step = steps[at];
      for (; rankOf(step) < wanted; step = steps[at]) {
        gap = lesser(gap, (wanted - rankOf(step)) | 0);
        at = (at + jumpOf(step)) | 0;
      }
      if (step === END_OF_PHRASE) {
        if (!bucket.passPhrases(wanted, gap)) return false;
        gap = bucket.gap | 0;
        wanted = makeRank(bucket.origin - place, actionIn(wanted));
        steps = bucket.phrases.steps;
        at = bucket.at | 0;
        continue;
      }

      const here = (bucket.origin - cutOf(step)) | 0;
      if (addsToKey(step)) {
        if (here >= key.length) key = this.key = withRoom(key, here + 1);
        if (here >= Math.min(base + MAX_TAIL, MAX_KEY_BYTES)) bucket.fault(KEY_LENGTH);
        key[here] = byteOf(step);
      } else if (isOpen) {
        if (sieve.accepts(place)) {
          bucket.at = at;
          sieve.skipTo(place, 0);
          return true;
        }
        isOpen = false;
        wanted |= KEY_ACTION;
        continue;
      } else {
        // The entry ends, and cuts into what the sieve has taken.
        bucket.at = at;
        if (bucket.isOnLastEnd) return false;
        if (here < base) bucket.fault(KEY_LENGTH);
        if (actionOf(step) === DROP_ACTION) {
          place = here;
          wanted = makeRank(cutOf(step), KEY_ACTION);
          at = (at + 1) | 0;
          continue;
        }
        key[here] = (here === place ? actionIn(wanted) - KEY_ACTION - gap : key[here]) + 1;
      }

      if (--this.#tokensLeft < 0) bucket.fault(`has more than ${MAX_BUCKET_TOKENS} tokens`);
      at = (at + 1) | 0;
      if (sieve.take(key, here)) {
        place = (here + 1) | 0;
        const least = sieve.leastAfter(place);
        isOpen = least === 0;
        wanted = makeRank(bucket.origin - place, isOpen ? NO_ACTION : KEY_ACTION + least);
        gap = NO_GAP;
      } else {
        isOpen = false;
        place = sieve.depth | 0;
        if (place < base || place === base && sieve.byte >= this.#limit) return false;
        wanted = makeRank(bucket.origin - place, KEY_ACTION + sieve.byte);
        gap = (sieve.byte - key[place]) | 0;
      }
    }
  }
}
