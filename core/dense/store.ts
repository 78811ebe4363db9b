import type { ValueSlot } from "../slot.ts";
import { checkLength, malformed } from "../faults.ts";
import { KeyBuffer } from "../key.ts";
import type { Store } from "../store.ts";
import type { DictInfo, Key } from "../types.ts";
import { BucketReader } from "./bucket.ts";
import { type Container, readContainer } from "./container.ts";
import { DenseCursor } from "./cursor.ts";
import { Definitions } from "./definitions.ts";
import { FIXED_BYTES, WORD_BYTES } from "./layout.ts";
import { LazyFile, WholeFile } from "./sources.ts";
import { find, FOUND, NO_BUCKET, rankAfter } from "./finder.ts";
import { NodeRef } from "./node_ref.ts";
import { Phrases } from "./phrases.ts";
import { Routes } from "./routes.ts";
import * as textFinder from "./text_finder.ts";
import { MAX_BUCKET_TOKENS } from "./tokens.ts";
import type { Trie } from "./trie.ts";
import { validateTrie, verifyPages } from "./validate.ts";
import { StoredValue, Values } from "./values.ts";
import { bytesOf, type WindowSource } from "./window.ts";

// This is bound here for speed: see "Hot loops" in docs/architecture.md.
const { findText } = textFinder;

/** A dense file, read through windows on its bytes. */
export class DenseStore implements Store, Trie {
  readonly info: DictInfo;
  readonly size: number;
  readonly maxNodes: number;
  readonly phrases: Phrases;
  readonly routes: Routes;
  readonly values: Values;
  readonly source: WindowSource;
  readonly #container: Container;
  readonly #ref: NodeRef;
  readonly #key: KeyBuffer = new KeyBuffer();
  readonly #bucket: BucketReader;
  readonly #value: StoredValue = new StoredValue();

  /** `phrases` is the whole of that section, which the store keeps. It reads nothing else yet. */
  constructor(container: Container, phrases: Uint8Array, source: WindowSource) {
    this.info = container.info;
    this.size = container.info.keys;
    if (this.size > container.blocks.bytes * MAX_BUCKET_TOKENS) {
      malformed("head", FIXED_BYTES, `counts ${this.size} keys, more than the file can hold`);
    }
    this.phrases = new Phrases(new Definitions(phrases, container.phrases.offset, source));
    this.values = new Values(container, source, this.phrases);
    this.#container = container;
    this.source = source;
    this.maxNodes = (container.index.bytes + container.blocks.bytes) / WORD_BYTES;
    this.#ref = new NodeRef(container, source);
    this.#bucket = new BucketReader(this.phrases);
    this.routes = new Routes(this.#ref);
  }

  has(key: Key, length: number): boolean {
    return typeof key === "string" ? this.#hasText(key) : this.#find(key, length) === FOUND;
  }

  get(key: Key, length: number): ValueSlot | undefined {
    const bucket = this.#bucket;
    const isFound = typeof key === "string"
      ? this.#hasText(key, bucket)
      : this.#find(key, length, bucket) === FOUND;
    return isFound ? this.values.toSlot(this.#value.read(bucket)) : undefined;
  }

  indexOf(key: Uint8Array, length: number): number {
    const outcome = this.#find(key, length, this.#bucket);
    return outcome === FOUND ? rankAfter(outcome, this.#ref, this.#bucket, length) : -1;
  }

  rank(key: Uint8Array, length: number): number {
    return rankAfter(this.#find(key, length, this.#bucket), this.#ref, this.#bucket, length);
  }

  cursor(): DenseCursor {
    return new DenseCursor(this, new NodeRef(this.#container, this.source));
  }

  bytes(start: number, end: number): Uint8Array {
    return start < end ? bytesOf(this.source, start, end) : new Uint8Array(0);
  }

  /** Holds a page or a block at a time. The source must not throw `MissingBytes`. */
  validate(): void {
    verifyPages(readContainer(this.#container.head, true), this.source);
    validateTrie(this, this.cursor(), this.info.hasValues);
  }

  /**
   * Tries the fast path, and if that gives up, looks for a copy of the text in UTF-8. An empty trie
   * needs no test here: it has no routes, so the fast path gives up at once.
   */
  #hasText(text: string, reader?: BucketReader): boolean {
    return findText(this, this.#ref, text, reader) ?? this.#hasCopy(text, reader);
  }

  #hasCopy(text: string, reader: BucketReader | undefined): boolean {
    const length = this.#key.loadExact(text);
    return length !== undefined && this.#find(this.#key.bytes, length, reader) === FOUND;
  }

  #find(key: Uint8Array, length: number, reader?: BucketReader): number {
    return this.size > 0 ? find(this, this.#ref, key, length, reader) : NO_BUCKET;
  }
}

/** Opens a dense file that is wholly in memory. */
export function openDense(bytes: Uint8Array, verify: boolean | "lazy"): DenseStore {
  const container = readContainer(bytes, verify !== false);
  checkLength(bytes.length, container.info.bytes);
  const source = verify === "lazy" ? new LazyFile(container, bytes) : new WholeFile(bytes);
  if (verify === true) verifyPages(container, source);
  const { offset, bytes: length } = container.phrases;
  return new DenseStore(container, bytes.subarray(offset, offset + length), source);
}
