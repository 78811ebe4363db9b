// The records of a JSON input as text, for a reader that makes something else of them than entries.

import { OBJECT, SCALAR } from "../../../json/internal.ts";
import { ConvertError, type Notice } from "../../notice.ts";
import type { ReadOptions } from "../reader.ts";
import { readPassages } from "../text.ts";
import { JsonLines } from "./lines.ts";
import { Field, type JsonRecord } from "./record.ts";
import { JsonChildren } from "./stream.ts";

/** A record, which holds only until the next. */
export interface RecordText {
  /** Its name, if it is a member of the root. */
  readonly name: string | undefined;
  /** Its exact JSON text. */
  json(): string;
  /** The names of its fields, in the order that they came. */
  fieldNames(): string[];
  /** The JSON text of a field, by its name or else by its path. */
  field(name: string): string | undefined;
  /** Refuses the record, and says where it is. */
  fail(state: Notice | string): never;
}

/** Calls back with each line of JSON Lines, or each item or member of a JSON document's root. */
export async function readJsonRecords(
  chunks: AsyncIterable<Uint8Array>,
  options: ReadOptions,
  take: (record: RecordText) => void,
): Promise<void> {
  const fields = new Map<string, Field>();
  const textOf = (record: JsonRecord, name?: string): RecordText => ({
    name,
    json: () => record.json(record.node),
    fieldNames: () => record.fieldNames(),
    field(name): string | undefined {
      if (!fields.has(name)) fields.set(name, new Field(name));
      const node = record.find(fields.get(name)!);
      return node === undefined ? undefined : record.json(node);
    },
    fail: record.fail,
  });
  if (options.kind === "jsonl") {
    const lines = new JsonLines({ keepOrder: false, mayBeDocument: true, form: options.form });
    return await lines.forEach(
      readPassages(chunks, options.encoding),
      () => take(textOf(lines.record)),
    );
  }
  const stream = new JsonChildren(options, false);
  const { record } = stream;
  await stream.forEach(chunks, () => {
    take(textOf(record, stream.root === OBJECT ? record.nameOf(record.node) : undefined));
  });
  if (stream.root === SCALAR) {
    throw new ConvertError("Cannot read records: the JSON is one value, and no array or object");
  }
}
