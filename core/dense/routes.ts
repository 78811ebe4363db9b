import { Node, SEPARATOR_ORDER } from "./node.ts";
import type { NodeRef } from "./node_ref.ts";
import * as layout from "./route_layout.ts";

/** Routes stop being added at 3 MiB. By then they cover the nodes that most lookups pass. */
const MAX_CELLS = 3 << 18;

// V8 loads an imported constant at every use, but folds a module's own into the code.
const FIELD_MASK = layout.FIELD_MASK;
const LAST_SHIFT = layout.LAST_SHIFT;
const LABEL_SHIFT = layout.LABEL_SHIFT;
const BELOW = layout.BELOW;
const BEYOND = layout.BEYOND;
const SLOTS = layout.SLOTS;
const IS_ROUTE = layout.IS_ROUTE;
const HAS_LABEL = layout.HAS_LABEL;
const LOWEST_SHIFT = layout.LOWEST_SHIFT;
const ADDRESS_SHIFT = layout.ADDRESS_SHIFT;
const FIRST = layout.FIRST;
const START = layout.START;
const STATE = layout.STATE;
const LINK_CELLS = layout.LINK_CELLS;
const BYTE_MASK = layout.BYTE_MASK;
const SEPARATED_SHIFT = layout.SEPARATED_SHIFT;
const IS_NODE = layout.IS_NODE;
const REACH_SHIFT = layout.REACH_SHIFT;
const ROOT_SLOT = layout.ROOT_SLOT;
const ROOT_LINK = layout.ROOT_LINK;
const ROOT_CELLS = layout.ROOT_CELLS;

/**
 * A bounded cache of the nodes that lookups have passed. In the file, a step down takes a bisection
 * and three bit fields.
 */
export class Routes {
  /** The routes, as route_layout.ts has them, and the same as bytes. Both are replaced to grow. */
  cells: Int32Array = new Int32Array(64);
  bytes: Uint8Array = new Uint8Array(this.cells.buffer);
  #used: number = ROOT_CELLS;
  /** How many cells there may be; 0 once a route has not fitted. */
  #most: number;
  readonly #node: Node = new Node();
  /** Cells cannot hold the offsets of a trie that passes 2 GiB, which does without routes. */
  readonly #isOff: boolean;

  constructor(ref: NodeRef) {
    this.#isOff = !ref.isNarrow;
    this.#most = this.#isOff ? 0 : MAX_CELLS;
    ref.toRoot();
    this.#setLink(ROOT_LINK, ref, 0);
    this.cells[ROOT_SLOT] = ROOT_LINK << ADDRESS_SHIFT;
  }

