// The numbers of a table's layout, which docs/table-format.md specifies.

export const LAYOUT_VERSION = 1;

/** Rows are stored in groups of this many, so that a set of a group's rows is one 32-bit mask. */
export const GROUP_ROWS = 32;
export const GROUP_SHIFT = 5;
/** The schema has the first key of every so many groups; the directory has that of each. */
export const GROUPS_PER_FENCE = 512;
/** A row is a few hundred bytes of a page, so pages are a quarter of a dictionary's. */
export const PAGE_SHIFT = 12;

// Limits.
export const MAX_ROWS = 2 ** 31 - 1;
export const MAX_COLUMNS = 32_768;
export const MAX_ROW_BYTES = 32 << 20;
/** The names of all columns together, which every reader holds. */
export const MAX_NAME_CHARACTERS = 1 << 24;
/** Levels of arrays and objects, of which the row is the first. */
export const MAX_NESTING = 1000;
export const MAX_INDEXES = 64;
export const MAX_INDEX_COLUMNS = 16;
/** The most that a key, or the values of one row in one index, may take. */
export const MAX_SORT_KEY_BYTES = 1_000_000;

// The kinds of strip. A strip holds those cells of one column and one group that are of one kind.
export const BOOLEAN = 0;
/** A decimal number, as a whole number of its column's smallest unit. */
export const NUMBER = 1;
/** A string that spells such a number. */
export const NUMERAL = 2;
/** A string, as its place in the file's list of strings. */
export const LISTED = 3;
/** A string, as the number of UTF-16 units that it shares with the one before, and then the rest. */
export const SUFFIX = 4;
/** Any other number, in 64 bits. The kinds before this one have integers, and so a frame. */
export const FLOAT = 5;
export const TEXT = 6;
/** An array, an object or a bigint, as JSON text. */
export const JSON_TEXT = 7;
export const NULL_KIND = 8;
/** A string key, which only the trie holds. */
export const KEY = 9;
export const KIND_COUNT = 10;

/** Whether each cell of a kind has one of its group's texts. */
export function hasTexts(kind: number): boolean {
  return kind === TEXT || kind === JSON_TEXT || kind === SUFFIX;
}

// The ways in which a strip says which rows it holds.
export const NO_ROWS = 0;
export const OTHER_ROWS = 1;
export const ROW_MASK = 2;
export const ROW_LIST = 3;

// The ways in which a strip packs its integers.
/** Each in the width of its column's frame. */
export const PLAIN = 0;
/** The least, and then how far each is above it. */
export const OFFSETS = 1;
/** The first, and then how far each is above the one before. */
export const GAPS = 2;
/** The first, and then each difference, with its sign in the lowest bit. */
export const DIFFERENCES = 3;

// Where a key is looked up.
export const NO_KEY = 0;
/** Integers that fit their column's frame. */
export const KEY_IN_DIRECTORY = 1;
export const KEY_IN_TRIE = 2;

// The widths of fields, in bits.
export const FORM_BITS = 2;
export const KIND_BITS = 4;
export const PLACES_BITS = 4;
export const WIDTH_BITS = 6;
export const STRIDE_BITS = 3;
export const MAX_PLACES = 15;
/** Below this, scaling a decimal and rounding it gives its digits exactly. */
export const MAX_SCALED = 2 ** 50;
export const FLOAT_BITS = 64;
/** The most bits that one read gives. */
export const MAX_FIELD_BITS = 50;
/** A difference has one bit more than its frame. */
export const MAX_FRAME_BITS = MAX_FIELD_BITS - 1;

/** Ends each text. It is in no UTF-8. */
export const END_OF_TEXT = 0xff;

/** Every entry of the trie starts with a byte that says what it is in. This is the key's. */
export const KEY_ENTRIES = 0;

/** The first byte of an index's entries: of those for whole cells, or for the items of arrays. */
export function entriesOf(index: number, areItems: boolean): number {
  return 2 * index + (areItems ? 2 : 1);
}

/** How the integers of one kind are scaled and shifted: one stands for `(least + n) / 10^places`. */
export interface Frame {
  readonly places: number;
  readonly least: number;
  /** The bits that the greatest `n` may take. */
  readonly width: number;
}

/** 10^places. Multiplying is exact here in every engine; `**` need not be. */
export function scaleOf(places: number): number {
  let scale = 1;
  while (places-- > 0) scale *= 10;
  return scale;
}

/** A row's bit in the mask of its group. */
export function bitOf(row: number): number {
  return 1 << (row & (GROUP_ROWS - 1));
}

/** The number of rows in a mask. */
export function countRows(mask: number): number {
  const pairs = mask - ((mask >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** The mask of a group's first `count` rows, for a count from 0 to 32. */
export function firstRows(count: number): number {
  return count === GROUP_ROWS ? -1 : ~(-1 << count);
}

/** The first row of a mask that is not empty. */
export function firstRowOf(mask: number): number {
  return 31 - Math.clz32(mask & -mask);
}
