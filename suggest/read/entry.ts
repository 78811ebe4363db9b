// The entry at a cursor: an item, or a link to one.

import {
  type Cursor,
  decodeUtf8,
  type DenseCursor,
  type ValueSlot,
  withRoom,
} from "../../core/internal.ts";
import { badEntry } from "../faults.ts";
import * as layout from "../layout.ts";

/** JSON text, or the index of the data entry that has it. */
export type StoredJson = string | number | undefined;

export interface Item {
  /** The index of its entry. */
  readonly index: number;
  readonly weight: number;
  readonly text: string;
  readonly data: StoredJson;
  /** An array of texts. */
  readonly aliases: StoredJson;
}

/** An alias or a later word. */
export interface Link {
  readonly rank: number;
  /** The index of the item's entry. */
  readonly target: number;
}

const SPACE = 0x20;
const ZERO = 0x30;
/** So many digits are always a safe integer. */
const SAFE_DIGITS = 15;
/** Texts are compared in runs of this length first, which the engine does far faster. */
const LONG_RUN = 512;
const DECIMAL = /^-?\d+(\.\d+)?(e[-+]\d+)?$/;

/** Where a text is put together. */
let spelled: Uint8Array = new Uint8Array(0);

/** The order of results with as many typos. It agrees with the ranks in the file. */
export function compareItems(a: Item, b: Item): number {
  return b.weight - a.weight || compareText(a.text, b.text) || a.index - b.index;
}

/** By code point, which is the order of UTF-8 bytes; `<` compares UTF-16 units. */
function compareText(a: string, b: string): number {
  let at = 0;
  while (at + LONG_RUN < a.length && a.slice(at, at + LONG_RUN) === b.slice(at, at + LONG_RUN)) {
    at += LONG_RUN;
  }
  while (at < a.length && a.charCodeAt(at) === b.charCodeAt(at)) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}

/** How many bytes of the current key are its term. */
export function termLength({ key, length }: Cursor): number {
  let at = 0;
  while (at < length && key[at] !== layout.TERM_END) at++;
  return at;
}

export function isLink(value: ValueSlot): boolean {
  return value.type === "string";
}

export function isLaterWord(value: ValueSlot): boolean {
  return isLink(value) && value.buffer[value.start] === layout.LATER_WORD;
}

export function readLink({ buffer, start, end }: ValueSlot, index: number): Link {
  let colon = start;
  while (colon < end && buffer[colon] !== layout.COLON) colon++;
  const rank = integerIn(buffer, start + 1, colon);
  const target = integerIn(buffer, colon + 1, end);
  const hasRole = buffer[start] === layout.ALIAS || buffer[start] === layout.LATER_WORD;
  if (!hasRole || rank < 0 || target < 0) badEntry(index, "has a string that is no link");
  return { rank, target };
}

/** An item's weight, which costs much less than the whole item. */
export function readWeight(value: ValueSlot, index: number): number {
  if (value.type === "null") return 0;
  let weight: unknown = value.scalar;
  if (value.type === "blob") {
    const { buffer, start } = value;
    const end = casingAt(value, index);
    const integer = end === start ? 0 : integerIn(buffer, start, end);
    if (integer >= 0) return integer;
    const text = decodeUtf8(buffer, start, end) ?? "";
    weight = DECIMAL.test(text) && Number(text);
  }
  if (isLink(value) || !Number.isFinite(weight)) badEntry(index, "has no finite weight");
  return weight as number;
}

export function readItem(cursor: DenseCursor, value: ValueSlot, weight: number): Item {
  const { key, index } = cursor;
  const length = termLength(cursor);
  if (value.type !== "blob") {
    const text = textIn(key, 0, length, index);
    return { index, weight, text, data: undefined, aliases: undefined };
  }

  const { buffer, end } = value;
  let at = casingAt(value, index);
  const casing = buffer[at++];
  // `ByteReader` checks nothing, and a record may be damaged.
  const varint = (): number => {
    for (let number = 0, shift = 0; at < end && shift <= 21; shift += 7) {
      number |= (buffer[at] & 0x7f) << shift;
      if (buffer[at++] < 0x80) return number;
    }
    badEntry(index, "has a record that is cut off");
  };

  const text = spelled = withRoom(spelled, length + end - at);
  let written = 0;
  let read = 0;
  for (let edits = varint(); edits > 0; edits--) {
    const keptEnd = read + varint();
    const removedEnd = keptEnd + varint();
    const insertedEnd = varint() + at;
    if (removedEnd > length || insertedEnd > end) {
      badEntry(index, "has an edit that is out of range");
    }
    while (read < keptEnd) text[written++] = casedByte(key, read++, casing);
    while (at < insertedEnd) text[written++] = buffer[at++];
    read = removedEnd;
  }
  while (read < length) text[written++] = casedByte(key, read++, casing);
  let dataStart = end;
  while (dataStart > at && buffer[dataStart - 1] !== layout.ALIASES_END) dataStart--;
  return {
    index,
    weight,
    text: textIn(text, 0, written, index),
    data: jsonIn(buffer, dataStart, end, index),
    aliases: jsonIn(buffer, at, dataStart - 1, index),
  };
}

/** Where a record's weight ends. */
function casingAt({ buffer, start, end }: ValueSlot, index: number): number {
  while (start < end && buffer[start] > layout.UPPER_CASE) start++;
  return start < end ? start : badEntry(index, "has a record that is cut off");
}

function casedByte(term: Uint8Array, at: number, casing: number): number {
  const byte = term[at];
  if (casing === layout.AS_TERM || byte < 0x61 || byte > 0x7a) return byte;
  return casing === layout.UPPER_CASE || at === 0 || term[at - 1] === SPACE ? byte - 0x20 : byte;
}

function jsonIn(record: Uint8Array, start: number, end: number, index: number): StoredJson {
  if (start >= end) return undefined;
  if (record[start] !== layout.DATA_REFERENCE) return textIn(record, start, end, index);
  const reference = integerIn(record, start + 1, end);
  return reference >= 0 ? reference : badEntry(index, "has a data reference that is no number");
}

/** The JSON text in a data entry, of which the file has `count`. */
export function readData(cursor: Cursor, index: number, count: number): string {
  if (index >= count || !cursor.seekIndex(index)) {
    badEntry(index, "is referred to, but is no data entry");
  }
  const { type, buffer, start, end } = cursor.value();
  return type === "string"
    ? textIn(buffer, start, end, index)
    : badEntry(index, "has data that is no string");
}

export function parseData(json: string, index: number): unknown {
  try {
    return JSON.parse(json);
  } catch {
    badEntry(index, "has data that is not JSON");
  }
}

/** The number that some ASCII digits spell, or -1 if the bytes are anything else. */
function integerIn(bytes: Uint8Array, start: number, end: number): number {
  if (start >= end || end - start > SAFE_DIGITS) return -1;
  let number = 0;
  for (let at = start; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) return -1;
    number = number * 10 + digit;
  }
  return number;
}

export function textIn(bytes: Uint8Array, start: number, end: number, index: number): string {
  return decodeUtf8(bytes, start, end) ?? badEntry(index, "has text that is not UTF-8");
}
