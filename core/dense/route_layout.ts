// A route is a node of the trie, unpacked into cells of 32 bits:
//
//   | label | head | below | beyond | a slot for each byte of the span | a link for each child | end |
//           ^ the route's address
//
// The span runs from the node's first separator to its last. `below` and `beyond` are the slots for
// the bytes on either side of it. A slot leads to the route of the child that has that byte for its
// separator; or, where there is no such route, to the link of the child that the byte falls in. So
// a step down is one load, whose address comes from the last one and the key alone.

// A head has three fields of 9 bits: the span's length, the last child, and the label's length.
export const FIELD_MASK = 0x1ff;
export const LAST_SHIFT = 9;
export const LABEL_SHIFT = 18;
export const BELOW = 1;
export const BEYOND = 2;
export const SLOTS = 3;

// A slot is an address, and for a route its first separator and these flags.
export const IS_ROUTE = 1;
export const HAS_LABEL = 2;
export const LOWEST_SHIFT = 2;
export const ADDRESS_SHIFT = 10;

// A link is three cells. The cell after it, the next link's `FIRST`, is where its entries end.
export const FIRST = 0;
export const START = 1;
export const STATE = 2;
export const LINK_CELLS = 3;
// A state holds the separator, two flags, and how many bytes the child may reach over.
export const BYTE_MASK = 0xff;
export const SEPARATED_SHIFT = 8;
export const IS_NODE = 0x200;
export const REACH_SHIFT = 10;

// The cells start with the root's slot, and its link.
export const ROOT_SLOT = 0;
export const ROOT_LINK = 1;
export const ROOT_CELLS = ROOT_LINK + LINK_CELLS + 1;

/** Routes stop being added at 2 MiB. By then they cover the nodes that most lookups pass. */
export const MAX_CELLS = 1 << 19;
