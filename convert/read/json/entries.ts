// JSON Lines, or an array of records, as an entry for each line or item.

import { ARRAY, PayloadBuffer, SCALAR } from "../../../json/internal.ts";
import { type Collector, inLine, isEntryFault } from "../../collector.ts";
import { ConvertError, notice, option } from "../../notice.ts";
import type { ReadOptions } from "../reader.ts";
import type { Passage } from "../text.ts";
import { EntryFields } from "./entry_fields.ts";
import { JsonLines } from "./lines.ts";
import { Field, type JsonRecord } from "./record.ts";
import { JsonChildren } from "./stream.ts";

/** JSON Lines: the entries that `list --json` prints, or with a `key` any records. */
export async function readJsonLines(
  passages: AsyncIterable<Passage>,
  options: ReadOptions,
  keepOrder: boolean,
  into: Collector,
): Promise<void> {
  const lines = new JsonLines({
    keepOrder,
    mayBeDocument: true,
    form: options.form,
    outerDepth: options.key !== undefined && options.value === undefined ? 1 : 0,
  });
  const add = isKeyed(options)
    ? recordAdder(lines.record, options, into)
    : entryAdder(lines.record, into);
  await lines.forEach(passages, () => add(lines.line));
}

/** Reads an array of records as if each were a line of JSON Lines. */
export async function readKeyedArray(
  chunks: AsyncIterable<Uint8Array>,
  options: ReadOptions,
  keepOrder: boolean,
  into: Collector,
): Promise<void> {
  const stream = new JsonChildren(options, keepOrder);
  const add = recordAdder(stream.record, options, into);
  const requireArray = (): void => {
    if (stream.root === ARRAY) return;
    const used = option(options.key === undefined ? "value" : "key");
    const state = stream.root === SCALAR
      ? "the JSON is one value"
      : notice`the JSON is an object; for a record on each line, add ${option("kind", "jsonl")}`;
    throw new ConvertError(notice`Cannot use ${used}: it needs an array of records, but ${state}`);
  };
  await stream.forEach(chunks, () => {
    requireArray();
    try {
      add();
    } catch (error) {
      if (isEntryFault(error)) stream.record.fail(error.message.replace(/^Cannot/, "cannot"));
      throw error;
    }
  });
  requireArray();
}

/** Whether the options pick fields out of records. */
export function isKeyed({ key, value }: ReadOptions): boolean {
  return key !== undefined || value !== undefined;
}

/** Makes a function that adds the record at hand under its key: one field of it, or the whole. */
function recordAdder(
  record: JsonRecord,
  options: ReadOptions,
  into: Collector,
): (line?: number) => void {
  const key = new Field(options.key ?? "key");
  const value = options.value === undefined ? undefined : new Field(options.value);
  return (line) => {
    into.addNode(record.key(key), record.tape, value ? record.require(value) : record.node, line);
  };
}

function entryAdder(record: JsonRecord, into: Collector): (line: number) => void {
  // `fuzzy` prints a distance, which is no part of an entry.
  const fields = new EntryFields(record, [new Field("distance")]);
  const buffer = new PayloadBuffer();
  const forRecords = notice`for a record, name its key with ${option("key")}`;
  return (line) => {
    if (!fields.isEntry) record.fail(notice`it is not {"key":…,"value":…}; ${forRecords}`);
    const key = fields.readKey();
    const type = record.find(fields.type);
    if (type === undefined) {
      const value = record.find(fields.value);
      return value === undefined
        ? into.add(key, null, line)
        : into.addNode(key, record.tape, value, line);
    }
    let typed;
    try {
      typed = fields.readTyped(type, buffer, into.isDocument);
    } catch (error) {
      throw inLine(line, error);
    }
    if (typeof typed === "string") record.fail(notice`${typed}; ${forRecords}`);
    else into.addStored(key, typed, line);
  };
}
