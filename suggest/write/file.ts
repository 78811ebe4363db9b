// Lays collected items out as the entries and the section of a dense file.

import { BLOB, STRING, viewOf } from "../../core/internal.ts";
import {
  ByteList,
  compareKeys,
  encodeSorted,
  type Progress,
  SortedEntries,
  sortKeys,
  stage,
} from "../../core/internal_write.ts";
import { formatFoldTable } from "../fold/table.ts";
import * as layout from "../layout.ts";
import { rankItems, rankTreeBytes } from "../ranks.ts";
import { type ItemList, TEXT } from "./items.ts";

/** A node of the rank tree covers so many entries or nodes. A result costs a run of entries. */
const LEAST_FAN_OUT = 8;
const MOST_FAN_OUT = 16;
/** Results lie far apart, and a remote reader fetches whole pages around each: 4 KiB, not 16. */
const PAGE_SHIFT = 12;
/** A query seeks once for each bound and each result, and a seek passes half a bucket. */
const BUCKET_SHARE = 0.5;
/** The part of the reported progress that ranking and sorting take. */
const SORTING_SHARE = 0.15;

export function writeSuggestions(items: ItemList, progress: Progress): Uint8Array<ArrayBuffer> {
  const { weights, texts, owners } = items;
  const ranks = rankItems(weights, texts.bytes.items, texts.bounds.view());
  const order = sortTerms(items, ranks);
  const section = writeSection(items, order.map((term) => ranks[owners.items[term]]));
  return encodeSorted(
    listEntries(items, order, ranks),
    { format: "dense", onProgress: stage(progress, SORTING_SHARE, 1) },
    [{ id: layout.SECTION_ID, bytes: section, pageShift: PAGE_SHIFT, bucketShare: BUCKET_SHARE }],
  );
}

/** The terms in the order of their entries: by bytes, then later words last, then by rank. */
function sortTerms({ terms, owners, roles }: ItemList, ranks: Int32Array): Int32Array {
  const bytes = terms.bytes.items;
  const bounds = terms.bounds.view();
  const order = sortKeys(bytes, bounds);
  const placeOf = (term: number): number =>
    ranks[owners.items[term]] + (roles.items[term] === layout.LATER_WORD ? ranks.length : 0);
  for (let start = 0, end = 1; start < order.length; start = end++) {
    while (end < order.length && compareKeys(bytes, bounds, order[start], order[end], 0) === 0) {
      end++;
    }
    if (end - start > 1) order.subarray(start, end).sort((a, b) => placeOf(a) - placeOf(b));
  }
  return order;
}

function listEntries(items: ItemList, order: Int32Array, ranks: Int32Array): SortedEntries {
  const { terms, longData } = items;
  const owners = items.owners.items;
  const roles = items.roles.items;
  const bounds = terms.bounds.view();
  const entries = new SortedEntries();
  const buffer = new ByteList();
  const addKey = (start: number, end: number, ending: string): void => {
    buffer.length = 0;
    buffer.append(terms.bytes.items, start, end);
    buffer.appendText(ending);
    entries.addKey(buffer.items, 0, buffer.length);
    buffer.length = 0;
  };

  for (const [json, index] of longData) {
    addKey(0, 0, layout.dataKey(index));
    entries.values.addString(json);
  }

  const indexes = new Int32Array(ranks.length);
  order.forEach((term, i) => {
    if (roles[term] === TEXT) indexes[owners[term]] = longData.size + i;
  });
  let repeats = 0;
  order.forEach((term, i) => {
    const isRepeat = i > 0 && compareKeys(terms.bytes.items, bounds, order[i - 1], term, 0) === 0;
    repeats = isRepeat ? repeats + 1 : 0;
    const [start, end] = [bounds[term], bounds[term + 1]];
    addKey(start, end, layout.keyEnding(repeats, end - start));
    const item = owners[term];
    if (roles[term] === TEXT) return addItem(entries, items, item, buffer);
    buffer.push(roles[term]);
    buffer.appendText(`${ranks[item]}:${indexes[item]}`);
    entries.values.addBytes(STRING, buffer.items, 0, buffer.length);
  });
  return entries;
}

function addItem({ values }: SortedEntries, items: ItemList, item: number, buffer: ByteList): void {
  const weight = items.weights[item];
  const { bytes, bounds } = items.records;
  const [start, end] = [bounds.items[item], bounds.items[item + 1]];
  const hasWeight = !Object.is(weight, 0);
  if (start === end) return values.add(hasWeight ? weight : null);
  if (hasWeight) buffer.appendText(weight === 0 ? "-0" : String(weight));
  buffer.append(bytes.items, start, end);
  values.addBytes(BLOB, buffer.items, 0, buffer.length);
}

function writeSection(items: ItemList, entryRanks: Int32Array): Uint8Array {
  const count = items.weights.length;
  let rankBytes = 1;
  while (count > 256 ** rankBytes) rankBytes++;
  const table = new TextEncoder().encode(formatFoldTable(items.foldTable));
  const headerBytes = layout.headerBytes(items.foldingNumber);
  const nodesAhead = (layout.AHEAD_BYTES - headerBytes - table.length) / rankBytes;
  const fanOut = fanOutFor(entryRanks.length, nodesAhead);
  const tree = rankTreeBytes(entryRanks, fanOut, rankBytes);

  const section = new Uint8Array(headerBytes + table.length + tree.length);
  section.set([layout.LAYOUT_VERSION, items.foldingNumber, fanOut, rankBytes]);
  const view = viewOf(section);
  view.setUint32(layout.ITEM_COUNT_AT, count);
  view.setUint32(layout.DATA_COUNT_AT, items.longData.size);
  view.setUint32(layout.TABLE_LENGTH_AT, table.length);
  if (items.foldingNumber === layout.FOLDING_2) section[layout.WORD_LENGTH_AT] = items.wordLength;
  section.set(table, headerBytes);
  section.set(tree, headerBytes + table.length);
  return section;
}

/** A narrow tree is quicker to search but larger, and is chosen while opening fetches all of it. */
function fanOutFor(entries: number, mostNodes: number): number {
  const nodes = (fanOut: number): number =>
    layout.levelSizes(entries, fanOut).reduce((sum, size) => sum + size, 0);
  let fanOut = LEAST_FAN_OUT;
  while (fanOut < MOST_FAN_OUT && nodes(fanOut) > mostNodes) fanOut++;
  return fanOut;
}
