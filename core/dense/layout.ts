// The numbers of a dense file's layout. With no imports, bundlers can write them into their uses.

// The head.
/** Magic, version, flags, page size and the length of the head. */
export const FIXED_BYTES = 12;
export const MINOR_AT = 5;
export const FLAGS_AT = 6;
export const PAGE_SHIFT_AT = 7;
export const HEAD_LENGTH_AT = 8;
export const CRC_BYTES = 4;
export const HAS_VALUES = 1;
export const MIN_PAGE_SHIFT = 10;
export const MAX_PAGE_SHIFT = 30;

// The phrase table.
export const MAX_CODE_BITS = 24;
/** The width of the three fields that start the section. */
export const SIZE_BITS = 5;
/** The section gives the position of every so many definitions. */
export const DEFINITIONS_PER_MARK = 8;
/** The length in Elias gamma code of the most parts that a phrase may have. */
export const MAX_COUNT_BITS = 15;

// Nodes.
export const WORD_BYTES = 4;
// A node starts with one 32-bit word of these fields. Each shift is a field's lowest bit.
export const UPPER_SHIFT = 31;
export const FIRST_IS_NODE_SHIFT = 30;
export const REFERENCE_BITS_SHIFT = 24;
export const COUNT_BITS_SHIFT = 18;
export const SEPARATORS_SHIFT = 9;
export const NINE_BITS = 0x1ff;
export const WIDTH_MASK = 0x3f;
export const MAX_WIDTH = 50;
export const MAX_LABEL_BYTES = 511;
/** The low bits of a reference. Only those of an upper node have `IN_BLOCKS`. */
export const IS_NODE = 1;
export const IN_BLOCKS = 2;

// Large values.
/** Each field of the table of large values has this many bytes. */
export const LARGE_FIELD_BYTES = 6;
/** A longer value is stored raw, so a few bytes of a file can never stand for more. */
export const MAX_CODED_VALUE_BYTES = 1 << 26;
