import { sharedLength, withRoom } from "../bytes.ts";
import type { Cell } from "../cell.ts";
import { corrupt } from "../faults.ts";
import { type Cursor, MAX_KEY_BYTES, PAST_EVERY_BYTE } from "../store.ts";
import { BucketReader } from "./bucket.ts";
import { Node } from "./node.ts";
import type { Place } from "./place.ts";
import type { Phrases } from "./phrases.ts";
import { BUMP, endsEntry, KEY_BYTE } from "./steps.ts";
import { MAX_BUCKET_TOKENS, MAX_TAIL } from "./tokens.ts";
import { StoredValue, type Values } from "./values.ts";

/** A node on the way to the current key. */
class Frame extends Node {
  parent: Frame | undefined;
  /** The length of the key above its children. */
  depth: number = 0;
  child: number = 0;
}

/** What a cursor needs of its store. */
export interface Trie {
  readonly size: number;
  readonly phrases: Phrases;
  readonly values: Values;
  rank(key: Uint8Array, length: number): number;
}

const NONE = -1;

/** Walks a dense trie. Every move out of a bucket is a move to an index, found by the counts. */
export class DenseCursor implements Cursor {
  key: Uint8Array = new Uint8Array(64);
  length: number = 0;
  shared: number = 0;
  readonly #trie: Trie;
  readonly #place: Place;
  readonly #bucket: BucketReader;
  #top: Frame | undefined;
  /** The index after the current bucket's last entry, and how far that is from the current. */
  #end: number = 0;
  #left: number = 0;
  /** Where the cursor was going when bytes were missing. The repeated call goes on to there. */
  #goal: number = NONE;
  #value: StoredValue | undefined;
  #hasValue: boolean = false;

  constructor(trie: Trie, place: Place) {
    this.#trie = trie;
    this.#place = place;
    this.#bucket = new BucketReader(trie.phrases);
  }

