// The records of a JSON input as text, for a reader that makes something else of them than entries.

import type { Notice } from "../../notice.ts";
import type { ReadOptions } from "../../options.ts";
import { JsonChildren } from "./children.ts";
import { JsonLines } from "./lines.ts";
import { Field, type JsonRecord } from "./record.ts";

/** A record, which holds only until the next. */
export interface RecordText {
  /** Its name, if it is a member of an object. */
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

/** Calls back with each line of JSON Lines, or each item or member at the options' `path`. */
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
  const { kind, form, encoding } = options;
  const keepDigits = true;
  if (kind === "jsonl") {
    const lines = new JsonLines({ keepDigits, mayBeDocument: true, form, encoding });
    return await lines.forEach(chunks, () => take(textOf(lines.record)));
  }
  const failure = "Cannot read input";
  const children = new JsonChildren(options, { keepDigits, failure, takesMembers: true });
  await children.forEach(chunks, () => take(textOf(children.record, children.name)));
}
