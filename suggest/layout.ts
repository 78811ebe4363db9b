// The numbers of a suggestions file, which docs/suggestions-format.md specifies.

import { optionalSection, SUGGESTIONS_SECTION } from "../core/internal.ts";
import type { DictInfo } from "../core/mod.ts";

/** The optional section of the dense file that holds the folding and the rank tree. */
export const SECTION_ID: number = SUGGESTIONS_SECTION;
export const LAYOUT_VERSION = 1;

// The section's header: four bytes, then three counts of four bytes each.
export const HEADER_BYTES = 16;
export const ITEM_COUNT_AT = 4;
export const DATA_COUNT_AT = 8;
export const TABLE_LENGTH_AT = 12;
/** With folding 2 the header has one more byte: the most characters in the term of a later word. */
export const WORD_LENGTH_AT = 16;

/**
 * So much of the section is fetched as a remote file is opened. It is room for the whole rank tree
 * of a small file, and for all but its lowest level up to some five million entries.
 */
export const AHEAD_BYTES = 64 << 10;

// How texts became terms.
export const NOT_FOLDED = 0;
export const FOLDING_1 = 1;
export const FOLDING_2 = 2;

/** In a key, this byte ends the term. A number follows, which keeps equal terms apart. */
export const TERM_END = 0;

// The first byte of a link: what its term is to the item.
export const ALIAS = 0x61;
export const LATER_WORD = 0x77;
/** Between a link's two numbers. */
export const COLON = 0x3a;

/** In place of JSON text in a record, this starts the index of a data entry. */
export const DATA_REFERENCE = 0x23;

// Which ASCII letters of its term an item has as capitals. In a record, this byte ends the weight.
export const AS_TERM = 0;
export const TITLE_CASE = 1;
export const UPPER_CASE = 2;

/** In a record, this byte ends the item's aliases, where it has them. No JSON text holds it. */
export const ALIASES_END = 0;

export function headerBytes(folding: number): number {
  return folding === FOLDING_2 ? WORD_LENGTH_AT + 1 : HEADER_BYTES;
}

/** The first so many characters of a term. */
export function cutTerm(term: string, characters: number): string {
  if (term.length <= characters) return term;
  return Array.from(term.slice(0, 2 * characters)).slice(0, characters).join("");
}

/** Whether a file was written by `encodeSuggestions`. */
export function hasSuggestions(info: DictInfo): boolean {
  return optionalSection(info, SECTION_ID) !== undefined;
}

/** A number from 1 up, as text that sorts as the numbers do: 1 to 9, `:10` to `:99`, `;100`. */
function ordinal(number: number): string {
  const digits = String(number);
  return number < 10 ? digits : String.fromCharCode(COLON + digits.length - 2) + digits;
}

/** What follows the term in the key of an entry that has so many of the same term before it. */
export function keyEnding(before: number, termLength: number): string {
  // The empty key would sort before the data entries.
  return before === 0 && termLength > 0 ? "" : `\0${ordinal(before + 1)}`;
}

export function dataKey(index: number): string {
  return `\0\0${ordinal(index + 1)}`;
}

/** How many nodes each level of the rank tree has, from the lowest up. */
export function levelSizes(entries: number, fanOut: number): number[] {
  const sizes: number[] = [];
  for (let size = entries; size > fanOut;) sizes.push(size = Math.ceil(size / fanOut));
  return sizes;
}
