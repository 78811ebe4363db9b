import { isWithin } from "../masks.ts";
import { Node, SEPARATOR_ORDER } from "./node.ts";
import type { NodeRef } from "./node_ref.ts";
import {
  addressOf,
  endEntryOf,
  firstEntryOf,
  lastChildOf,
  LINK_CELLS,
  linkPointer,
  lowestOf,
  makeHead,
  MAX_CELLS,
  ROOT_CELLS,
  ROOT_LINK,
  ROOT_SLOT,
  routePointer,
  setLink,
  slotInSpan,
  slotOutside,
  spanOf,
} from "./route_layout.ts";

/**
 * A bounded cache of the nodes that lookups have passed. In the file, going down a level takes a
 * bisection and three bit fields.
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
    setLink(this.cells, ROOT_LINK, ref);
    this.cells[ROOT_SLOT] = linkPointer(ROOT_LINK);
  }

  /** Points a reference at the node of a route, whose label a key has left by this gap. */
  toRoute(ref: NodeRef, route: number, gap: number): void {
    const { cells } = this;
    const links = slotInSpan(route, spanOf(cells[route]));
    ref.gap = gap;
    ref.first = firstEntryOf(cells, links);
    ref.count = endEntryOf(cells, links + lastChildOf(cells[route]) * LINK_CELLS) - ref.first;
  }

  /**
   * Goes on through the file from a node that has no route, towards a key, and adds routes while
   * there is room. `slot` leads to that node. Returns whether it ends at a bucket.
   */
  descend(ref: NodeRef, slot: number, key: Uint8Array, length: number): boolean {
    const node = this.#node;
    if (!ref.isNarrow) ref.toRoot();
    let { matched } = ref;
    while (ref.isNode && ref.gap === 0) {
      const { window, labelAt, labelLength } = node.read(ref);
      if (this.#hasRoom) this.#add(node, ref, slot);
      for (let i = 0; i < labelLength; i++, matched++) {
        ref.gap = (matched < length ? key[matched] : -1) - window.bytes[labelAt + i];
        if (ref.gap === 0) continue;
        ref.first = node.first;
        ref.count = node.count;
        return false;
      }
      const byte = matched < length ? key[matched] : -1;
      if (this.#hasRoom) slot = this.#slotFor(this.cells[slot], byte);
      const child = node.childFor(byte);
      node.locate(child, ref);
      ref.depth = matched;
      if (child > 0 && (ref.gap = byte - node.separator(child)) === 0) matched++;
    }
    ref.matched = matched;
    return !ref.isNode;
  }

  #slotFor(pointer: number, byte: number): number {
    const route = addressOf(pointer);
    const offset = byte - lowestOf(pointer);
    const isInSpan = isWithin(offset, spanOf(this.cells[route]));
    return isInSpan ? slotInSpan(route, offset) : slotOutside(route, offset);
  }

  /** Makes a slot lead to a new route for a node, if there is room. It moves the reference. */
  #add(node: Node, ref: NodeRef, slot: number): void {
    const { labelAt, labelLength, last } = node;
    const lowest = last > 0 ? node.separator(1) : 0;
    const span = last > 0 ? Math.max(0, node.separator(last) + 1 - lowest) : 0;
    const route = this.#used + ((labelLength + 3) >> 2);
    const links = slotInSpan(route, span);
    const end = links + (last + 1) * LINK_CELLS + 1;
    this.#hasRoom = end <= MAX_CELLS;
    if (!this.#hasRoom) return;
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
    cells[route] = makeHead(span, last, labelLength);
    cells[slotOutside(route, -1)] = linkPointer(links);
    cells[slotOutside(route, span)] = linkPointer(links + last * LINK_CELLS);
    node.locate(0, ref);
    setLink(cells, links, ref);
    for (let child = 1; child <= last; child++) {
      const link = links + child * LINK_CELLS;
      const separator = node.separator(child);
      if (child > 1 && separator <= node.separator(child - 1)) node.fault(SEPARATOR_ORDER);
      node.locate(child, ref);
      setLink(cells, link, ref, separator);
      const past = child < last ? Math.min(span, node.separator(child + 1) - lowest) : span;
      for (let i = separator - lowest; i < past; i++) {
        cells[slotInSpan(route, i)] = linkPointer(link);
      }
    }
    this.#used = end;
    cells[slot] = routePointer(route, lowest, labelLength > 0);
  }
}
