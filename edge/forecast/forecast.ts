// Which blocks a search will read, worked out from the index alone.
//
// A forecast is only a hint. A block that it leaves out is read when the search misses it, and one
// that it names in vain is never looked at, so no mistake here can change an answer.

import { TriePackError } from "../../bitstream/error.ts";
import {
  type Container,
  MissingBytes,
  Node,
  NodeRef,
  type Search,
  type WindowSource,
} from "../../core/internal.ts";
import { PrefixFilter } from "./prefix_filter.ts";

/** Below a longer prefix nothing is foreseen, since each test costs the prefix's whole length. */
const MAX_PREFIX_BYTES = 256;
/** How many places one visit may look at. It bounds the work on an index that is damaged, too. */
const MAX_VISITS = 1 << 12;
const LAST_ASCII = 0x7f;
const LAST_BYTE = 0xff;

/** A child of a node of the index: a block, or another such node. */
interface Place extends Pick<NodeRef, "start" | "end" | "first" | "count" | "isInBlocks"> {
  /** What all its keys start with, if it is a node. */
  readonly prefix: readonly number[];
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
    this.#stack = [this.#place([])];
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
      const { start, end } = place;
      // Blocks lie in key order, after the index. A search of member names looks on and comes back.
      const isPassed = place.isInBlocks && start < position && !this.#filter.isOfMembers;
      if (start >= end || isPassed) continue;
      if (!place.isInBlocks) {
        if (this.#expand(place)) continue;
        unread.push(place);
      }
      isWanted = take(start, end);
    }
    while (unread.length > 0) stack.push(unread.pop()!);
  }

  /** Stacks the wanted children of a node. Returns whether the node was there to be read. */
  #expand(place: Place): boolean {
    const ref = this.#ref;
    const node = this.#node;
    ({ start: ref.start, end: ref.end, first: ref.first, count: ref.count } = place);
    try {
      node.read(ref);
      const label = node.window.bytes.subarray(node.labelAt, node.labelAt + node.labelLength);
      const prefix = [...place.prefix, ...label];
      if (prefix.length > MAX_PREFIX_BYTES) return true;
      for (let child = node.last; child >= 0; child--) {
        node.locate(child, ref);
        if (!this.#isRead(prefix, child)) continue;
        this.#stack.push(this.#place(child > 0 ? [...prefix, node.separator(child)] : prefix));
      }
    } catch (error) {
      if (error instanceof MissingBytes) return false;
      // Damage is for the search to report, if it gets there.
      if (!(error instanceof TriePackError)) throw error;
    }
    return true;
  }

  /** Whether the search reads a child of the current node, which the reference points to. */
  #isRead(prefix: readonly number[], child: number): boolean {
    const filter = this.#filter;
    const node = this.#node;
    const lowest = (child: number): number =>
      child < 1 ? 0 : child > node.last ? LAST_BYTE + 1 : node.separator(child);
    // A bucket also holds the bytes between its separator and the next.
    const high = this.#ref.isNode && child > 0 ? lowest(child) : lowest(child + 1) - 1;
    // A search reads the first key of each subtree that it enters, and on leaving one child the
    // first of the next, if it cannot judge them by their separators. That is so for member names,
    // and within a character of several bytes.
    const isBlind = filter.isOfMembers ||
      (child > 0 ? lowest(child) : prefix.at(-1) ?? 0) > LAST_ASCII;
    if (isBlind) return child === 0 || filter.allows(prefix, lowest(child - 1), high);
    return child === 0 && filter.accepts(prefix) || filter.allows(prefix, lowest(child), high);
  }

  /** The place that the reference points to. */
  #place(prefix: readonly number[]): Place {
    const { start, end, first, count, isInBlocks } = this.#ref;
    return { start, end, first, count, isInBlocks, prefix };
  }
}
