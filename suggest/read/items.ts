// A file's items, in a form that `trp encode --suggest` reads back.

import {
  type DenseCursor,
  END,
  MORE,
  type Scan,
  type Store,
  type ValueSlot,
} from "../../core/internal.ts";
import { badEntry } from "../faults.ts";
import { itemMembers } from "../handle.ts";
import * as entry from "./entry.ts";
import { SuggestionFile } from "./file.ts";

/** An alias of punctuation alone has the empty term, and an empty alias would be dropped. */
const EMPTY_TERM_ALIAS = " ";

/**
 * Each item as the JSON text of a `SuggestionItem`, in the order of their terms. Only folding 2
 * keeps aliases as they were written; from any other file they come back as their terms, which match
 * the same queries.
 */
export function scanItemJson(store: Store): Scan<string> {
  let scan: Scan<string> | undefined;
  return () => (scan ??= scanOpened(new SuggestionFile(store)))();
}

function scanOpened(file: SuggestionFile): Scan<string> {
  /** By the index of an item, the terms of the aliases that link to it. */
  const linked = new Map<number, string[]>();
  const links = scanEntries(file, (cursor, value) => {
    if (!entry.isLink(value) || entry.isLaterWord(value)) return MORE;
    const { target } = entry.readLink(value, cursor.index);
    const term = entry.textIn(cursor.key, 0, entry.termLength(cursor), cursor.index);
    if (!linked.has(target)) linked.set(target, []);
    linked.get(target)!.push(term || EMPTY_TERM_ALIAS);
    return MORE;
  });
  const items = scanEntries(file, (cursor, value) => {
    if (entry.isLink(value)) return MORE;
    const item = entry.readItem(cursor, value, entry.readWeight(value, cursor.index));
    const aliases = linked.get(item.index) ?? file.aliasesOf(item);
    const json = file.jsonOf(item.data);
    if (json !== undefined) entry.parseData(json, item.index);
    return `{${itemMembers(item.text, item.weight, aliases, json)}}`;
  });
  let hasAliases = file.hasWholeItems;
  return () => {
    hasAliases ||= links() === END;
    return hasAliases ? items() : MORE;
  };
}

/** Reads each entry that has a term. A read that misses bytes is made again, after a new seek. */
function scanEntries(
  { store, firstTerm }: SuggestionFile,
  read: (cursor: DenseCursor, value: ValueSlot) => string | typeof MORE,
): Scan<string> {
  const cursor = store.cursor();
  let index = firstTerm;
  let isJustBefore = false;
  return () => {
    if (index >= store.size) return END;
    const canStep = isJustBefore;
    isJustBefore = false;
    if (!(canStep ? cursor.next() : cursor.seekIndex(index))) badEntry(index, "is missing");
    const result = read(cursor, cursor.value());
    index++;
    isJustBefore = true;
    return result;
  };
}
