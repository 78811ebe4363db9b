import { SortedEntries } from "../core/write/sorted_entries.ts";
import { sharedLength } from "../core/bytes.ts";
import { encodeSorted } from "../core/write/encode_sorted.ts";
import type { Cursor } from "../core/store.ts";
import { TYPE_NAMES } from "../core/tags.ts";
import type { EncodeOptions } from "../core/types.ts";
import type { JsonReader } from "../json/read/reader.ts";
import { named } from "./errors.ts";
import { Collector } from "../convert/collector.ts";
import { entriesOf, hasKeys } from "../convert/write/top_level.ts";

export interface MergeInput {
  readonly path: string;
  readonly reader: JsonReader;
}

/** Writes the entries of all the inputs as one file. Of equal keys, the later file's stays. */
export function merge(inputs: readonly MergeInput[], options: EncodeOptions): Uint8Array {
  if (inputs.length === 1 || inputs.every(({ reader }) => reader.plain)) {
    return encodeSorted(mergeStored(inputs), options);
  }
  return mergeMembers(inputs, options);
}

/** Copies keys and values as they are stored, metadata included, so nothing about them changes. */
function mergeStored(inputs: readonly MergeInput[]): SortedEntries {
  const entries = new SortedEntries();
  let path = "";
  try {
    let heads = inputs.flatMap((input) => {
      path = input.path;
      const cursor = input.reader.source.store.cursor();
      return cursor.seekIndex(0) ? [{ path, cursor }] : [];
    });
    while (heads.length > 0) {
      const least = heads.reduce((a, b) => compare(a.cursor, b.cursor) < 0 ? a : b);
      path = least.path;
      copyEntry(least.cursor, entries);
      const passed = heads.filter((head) => head !== least && !compare(head.cursor, least.cursor));
      for (const head of [...passed, least]) {
        path = head.path;
        if (!head.cursor.next()) heads = heads.filter((other) => other !== head);
      }
    }
  } catch (error) {
    throw named(path, error);
  }
  return entries;
}

function compare(a: Cursor, b: Cursor): number {
  const shared = sharedLength(a.key, a.length, b.key, b.length);
  return (shared < a.length ? a.key[shared] : -1) - (shared < b.length ? b.key[shared] : -1);
}

function copyEntry(cursor: Cursor, entries: SortedEntries): void {
  entries.addKey(cursor.key, 0, cursor.length);
  const slot = cursor.value();
  if (slot.type !== "string" && slot.type !== "blob") entries.values.add(slot.typed());
  else entries.values.addBytes(TYPE_NAMES.indexOf(slot.type), slot.buffer, slot.start, slot.end);
}

/**
 * A document's keys are paths, and a mix of two files' paths need not be a document at all. So each
 * top-level member is taken whole from the last file that has it.
 */
function mergeMembers(inputs: readonly MergeInput[], options: EncodeOptions): Uint8Array {
  const isOrdered = inputs.some(({ reader }) => reader.source.ordered);
  const into = new Collector({ ...options, keyOrder: isOrdered ? "source" : "sorted" });
  if (!inputs.some(({ reader }) => reader.plain)) into.becomeDocument();
  for (const { path, reader } of inputs) {
    try {
      if (!hasKeys(reader)) {
        throw new Error("Cannot merge it with others: its JSON is not an object, and has no keys");
      }
      for (const { key, json, stored } of entriesOf(reader)) {
        if (stored) into.add(key, stored);
        else into.addJson(key, json);
      }
    } catch (error) {
      throw named(path, error);
    }
  }
  return into.build().bytes;
}
