import { sharedLength, withRoom } from "../bytes.ts";
import type { ValueSlot } from "../slot.ts";
import { type Cursor, MAX_KEY_BYTES, PAST_EVERY_BYTE } from "../store.ts";
import { BucketReader, KEY_LENGTH, KEY_ORDER } from "./bucket.ts";
import { Node } from "./node.ts";
import type { NodeRef } from "./node_ref.ts";
import type { Phrases } from "./phrases.ts";
import { BUMP, endsEntry, KEY_BYTE } from "./steps.ts";
import { MAX_BUCKET_TOKENS, MAX_TAIL } from "./tokens.ts";
import { StoredValue, type Values } from "./values.ts";

/** A node on the way to the current key. Frames are kept, and filled again for other nodes. */
class Frame {
  readonly node: Node = new Node();
  readonly parent: Frame | undefined;
  below: Frame | undefined;
  /** The length of the key above its children, and which of them the cursor is in. */
  depth: number = 0;
  child: number = 0;

  constructor(parent: Frame | undefined) {
    this.parent = parent;
  }
}

/** What a cursor needs of its store. */
export interface Trie {
  readonly size: number;
  readonly phrases: Phrases;
  readonly values: Values;
  rank(key: Uint8Array, length: number): number;
}

/** As a goal: the first entry below the child that a move has chosen. */
const LEFTMOST = 0;

/** Walks a dense trie: down through nodes by their counts or separators, then along a bucket. */
export class DenseCursor implements Cursor {
  key: Uint8Array = new Uint8Array(64);
  length: number = 0;
  shared: number = 0;
  readonly #trie: Trie;
  readonly #ref: NodeRef;
  readonly #bucket: BucketReader;
  #top: Frame | undefined;
  /** The index after the current bucket's last entry, and how far that is from the current. */
  #end: number = 0;
  #left: number = 0;
  /** The index that a descent aims at. If bytes are missing, the repeated call goes on with it. */
  #goal: number = LEFTMOST;
  #isDescending: boolean = false;
  /** Where in the file the current bucket starts; -1 once the cursor is sent to an index. */
  #start: number = -1;
  #value: StoredValue | undefined;
  #hasValue: boolean = false;

  constructor(trie: Trie, ref: NodeRef) {
    this.#trie = trie;
    this.#ref = ref;
    this.#bucket = new BucketReader(trie.phrases);
  }

  /** The number of keys below the current one. */
  get index(): number {
    return this.#end - this.#left;
  }