  seek(key: Uint8Array, length: number): boolean {
    const index = this.#trie.rank(key, length);
    if (!this.#enterBucket(index)) return false;
    if (index > this.#place.first) {
      // The key lies within this bucket, whose phrases can then be passed unread.
      const matched = sharedLength(this.key, this.length, key, length);
      if (!this.#search(key, length, matched, key[matched])) corrupt("its keys are out of order");
    }
    this.shared = 0;
    return true;
  }

  seekBelow(key: Uint8Array | undefined, length: number): boolean {
    const below = key ? this.#trie.rank(key, length) : this.#trie.size;
    return below > 0 && this.seekIndex(below - 1);
  }

  seekIndex(index: number): boolean {
    if (!this.#enterBucket(index)) return false;
    for (let left = index - this.#place.first; left > 0; left--) this.#nextInBucket();
    return true;
  }

  next(): boolean {
    if (this.#goal !== NONE) return this.#descend();
    return this.#left > 1 ? this.#nextInBucket() : this.#enterBucket(this.#end);
  }

  previous(): boolean {
    const index = this.#goal !== NONE ? this.#goal : this.#end - this.#left - 1;
    return index >= 0 && this.seekIndex(index);
  }

  skip(depth: number, byte: number): boolean {
    if (this.#goal !== NONE) this.#descend();
    else if (!this.#advance(depth, byte)) return false;
    // The bucket that the byte falls in may start below it.
    while (this.shared === depth && this.key[depth] < byte) {
      if (!this.#advance(depth, byte)) return false;
    }
    return true;
  }

  value(): Cell {
    return this.#trie.values.toCell(this.storedValue());
  }

  storedValue(): StoredValue {
    const value = this.#value ??= new StoredValue();
    if (!this.#hasValue) value.read(this.#bucket);
    this.#hasValue = true;
    return value;
  }

  /** Does a skip, or as much of it as ends at the start of another bucket. */
  #advance(depth: number, byte: number): boolean {
    if (depth === this.length && byte === 0) return this.next();
    let frame = this.#top;
    while (frame && frame.depth > depth) frame = frame.parent;
    if (!frame) return false;
    let child = frame.depth === depth ? frame.childFor(byte) : frame.child;
    if (child <= frame.child) {
      if (frame === this.#top && this.#search(this.key, depth + 1, depth, byte)) return true;
      child = frame.child + 1;
    } else if (frame.separator(child) < byte) {
      // Only a bucket can hold keys beyond those that start with its separator.
      frame.locate(child, this.#place);
      if (this.#place.isNode || byte === PAST_EVERY_BYTE) child++;
    }
    return this.#enterBucket(frame.firstOf(child));
  }

  /** Moves to the first entry of the bucket that holds an index. */
  #enterBucket(index: number): boolean {
    if (index >= this.#trie.size) return false;
    let frame = this.#top;
    while (frame && (index < frame.first || index >= frame.first + frame.count)) {
      frame = frame.parent;
    }
    this.#top = frame;
    this.#goal = index;
    this.shared = frame?.depth ?? 0;
    return this.#descend();
  }

  /** The part of a move that may find bytes missing. Each node that it passes is kept. */
  #descend(): true {
    const place = this.#place;
    let frame = this.#top;
    if (!frame) {
      this.length = 0;
      place.toRoot();
      frame = this.#push(undefined);
    }
    for (;; frame = this.#push(frame)) {
      this.#top = frame;
      frame.child = frame.childAt(this.#goal);
      frame.locate(frame.child, place);
      this.length = frame.depth;
      if (frame.child > 0) this.key[this.length++] = frame.separator(frame.child);
      if (!place.isNode) break;
    }
    this.#bucket.open(place.window(), place.start, place.end, this.length, place.count);
    this.#goal = NONE;
    if (place.count > MAX_BUCKET_TOKENS) corrupt(`a bucket claims ${place.count} entries`);
    this.#end = place.first + place.count;
    this.#left = place.count;
    return this.#readKey();
  }

  /** Reads the node that the place points at, and adds its label to the key. */
  #push(parent: Frame | undefined): Frame {
    const frame = new Frame();
    frame.read(this.#place);
    frame.parent = parent;
    frame.depth = this.length + frame.labelLength;
    if (frame.depth > MAX_KEY_BYTES) corrupt("a key is longer than the limit");
    const key = this.key = withRoom(this.key, frame.depth + 1);
    const bytes = frame.window.bytes;
    for (let at = frame.labelAt; this.length < frame.depth;) key[this.length++] = bytes[at++];
    return frame;
  }

  #nextInBucket(): true {
    if (!endsEntry(this.#bucket.action)) this.storedValue();
    const shared = this.#bucket.place;
    const replaced = shared < this.length ? this.key[shared] : -1;
    this.#passEnd();
    if (this.length === shared || this.key[shared] <= replaced) {
      corrupt("its keys are out of order");
    }
    return true;
  }

  /** Moves past the step that ends an entry, and reads the next entry's key. */
  #passEnd(): void {
    const bucket = this.#bucket;
    this.length = this.shared = bucket.place;
    if (this.length < this.#top!.depth) corrupt("an entry cuts back past its bucket's prefix");
    if (bucket.action === BUMP) this.key[this.length++]++;
    bucket.pass();
    this.#left--;
    this.#readKey();
  }

  /** Reads the rest of the current entry's key. */
  #readKey(): true {
    do {
      this.key = withRoom(this.key, this.length + 1);
      this.length = this.#bucket.read(KEY_BYTE, this.key, this.length, this.key.length);
      if (this.length > this.#top!.depth + MAX_TAIL) corrupt("a key is too long for its bucket");
    } while (this.length === this.key.length);
    this.#hasValue = false;
    return true;
  }

  /**
   * Moves within the bucket to the first key at or above a target, if there is one. The current key
   * has the target's first `matched` bytes, and is below its next, `byte`.
   */
  #search(target: Uint8Array, length: number, matched: number, byte: number): boolean {
    const bucket = this.#bucket;
    const gap = matched < this.length ? byte - this.key[matched] : 0;
    if (!bucket.search(target, length, matched, byte, gap)) return false;
    const cutsBack = bucket.matched < length && endsEntry(bucket.action);
    this.#left = bucket.countLeft();
    if (this.#left <= (cutsBack ? 1 : 0)) return false;
    const key = this.key = withRoom(this.key, bucket.matched);
    for (let i = matched; i < bucket.matched; i++) key[i] = i === matched ? byte : target[i];
    this.shared = matched;
    this.length = bucket.matched;
    if (cutsBack) this.#passEnd();
    else this.#readKey();
    return true;
  }
}
