import { Node } from "./node.ts";
import type { NodeRef } from "./node_ref.ts";

/** Routes stop being added at 2 MiB. By then they cover the nodes that most lookups pass. */
const MAX_CELLS = 1 << 19;

// A route is a head, a row of bytes, and then a link for each child and one more.
// The bytes are the label, then the child less one for each byte from the lowest separator on.
const HEAD_CELLS = 1;
const LABEL_MASK = 0x1ff;
const LOWEST_MASK = 0x1ff;
const LOWEST_SHIFT = 9;
const SPAN_SHIFT = 18;

// A link is three cells. The next link's `FIRST` is where this one's entries end.
const STATE = 0;
const START = 1;
const FIRST = 2;
const LINK_CELLS = 3;
// A state holds the separator, two flags, and the child's route if it has one, else its reach.
const SEPARATOR_MASK = 0xff;
const IS_NODE = 0x100;
const HAS_ROUTE = 0x200;
const DETAIL_SHIFT = 10;

const ROOT_LINK = 0;

/** Where a route's links start, given how many bytes its label and its table have. */
function linksOf(route: number, bytes: number): number {
  return route + HEAD_CELLS + (bytes + 3 >> 2);
}

/**
 * A bounded cache of the nodes that lookups have passed, unpacked so that a step down takes three
 * loads. In the file the same step takes a bisection and three bit fields.
 */
export class Routes {
  #cells: Int32Array = new Int32Array(64);
  #bytes: Uint8Array = new Uint8Array(this.#cells.buffer);
  #used: number = 2 * LINK_CELLS;
  #isFull: boolean = false;
  readonly #node: Node = new Node();
  /** Cells cannot hold the offsets of a file of 2 GiB, which does without routes. */
  readonly #isOff: boolean;

  constructor(ref: NodeRef) {
    this.#isOff = !ref.isNarrow;
    ref.toRoot();
    this.#setLink(ROOT_LINK, ref, 0);
  }

  /**
   * Moves a reference to the bucket that a key falls in, and adds the routes that are missing on the
   * way. Returns `false` if it ends at a node that the key lies before or after.
   */
  follow(ref: NodeRef, key: Uint8Array, length: number): boolean {
    let link = this.#walk(ref, key, length, ROOT_LINK, 0);
    if (!ref.isNode) return true;
    if (this.#isOff) ref.toRoot();
    while (ref.isNode && ref.gap === 0 && this.#add(ref, link)) {
      link = this.#walk(ref, key, length, link, ref.matched);
    }
    if (ref.isNode && ref.gap === 0) this.#descend(ref, key, length);
    return !ref.isNode;
  }

  /** Goes on where the routes end, through the nodes in the file. */
  #descend(ref: NodeRef, key: Uint8Array, length: number): void {
    const node = this.#node;
    let { matched, gap } = ref;
    down: while (ref.isNode && gap === 0) {
      const { window, labelAt, labelLength } = node.read(ref);
      for (let i = 0; i < labelLength; i++, matched++) {
        gap = (matched < length ? key[matched] : -1) - window.bytes[labelAt + i];
        if (gap !== 0) break down;
      }
      const child = matched < length ? node.childFor(key[matched]) : 0;
      node.locate(child, ref);
      ref.depth = matched;
      if (child === 0) continue;
      gap = key[matched] - node.separator(child);
      if (gap === 0) matched++;
    }
    ref.matched = matched;
    ref.gap = gap;
  }

  #walk(ref: NodeRef, key: Uint8Array, length: number, link: number, depth: number): number {
    const cells = this.#cells;
    const bytes = this.#bytes;
    let state = cells[link + STATE];
    let gap = 0;
    let base = 0;
    down: while (state & HAS_ROUTE && gap === 0) {
      const route = state >> DETAIL_SHIFT;
      const head = cells[route];
      const labelLength = head & LABEL_MASK;
      const labelAt = route + HEAD_CELLS << 2;
      for (let i = 0; i < labelLength; i++, depth++) {
        gap = (depth < length ? key[depth] : -1) - bytes[labelAt + i];
        if (gap !== 0) break down;
      }
      // Masks take the place of branches, which would go either way at random.
      const byte = depth < length ? key[depth] : -1;
      const span = head >> SPAN_SHIFT;
      const above = byte - (head >> LOWEST_SHIFT & LOWEST_MASK);
      const isSeparated = ~above >> 31;
      const slot = span + (above - span & above - span >> 31) & isSeparated;
      const child = bytes[labelAt + labelLength + slot | 0] + 1 & isSeparated;
      link = linksOf(route, labelLength + span + 1) + child * LINK_CELLS | 0;
      state = cells[link + STATE];
      gap = byte - (state & SEPARATOR_MASK) & isSeparated;
      base = depth;
      depth = depth - (gap - 1 >> 31 & isSeparated) | 0;
    }
    ref.depth = base;
    ref.matched = depth;
    ref.gap = gap;
    ref.start = cells[link + START];
    ref.end = ref.start + (state >> DETAIL_SHIFT);
    ref.isNode = (state & IS_NODE) !== 0;
    ref.first = cells[link + FIRST];
    ref.count = cells[link + LINK_CELLS + FIRST] - ref.first;
    return link;
  }

  /** Gives a route to the node at the reference, which the link leads to. Returns whether it did. */
  #add(ref: NodeRef, link: number): boolean {
    if (this.#isFull || this.#isOff) return false;
    const node = this.#node.read(ref);
    const { labelAt, labelLength, last } = node;
    const lowest = last > 0 ? node.separator(1) : 256;
    const span = last > 0 ? Math.max(0, node.separator(last) - lowest) : 0;
    const route = this.#used;
    const links = linksOf(route, labelLength + span + 1);
    const end = links + (last + 2) * LINK_CELLS;
    this.#isFull = end > MAX_CELLS;
    if (this.#isFull) return false;
    if (end > this.#cells.length) {
      const larger = new Int32Array(Math.min(4 * end, MAX_CELLS));
      larger.set(this.#cells);
      this.#cells = larger;
      this.#bytes = new Uint8Array(larger.buffer);
    }

    this.#cells[route] = span << SPAN_SHIFT | lowest << LOWEST_SHIFT | labelLength;
    let at = route + HEAD_CELLS << 2;
    for (let i = 0; i < labelLength; i++) this.#bytes[at++] = node.window.bytes[labelAt + i];
    for (let byte = lowest, child = 1; byte <= lowest + span; byte++) {
      if (child < last && node.separator(child + 1) === byte) child++;
      this.#bytes[at++] = child - 1;
    }
    for (let child = 0; child <= last; child++) {
      node.locate(child, ref);
      this.#setLink(links + child * LINK_CELLS, ref, child > 0 ? node.separator(child) : 0);
    }
    this.#used = end;
    const separator = this.#cells[link + STATE] & SEPARATOR_MASK;
    this.#cells[link + STATE] = route << DETAIL_SHIFT | HAS_ROUTE | IS_NODE | separator;
    return true;
  }

  #setLink(link: number, ref: NodeRef, separator: number): void {
    const { start, end, isNode, first, count } = ref;
    this.#cells[link + STATE] = Math.max(0, end - start) << DETAIL_SHIFT | (isNode ? IS_NODE : 0) |
      separator;
    this.#cells[link + START] = start;
    this.#cells[link + FIRST] = first;
    this.#cells[link + LINK_CELLS + FIRST] = first + count;
  }
}
