import { withRoom } from "../bytes.ts";
import { malformed } from "../faults.ts";
import { pooledBytes } from "../pool.ts";
import type { ValueSlot } from "../slot.ts";
import { type Cursor, type KeySieve, MAX_KEY_BYTES, PAST_EVERY_BYTE } from "../store.ts";
import type { Task } from "../task.ts";
import { BucketReader, KEY_LENGTH, KEY_ORDER } from "./bucket.ts";
import { find, NO_BUCKET, rankAfter, STOPPED } from "./finder.ts";
import { Frame, frameOf } from "./frame.ts";
import { SEPARATOR_ORDER } from "./node.ts";
import type { NodeRef } from "./node_ref.ts";
import { Sifter } from "./sifter.ts";
import { BUMP_ACTION, endsEntry, KEY_ACTION } from "./steps.ts";
import { MAX_TAIL } from "./tokens.ts";
import type { Trie } from "./trie.ts";
import { StoredValue } from "./values.ts";

/** As a goal: the first entry below the child that a move has chosen. */
const LEFTMOST = 0;

/**
 * Walks a dense trie: down through nodes by their counts or separators, then along a bucket. A seek
 * by key takes the store's routes, as a lookup does, and reads the nodes above its bucket only if a
 * later move leaves it.
 */
export class DenseCursor implements Cursor {
  key: Uint8Array = pooledBytes(64);
  length: number = 0;
  shared: number = 0;
  /** How many entries of its bucket have not ended, the current one included. */
  left: number = 0;
  /** After a move, this stands on the first step after the key. */
  readonly bucket: BucketReader;
  readonly #trie: Trie;
  readonly #ref: NodeRef;
  #root: Frame | undefined;
  /** The lowest node read on the way to the key. Once `#isTraced`, that is the bucket's parent. */
  #top: Frame | undefined;
  #isTraced: boolean = false;
  /** The length of the prefix and label of the bucket's parent. */
  #base: number = 0;
  /** The index after the current bucket's last entry. */
  #end: number = 0;
  /** The index that a descent aims at. If bytes are missing, the repeated call goes on with it. */
  #goal: number = LEFTMOST;
  #isDescending: boolean = false;
  /** Where in the file the current bucket starts; -1 once the cursor is sent elsewhere. */
  #start: number = -1;
  #value: StoredValue | undefined;
  #hasValue: boolean = false;

  constructor(trie: Trie, ref: NodeRef) {
    this.#trie = trie;
    this.#ref = ref;
    this.bucket = new BucketReader(trie.phrases);
  }

  /** The number of keys below the current one. */
  get index(): number {
    return this.#end - this.left;
  }