  seek(key: Uint8Array, length: number): boolean {
    const index = this.#trie.rank(key, length);
    if (!this.#enterBucket(index)) return false;
    if (index > this.#ref.first) {
      // The key lies within this bucket, whose phrases can then be passed unread.
      const matched = sharedLength(this.key, this.length, key, length);
      if (!this.#search(key, length, matched, key[matched])) this.#bucket.fault(KEY_ORDER);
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
    const passed = index - this.#ref.first;
    if (passed === 0) return true;
    this.key = this.#bucket.passEntries(passed, this.key, this.#top!.depth);
    this.#left -= passed - 1;
    this.#passEnd();
    return true;
  }

  next(): boolean {
    if (this.#isDescending) return this.#descend();
    if (this.#left > 1) return this.#nextInBucket();
    return this.#enterChild(this.#top!, this.#top!.child + 1);
  }

  previous(): boolean {
    const index = this.#isDescending ? this.#goal : this.index - 1;
    if (index < 0) return false;
    this.seekIndex(index);
    this.shared = this.#frameOf(index + 1)!.depth;
    return true;
  }

  skip(depth: number, byte: number): boolean {
    if (this.#isDescending) this.#descend();
    else if (!this.#advance(depth, byte)) return false;
    // The bucket that the byte falls in may start below it.
    while (this.shared === depth && this.key[depth] < byte) {
      if (!this.#advance(depth, byte)) return false;
    }
    return true;
  }

  value(): ValueSlot {
    return this.#trie.values.toSlot(this.storedValue());
  }

  storedValue(): StoredValue {
    const value = this.#value ??= new StoredValue();
    if (!this.#hasValue) value.read(this.#bucket);
    // A search counts entries only between phrases, so it would find what follows in this one.
    if (this.#left === 1 && !this.#bucket.isOnLastStep) {
      this.#bucket.fault("goes on after its last entry");
    }
    this.#hasValue = true;
    return value;
  }

  /** Does a skip, or as much of it as ends at the start of another bucket. */
  #advance(depth: number, byte: number): boolean {
    if (depth === this.length && byte === 0) return this.next();
    let frame = this.#top;
    while (frame && frame.depth > depth) frame = frame.parent;
    if (!frame) return false;
    const { node } = frame;
    let child = frame.depth === depth ? node.childFor(byte) : frame.child;
    if (child <= frame.child) {
      if (frame === this.#top && this.#search(this.key, depth + 1, depth, byte)) return true;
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
      frame.node.fault("has a separator that is not above the key before it");
    }
    frame.child = child;
    this.#top = frame;
    this.#goal = LEFTMOST;
    this.shared = frame.depth;
    return this.#descend();
  }

  /** Moves to the first entry of the bucket that holds an index. */
  #enterBucket(index: number): boolean {
    if (index >= this.#trie.size) return false;
    this.#goal = index;
    this.#start = -1;
    this.#isDescending = true;
    const frame = this.#frameOf(index);
    if (frame) frame.child = frame.node.childAt(index);
    else {
      this.length = 0;
      this.#ref.toRoot();
    }
    this.#top = frame ?? this.#fill(new Frame(undefined));
    return this.#descend();
  }

  /** The lowest frame that holds an index. */
  #frameOf(index: number): Frame | undefined {
    let frame = this.#top;
    while (frame && !frame.node.holds(index)) frame = frame.parent;
    return frame;
  }

  /** Goes down from the top frame's child. Each node passed is kept, should bytes be missing. */
  #descend(): true {
    const ref = this.#ref;
    this.#isDescending = true;
    for (
      let frame = this.#top!;;
      frame = this.#top = this.#fill(frame.below ??= new Frame(frame))
    ) {
      frame.node.locate(frame.child, ref);
      this.length = frame.depth;
      if (frame.child > 0) this.key[this.length++] = frame.node.separator(frame.child);
      if (!ref.isNode) break;
    }
    this.#bucket.open(ref.window(), ref.start, ref.end, this.length, ref.count);
    this.#isDescending = false;
    if (ref.count > MAX_BUCKET_TOKENS) {
      this.#bucket.fault(`is given ${ref.count} entries, more than it can hold`);
    }
    // Buckets lie in key order. To meet none twice keeps a scan in proportion to the file.
    if (ref.start <= this.#start) {
      this.#bucket.fault(`is reached after the one at byte ${this.#start}`);
    }
    this.#start = ref.start;
    this.#end = ref.first + ref.count;
    this.#left = ref.count;
    return this.#readKey();
  }

  /** Reads the node at the reference into a frame, and adds its label to the key. */
  #fill(frame: Frame): Frame {
    const node = frame.node.read(this.#ref);
    frame.depth = this.length + node.labelLength;
    frame.child = this.#goal > node.first ? node.childAt(this.#goal) : 0;
    if (frame.depth === frame.parent?.depth) node.fault("is a first child with no label");
    if (frame.depth > MAX_KEY_BYTES) node.fault(`makes a key longer than ${MAX_KEY_BYTES} bytes`);
    const key = this.key = withRoom(this.key, frame.depth + 1);
    const { bytes } = node.window;
    for (let at = node.labelAt; this.length < frame.depth;) key[this.length++] = bytes[at++];
    return frame;
  }

  #nextInBucket(): true {
    if (!endsEntry(this.#bucket.action)) this.storedValue();
    const shared = this.#bucket.place;
    const replaced = shared < this.length ? this.key[shared] : -1;
    this.#passEnd();
    if (this.length === shared || this.key[shared] <= replaced) this.#bucket.fault(KEY_ORDER);
    return true;
  }

  /** Moves past the step that ends an entry, and reads the next entry's key. */
  #passEnd(): void {
    const bucket = this.#bucket;
    this.length = this.shared = bucket.place;
    if (this.length < this.#top!.depth) this.#bucket.fault(KEY_LENGTH);
    if (bucket.action === BUMP) this.key[this.length++]++;
    bucket.pass();
    this.#left--;
    this.#readKey();
  }

  /** Reads the rest of the current entry's key. */
  #readKey(): true {
    do {
      if (this.length === this.key.length) this.key = withRoom(this.key, this.length + 1);
      this.length = this.#bucket.read(KEY_BYTE, this.key, this.length, this.key.length);
      if (this.length > this.#top!.depth + MAX_TAIL) this.#bucket.fault(KEY_LENGTH);
      if (this.length > MAX_KEY_BYTES) this.#bucket.fault(KEY_LENGTH);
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