  /** Forgets every route, and from now on takes at most a third of the room. */
  shrink(): void {
    this.#resize(ROOT_CELLS);
    this.cells[ROOT_SLOT] = ROOT_LINK << ADDRESS_SHIFT;
    this.#used = ROOT_CELLS;
    if (!this.#isOff) this.#most = MAX_CELLS / 3;
  }

  /**
   * Moves a reference to the bucket that a key falls in, and adds the routes that are missing on the
   * way. Returns `false` if it ends at a node that the key lies before or after.
   */
  follow(ref: NodeRef, key: Uint8Array, length: number): boolean {
    const slot = this.#walk(ref, key, length, ROOT_SLOT, 0);
    return !ref.isNode || this.#extend(ref, key, length, slot);
  }

  /**
   * Goes on from a slot, with so many bytes matched, as far as routes go, and returns the last slot.
   * text_finder.ts has a copy of this loop, to be kept in step with it.
   */
  #walk(ref: NodeRef, key: Uint8Array, length: number, slot: number, depth: number): number {
    const cells = this.cells;
    let next = cells[slot |= 0];
    let byte = 0;
    length |= 0;
    depth |= 0;
    while (next & IS_ROUTE) {
      const route = next >> ADDRESS_SHIFT;
      const head = cells[route];
      if (next & HAS_LABEL) {
        const bytes = this.bytes;
        const end = route << 2;
        for (let at = end - (head >> LABEL_SHIFT) | 0; at < end; at = at + 1 | 0) {
          if (depth === length || key[depth] !== bytes[at]) {
            this.#stopAt(ref, route, depth < length ? key[depth] - bytes[at] : -1);
            return slot;
          }
          depth = depth + 1 | 0;
        }
      }
      byte = depth < length ? key[depth] : -1;
      const offset = byte - (next >> LOWEST_SHIFT & BYTE_MASK) | 0;
      if (offset >>> 0 < (head & FIELD_MASK)) {
        next = cells[slot = route + SLOTS + offset | 0];
        if ((next & IS_ROUTE) === 0) break;
        depth = depth + 1 | 0;
      } else {
        // Of these two slots, only child 0's can lead to a route, and that takes no byte.
        next = cells[slot = route + BEYOND + (offset >> 31) | 0];
      }
    }

    // Masks take the place of branches, which would go either way at random.
    const link = next >> ADDRESS_SHIFT;
    const state = cells[link + STATE];
    const isSeparated = state << 31 - SEPARATED_SHIFT >> 31;
    const gap = byte - (state & BYTE_MASK) & isSeparated;
    ref.depth = depth;
    ref.matched = depth - (gap - 1 >> 31 & isSeparated) | 0;
    ref.gap = gap;
    ref.start = cells[link + START];
    ref.end = ref.start + (state >> REACH_SHIFT);
    ref.isNode = (state & IS_NODE) !== 0;
    ref.first = cells[link + FIRST];
    ref.count = cells[link + LINK_CELLS + FIRST] - ref.first | 0;
    return slot;
  }

  /** Ends a walk at a node whose label the key leaves. */
  #stopAt(ref: NodeRef, route: number, gap: number): void {
    const cells = this.cells;
    const links = route + SLOTS + (cells[route] & FIELD_MASK);
    const children = (cells[route] >> LAST_SHIFT & FIELD_MASK) + 1;
    ref.gap = gap;
    ref.isNode = true;
    ref.first = cells[links + FIRST];
    ref.count = cells[links + children * LINK_CELLS + FIRST] - ref.first;
  }

  /** The rest of `follow`, from a node at which a walk has stopped. */
  #extend(ref: NodeRef, key: Uint8Array, length: number, slot: number): boolean {
    if (this.#isOff) ref.toRoot();
    while (ref.isNode && ref.gap === 0) {
      const { matched } = ref;
      if (this.#add(ref, slot)) slot = this.#walk(ref, key, length, slot, matched);
      else this.#descend(ref, key, length);
    }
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

  /** Gives a route to the node at the reference, which the slot leads to. Returns whether it did. */
  #add(ref: NodeRef, slot: number): boolean {
    if (this.#most === 0) return false;
    const node = this.#node.read(ref);
    const { labelAt, labelLength, last } = node;
    const lowest = last > 0 ? node.separator(1) : 0;
    const span = last > 0 ? Math.max(0, node.separator(last) + 1 - lowest) : 0;
    const route = this.#used + (labelLength + 3 >> 2);
    const links = route + SLOTS + span;
    const end = links + (last + 1) * LINK_CELLS + 1;
    if (end > this.#most) {
      this.#most = 0;
      return false;
    }
    if (end > this.cells.length) this.#resize(Math.min(Math.max(4 * end, 1024), this.#most));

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
    return true;
  }

  #setLink(link: number, { start, end, isNode, first, count }: NodeRef, separator: number): void {
    const cells = this.cells;
    cells[link + FIRST] = first;
    cells[link + START] = start;
    cells[link + STATE] = Math.max(0, end - start) << REACH_SHIFT | (isNode ? IS_NODE : 0) |
      separator;
    cells[link + LINK_CELLS + FIRST] = first + count;
  }

  #resize(length: number): void {
    const cells = new Int32Array(length);
    cells.set(this.cells.subarray(0, length));
    this.cells = cells;
    this.bytes = new Uint8Array(cells.buffer);
  }
}