  seek(target: Uint8Array, length: number): boolean {
    const { bucket } = this;
    if (this.#trie.size === 0) return false;
    const outcome = this.#find(target, length);
    if (outcome < STOPPED) return this.seekIndex(rankAfter(outcome, this.#ref, bucket, length));
    this.#copyKey(target, this.#base, this.length = bucket.matched);
    if (!this.#settle(bucket.matched < length)) return this.seekIndex(this.#end);
    this.shared = 0;
    return true;
  }

  seekBelow(target: Uint8Array | undefined, length: number): boolean {
    const { bucket } = this;
    const ref = this.#ref;
    if (!target || this.#trie.size === 0) return this.seekIndex(this.#trie.size - 1);
    const outcome = this.#find(target, length);
    const index = rankAfter(outcome, ref, bucket, length) - 1;
    if (outcome === NO_BUCKET || index < ref.first) return this.seekIndex(index);
    this.length = this.#base;
    if (ref.matched > this.#base || ref.gap > 0) {
      this.key[this.length++] = target[this.#base] - ref.gap;
    }
    bucket.open(ref.window(), ref.start, ref.end, this.length, ref.count);
    return this.#passEntries(index - ref.first);
  }

  seekIndex(index: number): boolean {
    if (index < 0 || index >= this.#trie.size) return false;
    this.#goal = index;
    this.shared = 0;
    this.#start = -1;
    this.#isDescending = true;
    const frame = this.#top = frameOf(this.#top, index);
    if (frame) frame.child = frame.node.childAt(index);
    else {
      this.#ref.toRoot();
      this.#top = this.#enterNode(this.#root ??= new Frame(), 0);
    }
    this.#descend();
    return this.#passEntries(index - this.#ref.first);
  }

  next(): boolean {
    if (this.#isDescending) return this.#descend() && this.#readKey();
    return this.left > 1 ? this.#nextInBucket() : this.nextBucket();
  }

  /** Moves to the first entry of the next bucket, whatever has been read of this one. */
  nextBucket(): boolean {
    const top = this.#trace();
    return this.#enterChild(top, top.child + 1);
  }

  previous(): boolean {
    const index = this.#isDescending ? this.#goal : this.index - 1;
    if (!this.seekIndex(index)) return false;
    // False counts in a damaged file can put the next index in no node at all.
    this.shared = frameOf(this.#top, index + 1)?.depth ?? 0;
    return true;
  }

  skip(depth: number, byte: number): boolean {
    if (!(this.#isDescending ? this.next() : this.#advance(depth, byte))) return false;
    // The bucket that the byte falls in may start below it.
    while (this.shared === depth && this.key[depth] < byte) {
      if (!this.#advance(depth, byte)) return false;
    }
    return true;
  }

  sift(sieve: KeySieve): Task<boolean> {
    if (this.#trie.size === 0) return () => false;
    const sifter = new Sifter(sieve, this.#ref, this.bucket, this.#trie.maxNodes);
    return () => {
      const state = sifter.advance();
      if (state !== true) return state;
      this.key = sifter.key;
      this.length = sieve.depth;
      this.#end = this.#ref.first + this.#ref.count;
      this.left = this.bucket.countLeft();
      this.#hasValue = false;
      return true;
    };
  }

  value(): ValueSlot {
    return this.#trie.values.toSlot(this.storedValue());
  }

  valueBytes(): number {
    return this.#trie.values.lengthOf(this.storedValue());
  }

  storedValue(): StoredValue {
    const value = this.#value ??= new StoredValue();
    if (!this.#hasValue) value.read(this.bucket);
    // A search counts entries only between phrases, so it would find what follows in this one.
    if (this.left === 1 && !this.bucket.isOnLastStep) {
      this.bucket.fault("goes on after its last entry");
    }
    this.#hasValue = true;
    return value;
  }

  /** Looks a key up, and takes the bucket that it falls in, if any, for the current one. */
  #find(target: Uint8Array, length: number): number {
    const ref = this.#ref;
    const outcome = find(this.#trie, ref, target, length, this.bucket);
    if (outcome === NO_BUCKET) return outcome;
    this.#top = frameOf(this.#top, ref.first);
    this.#copyKey(target, 0, this.#base = ref.depth);
    this.#isTraced = false;
    this.#start = -1;
    this.#enterBucket();
    return outcome;
  }

  /** Copies part of a target into the key, which is left with room for one more byte. */
  #copyKey(target: Uint8Array, from: number, to: number): void {
    const key = this.key = withRoom(this.key, to + 1);
    for (let i = from; i < to; i++) key[i] = target[i];
  }

  /** The bucket's parent. After a seek by key, it first reads the nodes on the way there. */
  #trace(): Frame {
    if (this.#isTraced) return this.#top!;
    const ref = this.#ref;
    if (!this.#top) ref.toRoot();
    let frame = this.#top ??= (this.#root ??= new Frame()).fill(ref, 0);
    for (;; frame = this.#top = frame.below.fill(ref, frame.childDepth)) {
      frame.child = frame.depth < this.length ? frame.node.childFor(this.key[frame.depth]) : 0;
      frame.node.locate(frame.child, ref);
      if (!ref.isNode) break;
    }
    if (ref.start !== this.#start) {
      malformed("bucket", this.#start, "has a key that belongs in another");
    }
    this.#isTraced = true;
    return frame;
  }

  /** Does a skip, or as much of it as ends at the start of another bucket. */
  #advance(depth: number, byte: number): boolean {
    if (depth === this.length && byte === 0) return this.next();
    // Within the bucket's part of the key, no node has to be asked first.
    if (depth > this.#base && this.#skipInBucket(depth, byte)) return true;
    let frame: Frame | undefined = this.#trace();
    while (frame && frame.depth > depth) frame = frame.parent;
    if (!frame) return false;
    const { node } = frame;
    let child = frame.depth === depth ? node.childFor(byte) : frame.child;
    if (child <= frame.child) {
      if (depth === this.#base && this.#skipInBucket(depth, byte)) return true;
      child = frame.child + 1;
    } else if (node.separator(child) < byte) {
      // Only a bucket can hold keys beyond those that start with its separator.
      node.locate(child, this.#ref);
      if (this.#ref.isNode || byte === PAST_EVERY_BYTE) child++;
    }
    return this.#enterChild(frame, child);
  }

  /** Moves to the first entry of a child, or if there is no such child, of the next subtree. */
  #enterChild(frame: Frame, child: number): boolean {
    for (; child > frame.node.last; child = frame.child + 1) {
      if (!frame.parent) return false;
      frame = frame.parent;
    }
    if (frame.depth < this.length && frame.node.separator(child) <= this.key[frame.depth]) {
      frame.node.fault(SEPARATOR_ORDER);
    }
    frame.child = child;
    this.#top = frame;
    this.#goal = LEFTMOST;
    this.shared = frame.depth;
    return this.#descend() && this.#readKey();
  }

  /**
   * Opens the goal's bucket, below the top frame's child. Each node passed is kept, for a repeat.
   */
  #descend(): true {
    const ref = this.#ref;
    this.#isDescending = true;
    let frame = this.#top!;
    for (;; frame = this.#top = this.#enterNode(frame.below, frame.childDepth)) {
      frame.node.locate(frame.child, ref);
      if (frame.child > 0) this.key[frame.depth] = frame.node.separator(frame.child);
      if (!ref.isNode) break;
    }
    this.bucket.open(ref.window(), ref.start, ref.end, frame.childDepth, ref.count);
    this.length = frame.childDepth;
    this.#base = frame.depth;
    this.#isTraced = true;
    this.#enterBucket();
    return true;
  }

  /** Reads the node at the reference into a frame, and adds its label to the key. */
  #enterNode(frame: Frame, prefixLength: number): Frame {
    const { node } = frame.fill(this.#ref, prefixLength);
    frame.child = node.childAt(this.#goal);
    frame.writeLabel(this.key = withRoom(this.key, frame.depth + 1));
    return frame;
  }

  #enterBucket(): void {
    const { first, count } = this.#ref;
    this.#isDescending = false;
    this.#start = this.#ref.checkBucket(this.#start);
    this.#end = first + count;
    this.left = count;
  }

  #nextInBucket(): true {
    if (!endsEntry(this.bucket.action)) this.storedValue();
    const shared = this.bucket.place;
    const replaced = shared < this.length ? this.key[shared] : -1;
    this.#passEnd();
    if (this.length === shared || this.key[shared] <= replaced) this.bucket.fault(KEY_ORDER);
    return true;
  }

  /** From the start of a bucket, moves to the entry that has so many before it there. */
  #passEntries(count: number): true {
    if (count === 0) return this.#readKey();
    this.key = this.bucket.passEntries(count, this.key, this.#base);
    this.left -= count - 1;
    return this.#passEnd();
  }

  /** Moves past the step that ends an entry, and reads the next entry's key. */
  #passEnd(): true {
    const { bucket } = this;
    this.length = this.shared = bucket.place;
    if (this.length < this.#base) bucket.fault(KEY_LENGTH);
    if (bucket.action === BUMP_ACTION) this.key[this.length++]++;
    bucket.pass();
    this.left--;
    return this.#readKey();
  }

  /** Reads the rest of the current entry's key. */
  #readKey(): true {
    do {
      if (this.length === this.key.length) this.key = withRoom(this.key, this.length + 1);
      this.length = this.bucket.read(KEY_ACTION, this.key, this.length, this.key.length);
      if (this.length > Math.min(this.#base + MAX_TAIL, MAX_KEY_BYTES)) {
        this.bucket.fault(KEY_LENGTH);
      }
    } while (this.length === this.key.length);
    this.#hasValue = false;
    return true;
  }

  /** Does a skip within the bucket, if it ends there. If not, the key stays as it is. */
  #skipInBucket(depth: number, byte: number): boolean {
    const { bucket, key, length } = this;
    if (!bucket.skipTo(depth, byte, depth < length ? byte - key[depth] : undefined)) return false;
    if (bucket.isOnLastEnd) return false;
    // A bump that the skip has stopped on leaves the very byte that was asked for.
    if (bucket.action === BUMP_ACTION && bucket.place === depth) key[depth] = byte - 1;
    this.length = this.shared = depth;
    return this.#settle(true);
  }

  /**
   * After the bucket has stopped a search, reads the key that it is in; or if it is on an end and
   * `isEndPassed`, the key after that. Returns whether the bucket has such a key.
   */
  #settle(isEndPassed: boolean): boolean {
    const passesEnd = isEndPassed && endsEntry(this.bucket.action);
    const left = this.bucket.countLeft();
    if (left <= (passesEnd ? 1 : 0)) return false;
    this.left = left;
    return passesEnd ? this.#passEnd() : this.#readKey();
  }
}
