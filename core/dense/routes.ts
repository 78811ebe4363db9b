import { Node, SEPARATOR_ORDER } from "./node.ts";
import type { NodeRef } from "./node_ref.ts";
import {
  ADDRESS_SHIFT,
  BELOW,
  BEYOND,
  FIELD_MASK,
  FIRST,
  HAS_LABEL,
  IS_NODE,
  IS_ROUTE,
  LABEL_SHIFT,
  LAST_SHIFT,
  LINK_CELLS,
  LOWEST_SHIFT,
  MAX_CELLS,
  REACH_SHIFT,
  ROOT_CELLS,
  ROOT_LINK,
  ROOT_SLOT,
  SEPARATED_SHIFT,
  SLOTS,
  START,
  STATE,
} from "./route_layout.ts";

/**
 * A bounded cache of the nodes that lookups have passed. In the file, a step down takes a bisection
 * and three bit fields.
 */
export class Routes {
  /** The routes, as route_layout.ts has them, and the same as bytes. Both are replaced to grow. */
  cells: Int32Array = new Int32Array(256);
  bytes: Uint8Array = new Uint8Array(this.cells.buffer);
  #used: number = ROOT_CELLS;
  #hasRoom: boolean;
  readonly #node: Node = new Node();

  constructor(ref: NodeRef) {
    // Cells cannot hold the offsets of a trie that passes 2 GiB, which does without routes.
    this.#hasRoom = ref.isNarrow;
    ref.toRoot();
    this.#setLink(ROOT_LINK, ref, 0);
    this.cells[ROOT_SLOT] = ROOT_LINK << ADDRESS_SHIFT;
  }

  /** Points a reference at the node of a route, whose label a key has left by this gap. */
  toRoute(ref: NodeRef, route: number, gap: number): void {
    const { cells } = this;
    const links = route + SLOTS + (cells[route] & FIELD_MASK);
    const children = (cells[route] >> LAST_SHIFT & FIELD_MASK) + 1;
    ref.gap = gap;
    ref.first = cells[links + FIRST];
    ref.count = cells[links + children * LINK_CELLS + FIRST] - ref.first;
  }

  /**
   * Goes on through the file from a node that has no route, towards a key, and
   * adds routes while there is room. `slot` leads to that node. Returns whether it ends at a bucket.
   */
  descend(ref: NodeRef, slot: number, key: Uint8Array, length: number): boolean {
    const node = this.#node;
    if (!ref.isNarrow) ref.toRoot();
    let { matched } = ref;
    for (ref.isNode = true; ref.isNode && ref.gap === 0;) {
      const { window, labelAt, labelLength } = node.read(ref);
      const byte = matched + labelLength < length ? key[matched + labelLength] : -1;
      if (this.#hasRoom) slot = this.#add(node, ref, slot, byte);
      for (let i = 0; i < labelLength; i++, matched++) {
        ref.gap = (matched < length ? key[matched] : -1) - window.bytes[labelAt + i];
        if (ref.gap === 0) continue;
        ref.first = node.first;
        ref.count = node.count;
        return false;
      }
      const child = node.childFor(byte);
      node.locate(child, ref);
      ref.depth = matched;
      if (child > 0 && (ref.gap = byte - node.separator(child)) === 0) matched++;
    }
    ref.matched = matched;
    return !ref.isNode;
  }

  /** Makes a slot lead to a new route for a node, and returns that route's slot for a byte. */
  #add(node: Node, ref: NodeRef, slot: number, byte: number): number {
    const { labelAt, labelLength, last } = node;
    const lowest = last > 0 ? node.separator(1) : 0;
    const span = last > 0 ? Math.max(0, node.separator(last) + 1 - lowest) : 0;
    const route = this.#used + (labelLength + 3 >> 2);
    const links = route + SLOTS + span;
    const end = links + (last + 1) * LINK_CELLS + 1;
    this.#hasRoom = end <= MAX_CELLS;
    if (!this.#hasRoom) return slot;
    if (end > this.cells.length) {
      const larger = new Int32Array(Math.min(4 * end, MAX_CELLS));
      larger.set(this.cells);
      this.cells = larger;
      this.bytes = new Uint8Array(larger.buffer);
    }

    const cells = this.cells;
    for (let i = 0; i < labelLength; i++) {
      this.bytes[4 * route - labelLength + i] = node.window.bytes[labelAt + i];
    }
    cells[route] = labelLength << LABEL_SHIFT | last << LAST_SHIFT | span;
    cells[route + BELOW] = links << ADDRESS_SHIFT;
    cells[route + BEYOND] = links + last * LINK_CELLS << ADDRESS_SHIFT;
    for (let child = 0; child <= last; child++) {
      const link = links + child * LINK_CELLS;
      const separator = node.separator(child);
      if (child > 1 && separator <= node.separator(child - 1)) node.fault(SEPARATOR_ORDER);
      node.locate(child, ref);
      this.#setLink(link, ref, child > 0 ? 1 << SEPARATED_SHIFT | separator : 0);
      const past = child === 0 ? 0 : child < last ? node.separator(child + 1) - lowest : span;
      for (let i = child > 0 ? separator - lowest : 0; i < Math.min(past, span); i++) {
        cells[route + SLOTS + i] = link << ADDRESS_SHIFT;
      }
    }
    this.#used = end;
    cells[slot] = route << ADDRESS_SHIFT | lowest << LOWEST_SHIFT |
      (labelLength > 0 ? HAS_LABEL : 0) | IS_ROUTE;
    return route + (byte < lowest ? BELOW : byte < lowest + span ? SLOTS + byte - lowest : BEYOND);
  }

  #setLink(link: number, { start, end, isNode, first, count }: NodeRef, separator: number): void {
    const cells = this.cells;
    cells[link + FIRST] = first;
    cells[link + START] = start;
    cells[link + STATE] = Math.max(0, end - start) << REACH_SHIFT | (isNode ? IS_NODE : 0) |
      separator;
    cells[link + LINK_CELLS + FIRST] = first + count;
  }
}
