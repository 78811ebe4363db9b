// A route is a node of the trie, unpacked into cells of 32 bits:
//
//   | label | head | below | beyond | a slot for each byte of the span | a link for each child | end |
//           ^ the route's address
//
// The span runs from the node's first separator to its last. `below` and `beyond` are the slots for
// the bytes on either side of it. A link says where a child lies in the file.
//
// A slot starts by leading to the link of the child that its byte falls in. When a child node gets
// a route, the slot that a lookup came by leads there instead: that of its separator, or for child
// 0 one outside the span. So going down a level is one load, whose address comes from the last one
// and the key alone.

// A head has three fields of 9 bits: the span's length, the last child, and the label's length.
const FIELD_MASK = 0x1ff;
const LAST_SHIFT = 9;
const LABEL_SHIFT = 18;
// Where the slots lie, after the head.
const BELOW = 1;
const BEYOND = 2;
const SPAN = 3;

export function makeHead(span: number, lastChild: number, labelLength: number): number {
  return (labelLength << LABEL_SHIFT) | (lastChild << LAST_SHIFT) | span;
}

export function spanOf(head: number): number {
  return head & FIELD_MASK;
}

export function lastChildOf(head: number): number {
  return (head >> LAST_SHIFT) & FIELD_MASK;
}

export function labelLengthOf(head: number): number {
  return head >> LABEL_SHIFT;
}

/** The slot for the byte that is `offset` above a route's first separator, within its span. */
export function slotInSpan(route: number, offset: number): number {
  return (route + SPAN + offset) | 0;
}

/** The slot for a byte outside the span: `below` if its offset is negative, and else `beyond`. */
export function slotOutside(route: number, offset: number): number {
  return (route + BEYOND + ((BELOW - BEYOND) & (offset >> 31))) | 0;
}

// A slot holds a pointer: the address of a link; or that of a route, with its first separator and
// these flags.
const IS_ROUTE = 1;
const HAS_LABEL = 2;
const LOWEST_SHIFT = 2;
const ADDRESS_SHIFT = 10;

export function linkPointer(link: number): number {
  return link << ADDRESS_SHIFT;
}

export function routePointer(route: number, lowest: number, hasLabel: boolean): number {
  return (route << ADDRESS_SHIFT) | (lowest << LOWEST_SHIFT) | (hasLabel ? HAS_LABEL : 0) |
    IS_ROUTE;
}

export function addressOf(pointer: number): number {
  return pointer >> ADDRESS_SHIFT;
}

export function isRoute(pointer: number): boolean {
  return (pointer & IS_ROUTE) !== 0;
}

export function hasLabel(pointer: number): boolean {
  return (pointer & HAS_LABEL) !== 0;
}

export function lowestOf(pointer: number): number {
  return (pointer >> LOWEST_SHIFT) & 0xff;
}

// A link says where a child lies in the file, in three cells: the index of its first entry, its
// offset, and its state. The cell after it, the next link's first, is where its entries end.
export const LINK_CELLS = 3;
const FIRST_ENTRY = 0;
const OFFSET = 1;
const STATE = 2;
const END_ENTRY = 3;
// A state holds the separator, these two flags, and the reach: how many bytes may be read from the
// child's offset on. The file does not say where a child ends, so that is only a bound.
const HAS_SEPARATOR_SHIFT = 8;
const LEADS_TO_NODE = 0x200;
const REACH_SHIFT = 10;

/** What a link holds. */
interface Child {
  readonly start: number;
  readonly end: number;
  readonly isNode: boolean;
  readonly first: number;
  readonly count: number;
}

/** Child 0 and the root have no separator. */
export function setLink(cells: Int32Array, link: number, child: Child, separator?: number): void {
  cells[link + FIRST_ENTRY] = child.first;
  cells[link + OFFSET] = child.start;
  cells[link + STATE] = (Math.max(0, child.end - child.start) << REACH_SHIFT) |
    (child.isNode ? LEADS_TO_NODE : 0) |
    (separator === undefined ? 0 : (1 << HAS_SEPARATOR_SHIFT) | separator);
  cells[link + END_ENTRY] = child.first + child.count;
}

export function firstEntryOf(cells: Int32Array, link: number): number {
  return cells[link + FIRST_ENTRY];
}

export function endEntryOf(cells: Int32Array, link: number): number {
  return cells[link + END_ENTRY];
}

export function offsetOf(cells: Int32Array, link: number): number {
  return cells[link + OFFSET];
}

export function stateOf(cells: Int32Array, link: number): number {
  return cells[link + STATE];
}

export function separatorOf(state: number): number {
  return state & 0xff;
}

/** A mask, as in ../masks.ts. */
export function maskIfSeparated(state: number): number {
  return (state << (31 - HAS_SEPARATOR_SHIFT)) >> 31;
}

export function leadsToNode(state: number): boolean {
  return (state & LEADS_TO_NODE) !== 0;
}

export function reachOf(state: number): number {
  return state >> REACH_SHIFT;
}

// The cells start with the root's slot, and its link.
export const ROOT_SLOT = 0;
export const ROOT_LINK = 1;
export const ROOT_CELLS = 5;

/** Routes stop being added at 2 MiB. By then they cover the nodes that most lookups pass. */
export const MAX_CELLS = 1 << 19;
