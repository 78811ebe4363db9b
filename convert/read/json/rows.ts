// JSON Lines, or an array of objects, as the rows of a table.

import { BLOB, orderBytes } from "../../../core/internal.ts";
import { ARRAY, OBJECT } from "../../../json/internal.ts";
import { typedValueOf } from "../../../json/internal_write.ts";
import { excerpt, type Warn } from "../../notice.ts";
import type { ReadOptions } from "../../options.ts";
import type { RowSink } from "../../sink.ts";
import { Doubts } from "../doubts.ts";
import { BEYOND_FLOATS, isInteger, Roundings } from "../numbers.ts";
import { JsonChildren } from "./children.ts";
import { JsonLines } from "./lines.ts";
import type { JsonRecord } from "./record.ts";

const REPEATED_NAME = (place: string): string =>
  `a record has two fields of one name (${place}); the last wins`;

/** `isChanges` is for the lines that patch a table, whose reader has no options to advise. */
export async function readJsonRows(
  chunks: AsyncIterable<Uint8Array>,
  options: ReadOptions,
  into: RowSink,
  warn: Warn,
  { isChanges = false }: { isChanges?: boolean } = {},
): Promise<void> {
  const { kind, key, indexes = [], form, encoding, keepDigits = false } = options;
  const source = kind === "jsonl"
    ? new JsonLines({ keepDigits, mayBeDocument: !isChanges, form, encoding })
    : new JsonChildren(options, { keepDigits, failure: "Cannot make a table" });
  const { record } = source;
  const lineOf = (): number => source.line;
  const [doubts, roundings] = [new Doubts(), new Roundings()];
  const values = new ValueReader(record, () => {
    if (!keepDigits) doubts.add(BEYOND_FLOATS, lineOf);
  });
  const names = new NameReader(record);
  let index = 0;

  into.start({ columns: [], key, indexes });
  await source.forEach(chunks, () => {
    if (record.kindOf(record.node) !== OBJECT) {
      record.fail(`a row must be an object, but it is ${excerpt(record.json(record.node))}`);
    }
    if (record.tape.repeats > 0) doubts.add(REPEATED_NAME, lineOf);
    for (const text of record.roundedIn(record.node)) roundings.add(text, lineOf);
    const fields = record.children(record.node);
    const place = kind === "jsonl" ? source.line : index++;
    into.add(names.read(fields), fields.map((field) => values.read(field)), place);
  });
  roundings.report(warn, isChanges ? "in quotes, it is kept as text" : undefined);
  doubts.report(warn);
}

/** Gives the names of a record's fields: the same list for as long as records have the same. */
class NameReader {
  #names: readonly string[] = [];
  #spelled: readonly Uint8Array[] = [];

  constructor(private readonly record: JsonRecord) {}

  read(fields: readonly number[]): readonly string[] {
    const { names } = this.record.tape;
    const spelled = this.#spelled;
    if (
      fields.length !== spelled.length || !fields.every((at, i) => names.equals(at, spelled[i]))
    ) {
      this.#names = fields.map((field) => this.record.nameOf(field));
      this.#spelled = this.#names.map(orderBytes);
    }
    return this.#names;
  }
}

class ValueReader {
  /** `onText` hears of each number that becomes a string, as no float or integer holds it. */
  constructor(private readonly record: JsonRecord, private readonly onText: () => void) {}

  read(node: number): unknown {
    const { record } = this;
    const scalar = record.scalar(node);
    if (scalar) {
      return scalar.tag === BLOB ? this.#literal(record.json(node)) : typedValueOf(scalar).value;
    }
    const children = record.children(node);
    return record.kindOf(node) === ARRAY
      ? children.map((item) => this.read(item))
      : Object.fromEntries(children.map((member) => [record.nameOf(member), this.read(member)]));
  }

  #literal(json: string): unknown {
    if (isInteger(json)) return BigInt(json);
    if (!/^[-\d]/.test(json)) return JSON.parse(json);
    this.onText();
    return json;
  }
}
