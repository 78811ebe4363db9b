import { malformed } from "../faults.ts";
import type { Container } from "./container.ts";
import { PADDING_BYTES } from "./fields.ts";
import { MAX_CODE_BITS } from "./layout.ts";
import { MAX_BUCKET_TOKENS } from "./tokens.ts";
import type { Window, WindowSource } from "./window.ts";

/**
 * No block or upper node is longer, padding included, so one read of this much is always enough
 * to finish a lookup or to take its next step. It is the size of the largest possible bucket.
 */
export const REACH = MAX_BUCKET_TOKENS * MAX_CODE_BITS / 8 + PADDING_BYTES;

/** A node or bucket that has been reached but not yet read. */
export class NodeRef {
  /** Where in the file it starts, and how far it and the rest of its block may go. */
  start: number = 0;
  end: number = 0;
  isNode: boolean = true;
  /** The index of its first entry, and how many entries it has. */
  first: number = 0;
  count: number = 0;
  /**
   * For a lookup: how many bytes of its key have matched on the way here, and by how much the next
   * is above the separator or label byte that it failed to match; 0 if none has failed.
   */
  matched: number = 0;
  gap: number = 0;
  /** For a lookup that has reached a bucket: the length of its parent's prefix and label. */
  depth: number = 0;
  readonly #container: Container;
  readonly #source: WindowSource;
  #window: Window | undefined;

  constructor(container: Container, source: WindowSource) {
    this.#container = container;
    this.#source = source;
  }

  /** Whether every offset and index in the trie fits in 31 bits. */
  get isNarrow(): boolean {
    const { blocks, info } = this.#container;
    return Math.max(blocks.offset + blocks.bytes, info.keys) < 2 ** 31;
  }

  get isInBlocks(): boolean {
    return this.start >= this.#container.blocks.offset;
  }

  toRoot(): void {
    const { index, info } = this.#container;
    this.jump(index.bytes === 0, index.bytes === 0 ? 0 : index.offset);
    this.isNode = true;
    this.first = this.matched = this.gap = 0;
    this.count = info.keys;
  }

  /** Goes to the start of a block, by its offset among the blocks, or to an upper node. */
  jump(toBlock: boolean, offset: number): void {
    const section = toBlock ? this.#container.blocks : this.#container.index;
    this.start = toBlock ? section.offset + offset : offset;
    this.end = Math.min(this.start + REACH, section.offset + section.bytes);
  }

  /**
   * Checks a bucket against the one before it in a walk, and returns its start. Buckets lie in key
   * order, and to meet none twice keeps a walk in proportion to the file.
   */
  checkBucket(last: number): number {
    const { start, count } = this;
    if (count > MAX_BUCKET_TOKENS) {
      this.fault(`is given ${count} entries, more than it can hold`);
    }
    if (start <= last) this.fault(`is reached after the one at byte ${last}`);
    return start;
  }

  /** Reports a fault in the node or bucket. */
  fault(problem: string): never {
    malformed(this.isNode ? "node" : "bucket", this.start, problem);
  }

  /** A window on a bucket, with no need to point this at it while the last window will do. */
  bucketWindow(start: number, end: number): Window {
    const last = this.#window;
    if (last !== undefined && start >= last.offset && end <= last.end && start < end) return last;
    this.start = start;
    this.end = end;
    this.isNode = false;
    return this.window();
  }

  /** A window on all of it. The last one is kept, since the next child often lies in it too. */
  window(): Window {
    const { start, end } = this;
    if (start >= end) this.fault("lies past the end of its block or section");
    const last = this.#window;
    if (last !== undefined && start >= last.offset && end <= last.end) return last;
    const window = this.#source.window(start, end);
    if (!this.#source.check) this.#window = window;
    return window;
  }
}
