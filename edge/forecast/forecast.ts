// Which blocks a search will read, worked out from the index alone.
//
// A forecast is only a hint. A block that it leaves out is read when the search misses it, and one
// that it names in vain is never looked at, so no mistake here can change an answer.

import { TriePackError } from "../../bitstream/error.ts";
import type { Container } from "../../core/dense/container.ts";
import { Node } from "../../core/dense/node.ts";
import { NodeRef } from "../../core/dense/node_ref.ts";
import type { WindowSource } from "../../core/dense/window.ts";
import { MissingBytes, type Search } from "../../core/store.ts";
import { PrefixFilter } from "./prefix_filter.ts";

/** Below a longer prefix nothing is foreseen, since each test costs the prefix's whole length. */
const MAX_PREFIX_BYTES = 256;
/** How many places one visit may look at. It bounds the work on an index that is damaged, too. */
const MAX_VISITS = 1 << 16;
const LAST_BYTE = 0xff;

/** A child of a node of the index: a block, or another such node. */
interface Place extends Pick<NodeRef, "start" | "end" | "first" | "count" | "isInBlocks"> {
  /** The parent's prefix and label. */
  readonly prefix: readonly number[];
  /** The byte after that in the child's first key, or -1 for child 0. */
  readonly separator: number;
  /**
   * The cursor comes to this child if it looks for any next byte from `low` to `high`. That takes in
   * the child before, since a cursor that leaves one child reads the first key of the next.
   */
  readonly low: number;
  readonly high: number;
}

/** Walks the index in key order, ahead of one search. */
export class Forecast {
  readonly search: Search;
  readonly #filter: PrefixFilter;
  readonly #ref: NodeRef;
  readonly #node: Node = new Node();
  /** The places still to visit, with the next one last. */
  readonly #stack: Place[];

  constructor(search: Search, container: Container, source: WindowSource) {
    this.search = search;
    this.#filter = new PrefixFilter(search);
    this.#ref = new NodeRef(container, source);
    this.#ref.toRoot();
    this.#stack = [this.#place([], -1, -1, LAST_BYTE)];
  }

  /**
   * Passes the next ranges that the search will read to `take`, until that returns `false`. The
   * search stands at `position` in the file. A node that is not loaded is passed as a range, and
   * its blocks come on a later visit.
   */
  visit(position: number, take: (start: number, end: number) => boolean): void {
    const stack = this.#stack;
    const unread: Place[] = [];
    for (let visits = 0, isWanted = true; isWanted && visits < MAX_VISITS; visits++) {
      const place = stack.pop();
      if (place === undefined) break;
      const { start, end, prefix, low, high } = place;
      // Blocks lie in key order, after the index.
      if (start >= end || place.isInBlocks && start < position) continue;
      if (low >= 0 && !this.#filter.allows(prefix, low, high)) continue;
      if (!place.isInBlocks) {
        if (this.#expand(place)) continue;
        unread.push(place);
      }
      isWanted = take(start, end);
    }
    while (unread.length > 0) stack.push(unread.pop()!);
  }

  /** Stacks the children of a node of the index. Returns whether the node was there to be read. */
  #expand(place: Place): boolean {
    const ref = this.#ref;
    const node = this.#node;
    ({ start: ref.start, end: ref.end, first: ref.first, count: ref.count } = place);
    try {
      node.read(ref);
      const label = node.window.bytes.subarray(node.labelAt, node.labelAt + node.labelLength);
      const prefix = [...place.prefix, ...place.separator < 0 ? [] : [place.separator], ...label];
      if (prefix.length > MAX_PREFIX_BYTES) return true;
      // Of a subtree that the search refuses, it still reads the first key.
      const last = this.#filter.allows(prefix, 0, LAST_BYTE) ? node.last : 0;
      const separatorOf = (child: number): number =>
        child < 1 ? -1 : child > node.last ? LAST_BYTE + 1 : node.separator(child);
      for (let child = last; child >= 0; child--) {
        node.locate(child, ref);
        const separator = separatorOf(child);
        const low = child === 0 ? -1 : Math.max(0, separatorOf(child - 1));
        // Only a bucket holds keys beyond those that start with its separator.
        const high = ref.isNode ? separator : separatorOf(child + 1) - 1;
        this.#stack.push(this.#place(prefix, separator, low, high));
      }
    } catch (error) {
      if (error instanceof MissingBytes) return false;
      // Damage is for the search to report, if it gets there.
      if (!(error instanceof TriePackError)) throw error;
    }
    return true;
  }

  /** The place that the reference points to. */
  #place(prefix: readonly number[], separator: number, low: number, high: number): Place {
    const { start, end, first, count, isInBlocks } = this.#ref;
    return { start, end, first, count, isInBlocks, prefix, separator, low, high };
  }
}
