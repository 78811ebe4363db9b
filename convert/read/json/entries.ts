// JSON Lines, or an array of records, as an entry for each line or item.

import { PayloadBuffer } from "../../../json/internal_write.ts";
import { type Collector, inLine, isEntryFault } from "../../collector.ts";
import { notice, option, type Warn } from "../../notice.ts";
import type { ReadOptions } from "../../options.ts";
import { Roundings } from "../numbers.ts";
import { JsonChildren } from "./children.ts";
import { EntryFields } from "./entry_fields.ts";
import { JsonLines } from "./lines.ts";
import { Field, type JsonRecord } from "./record.ts";

/** Adds the record at hand. Returns the node that it stored as it was parsed, if there is one. */
type Adder = (line?: number) => number | undefined;

/** Reads the entries that `list --json` prints, or with a `key` any records. */
export async function readEntries(
  chunks: AsyncIterable<Uint8Array>,
  options: ReadOptions,
  keepOrder: boolean,
  into: Collector,
  warn: Warn,
): Promise<void> {
  const { kind, key, value, form, encoding, keepDigits } = options;
  const parsing = { keepOrder, keepDigits };
  const outerDepth = key !== undefined && value === undefined ? 1 : 0;
  const failure = notice`Cannot use ${option(key === undefined ? "value" : "key")}`;
  const source = kind === "jsonl"
    ? new JsonLines({ ...parsing, mayBeDocument: true, form, encoding, outerDepth })
    : new JsonChildren(options, { ...parsing, failure });
  const { record } = source;
  const add = isKeyed(options) ? recordAdder(record, options, into) : entryAdder(record, into);
  const roundings = new Roundings();
  await source.forEach(chunks, () => {
    try {
      // In a document, the line takes a search to find, and so only an error asks for it.
      const stored = add(kind === "jsonl" ? source.line : undefined);
      if (stored === undefined) return;
      for (const text of record.roundedIn(stored)) roundings.add(text, () => source.line);
    } catch (error) {
      if (isEntryFault(error)) record.fail(error.message.replace(/^Cannot/, "cannot"));
      throw error;
    }
  });
  roundings.report(warn);
}

/** Whether the options pick fields out of records. */
export function isKeyed({ key, value }: ReadOptions): boolean {
  return key !== undefined || value !== undefined;
}

/** Makes a function that adds the record at hand under its key: one field of it, or the whole. */
function recordAdder(record: JsonRecord, options: ReadOptions, into: Collector): Adder {
  const key = new Field(options.key ?? "key");
  const value = options.value === undefined ? undefined : new Field(options.value);
  return (line) => {
    const name = record.key(key);
    const node = value ? record.require(value) : record.node;
    into.addNode(name, record.tape, node, line);
    return node;
  };
}

function entryAdder(record: JsonRecord, into: Collector): Adder {
  // `fuzzy` prints a distance, which is no part of an entry.
  const fields = new EntryFields(record, [new Field("distance")]);
  const buffer = new PayloadBuffer();
  const forRecords = notice`for a record, name its key with ${option("key")}, or use ${
    option("table", true)
  }`;
  return (line) => {
    if (!fields.isEntry) record.fail(notice`it is not {"key":…,"value":…}; ${forRecords}`);
    const key = fields.readKey();
    const type = record.find(fields.type);
    if (type === undefined) {
      const value = record.find(fields.value);
      if (value === undefined) into.add(key, null, line);
      else into.addNode(key, record.tape, value, line);
      return value;
    }
    let typed;
    try {
      typed = fields.readTyped(type, buffer, into.isDocument);
    } catch (error) {
      throw inLine(line, error);
    }
    if (typeof typed === "string") record.fail(notice`${typed}; ${forRecords}`);
    else into.addStored(key, typed, line);
    return undefined;
  };
}
