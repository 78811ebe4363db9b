import { scanRange } from "../../core/query/range.ts";
import { iterate, run } from "../../core/task.ts";
import { ARRAY, OBJECT } from "../../json/layout.ts";
import type { Listed } from "../../json/read/listing.ts";
import { textAt } from "../../json/read/lookup.ts";
import type { JsonReader } from "../../json/read/reader.ts";
import { type Entry, entryReader } from "../entries.ts";

/** A dictionary's entries, or the members of a document that is an object, each with its subtree. */
export function* entriesOf(reader: JsonReader): Generator<Entry> {
  if (reader.plain) {
    const { source } = reader;
    for (const entry of iterate(scanRange(source.store, entryReader(source)))) yield entry!;
  } else for (const key of run(reader.keys())!) yield { key, ...run(textAt(reader, [key]))! };
}

/** The elements of a document that is an array, or the one value of a document that is a scalar. */
export function* elementsOf(reader: JsonReader): Generator<Listed> {
  if (reader.source.root !== ARRAY) return yield run(textAt(reader, []))!;
  const length = run(reader.length())!;
  // The C reference stores nothing for an empty container, and so can leave gaps.
  for (let i = 0; i < length; i++) yield run(textAt(reader, [i])) ?? { type: "null", json: "null" };
}

export function hasKeys(reader: JsonReader): boolean {
  return reader.source.root === OBJECT;
}
