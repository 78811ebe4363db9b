import { compareBytes, type Store } from "../core/internal.ts";
import { ByteList, IntList } from "../core/internal_write.ts";
import { badEntry, badSection } from "./faults.ts";
import { dataKey, keyEnding } from "./layout.ts";
import { rankItems, rankTreeBytes } from "./ranks.ts";
import * as entry from "./read/entry.ts";
import { SuggestionFile } from "./read/file.ts";

/** What the entries with terms say. Each is known by its index less the number of data entries. */
class Entries {
  /** For each entry: the entry of its item; a link's rank, else -1; and its place in its term. */
  readonly targets: IntList = new IntList();
  readonly linkRanks: IntList = new IntList();
  readonly repeats: IntList = new IntList();
  readonly laterWords: ByteList = new ByteList();
  /** For each item, in the order of their entries. */
  readonly weights: number[] = [];
  readonly texts: ByteList = new ByteList();
  readonly textBounds: IntList = new IntList();
}

/**
 * Checks all that a search relies on beyond the dense format: every entry, and every rank, for
 * which it sorts the items again. The store is wholly in memory, and has passed its own `validate`.
 */
export function validateSuggestions(store: Store): void {
  const file = new SuggestionFile(store);
  const { cursor, firstTerm, tree } = file;
  for (let index = 0; index < firstTerm; index++) {
    entry.parseData(entry.readData(cursor, index, firstTerm), index);
    const key = entry.textIn(cursor.key, 0, cursor.length, index);
    if (key !== dataKey(index)) badEntry(index, "does not have the key of a data entry");
  }
  const entries = readEntries(file);
  const count = entries.weights.length;
  if (count !== file.itemCount) {
    badSection(`counts ${file.itemCount} items, but there are ${count}`);
  }
  const expected = rankTreeBytes(rankEntries(entries, firstTerm), tree.fanOut, tree.rankBytes);
  const found = file.store.bytes(tree.start, tree.end);
  if (compareBytes(found, expected) !== 0) badSection("has ranks that are not those of the items");
}

function readEntries(file: SuggestionFile): Entries {
  const { firstTerm, itemCount, store } = file;
  const cursor = store.cursor();
  const entries = new Entries();
  entries.textBounds.push(0);
  let last: string | undefined;
  let repeats = 0;
  for (let found = cursor.seekIndex(firstTerm); found; found = cursor.next()) {
    const { index } = cursor;
    const length = entry.termLength(cursor);
    const term = entry.textIn(cursor.key, 0, length, index);
    repeats = term === last ? repeats + 1 : 0;
    last = term;
    const ending = entry.textIn(cursor.key, length, cursor.length, index);
    if (ending !== keyEnding(repeats, length)) {
      badEntry(index, "has the wrong number after its term");
    }
    const value = cursor.value();
    entries.repeats.push(repeats);
    entries.laterWords.push(entry.isLaterWord(value) ? 1 : 0);
    if (entry.isLink(value)) {
      const { rank, target } = entry.readLink(value, index);
      if (rank >= itemCount || target < firstTerm || target >= store.size) {
        badEntry(index, "links to no item");
      }
      entries.targets.push(target - firstTerm);
      entries.linkRanks.push(rank);
      continue;
    }
    const item = entry.readItem(cursor, value, entry.readWeight(value, index));
    const { weight, text, data, aliases } = item;
    if (text === "" || file.folding.termOf(text) !== term) {
      badEntry(index, "has a text that does not fold to its term");
    }
    if (typeof data === "string") entry.parseData(data, index);
    else if (data !== undefined && data >= firstTerm) badEntry(index, "refers to no data entry");
    if (aliases !== undefined && !file.hasWholeItems) badEntry(index, "has data that is not JSON");
    file.aliasesOf(item);
    entries.targets.push(index - firstTerm);
    entries.linkRanks.push(-1);
    entries.weights.push(weight);
    entries.texts.appendText(text);
    entries.textBounds.push(entries.texts.length);
  }
  return entries;
}

/** The rank of each entry's item, once the links and the order within each term agree with it. */
function rankEntries(entries: Entries, firstTerm: number): Int32Array {
  const itemRanks = rankItems(entries.weights, entries.texts.items, entries.textBounds.view());
  const linkRanks = entries.linkRanks.view();
  const laterWords = entries.laterWords.items;
  let item = 0;
  const ranks = linkRanks.map((rank) => rank < 0 ? itemRanks[item++] : rank);
  ranks.forEach((rank, i) => {
    const target = entries.targets.items[i];
    if (linkRanks[target] >= 0) badEntry(firstTerm + i, "links to no item");
    if (ranks[target] !== rank) badEntry(firstTerm + i, "does not have the rank of its item");
    if (entries.repeats.items[i] === 0) return;
    if ((laterWords[i] - laterWords[i - 1] || rank - ranks[i - 1]) <= 0) {
      badEntry(firstTerm + i, "is out of order within its term");
    }
  });
  return ranks;
}
