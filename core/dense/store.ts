import type { ValueSlot } from "../slot.ts";
import { checkLength, malformed } from "../faults.ts";
import type { Store } from "../store.ts";
import type { DictInfo } from "../types.ts";
import { type Container, readContainer } from "./container.ts";
import { DenseCursor, type Trie } from "./cursor.ts";
import { Definitions } from "./definitions.ts";
import { FIXED_BYTES, WORD_BYTES } from "./layout.ts";
import { LazyFile, WholeFile } from "./sources.ts";
import { Finder } from "./finder.ts";
import { NodeRef } from "./node_ref.ts";
import { Phrases } from "./phrases.ts";
import { Routes } from "./routes.ts";
import { TextFinder } from "./text_finder.ts";
import { MAX_BUCKET_TOKENS } from "./tokens.ts";
import { validateTrie, verifyPages } from "./validate.ts";
import { StoredValue, Values } from "./values.ts";
import type { WindowSource } from "./window.ts";

/** A dense file, read through windows on its bytes. */
export class DenseStore implements Store, Trie {
  readonly info: DictInfo;
  readonly size: number;
  readonly maxNodes: number;
  readonly phrases: Phrases;
  readonly routes: Routes;
  readonly values: Values;
  readonly #container: Container;
  readonly #source: WindowSource;
  readonly #finder: Finder;
  readonly #textFinder: TextFinder;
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
    this.#source = source;
    this.maxNodes = (container.index.bytes + container.blocks.bytes) / WORD_BYTES;
    const ref = new NodeRef(container, source);
    this.routes = new Routes(ref);
    // Steps take up to 4.3 MiB, summaries 1.1 and routes 3. The format allows steps 4 more.
    this.phrases.onOutgrown = () => this.routes.shrink();
    this.#textFinder = new TextFinder(ref, this.routes, this.phrases);
    this.#finder = new Finder(ref, this.routes, this.phrases);
  }

  has(key: Uint8Array, length: number): boolean {
    return this.size > 0 && this.#finder.find(key, length);
  }

  get(key: Uint8Array, length: number): ValueSlot | undefined {
    if (!this.has(key, length)) return undefined;
    return this.values.toSlot(this.#value.read(this.#finder.bucket));
  }

  hasText(text: string): boolean | undefined {
    return this.#textFinder.find(text);
  }

  getText(text: string): ValueSlot | false | undefined {
    const { bucket } = this.#finder;
    return this.#textFinder.find(text, bucket) && this.values.toSlot(this.#value.read(bucket));
  }

  indexOf(key: Uint8Array, length: number): number {
    return this.has(key, length) ? this.#finder.rank(length) : -1;
  }

  rank(key: Uint8Array, length: number): number {
    if (this.size === 0) return 0;
    this.#finder.find(key, length);
    return this.#finder.rank(length);
  }

  cursor(): DenseCursor {
    return new DenseCursor(this, new NodeRef(this.#container, this.#source));
  }

  bytes(start: number, end: number): Uint8Array {
    if (start === end) return new Uint8Array(0);
    const { bytes, offset } = this.#source.window(start, end);
    return bytes.subarray(start - offset, end - offset);
  }

  /** Holds a page or a block at a time. The source must not throw `MissingBytes`. */
  validate(): void {
    verifyPages(readContainer(this.#container.head, true), this.#source);
    validateTrie(this, this.cursor(), this.info.hasValues);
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
