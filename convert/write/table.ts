import type { Key } from "../../core/mod.ts";
import { type Container, isWhole, OBJECT, type Part } from "../../json/internal.ts";
import { ConvertError, notice, option } from "../notice.ts";
import { isFilled } from "../read/text.ts";
import { csvCell, csvLine, type CsvStyle, doubleQuotes } from "./csv.ts";
import type { Items } from "./items.ts";
import { keyText, plainText, unwritable } from "./lines.ts";

/** The columns after the key: a record's fields, one for the whole value, or none. */
export type Columns = { readonly fields: readonly string[]; readonly rows: number } | {
  readonly fields?: undefined;
  readonly hasValue: boolean;
};

/** The header is held in memory. Objects with this many names between them are no records. */
const MAX_FIELDS = 1 << 20;

/**
 * A document's header depends on all its values, so this pass comes first. Values that are all
 * objects get a column for each member name, in the order first met.
 */
export function findColumns(items: Items, onItem: () => void): Columns {
  const fields = new Set<string>();
  const add = (name: string): void => {
    if (fields.add(keyText(name)).size <= MAX_FIELDS) return;
    const state = `Cannot write a table: it has over ${MAX_FIELDS} columns`;
    throw new ConvertError(notice`${state}; ${option("outputKind", "jsonl")} can hold it`);
  };
  let rows = 0;
  let areObjects = true;
  let hasValue = !items.hasKeys;
  for (const [, value] of items) {
    const type = isWhole(value) ? value.type : value.kind === OBJECT ? "object" : "array";
    areObjects &&= type === "object";
    hasValue ||= type !== "null";
    if (!areObjects && hasValue) break;
    if (isWhole(value)) value.members?.forEach((_, name) => fields.has(name) || add(name));
    else {
      for (const name of items.stream!.names(value)) add(name);
      items.stream!.pass(value);
    }
    rows++;
    onItem();
  }
  return areObjects && fields.size > 0 ? { fields: [...fields], rows } : { hasValue };
}

/** A header, then a row an item. */
export function* tableRows(items: Items, columns: Columns, style: CsvStyle): Generator<string> {
  const { fields } = columns;
  const names = fields ?? (columns.hasValue ? ["value"] : []);
  yield csvLine(items.hasKeys ? ["key", ...names] : names, style);
  for (const [key, value] of items) {
    if (!isWhole(value)) {
      yield* longRow(items, key, value, fields, style);
      continue;
    }
    const cells = names.map((name) =>
      plainText(fields ? value.members?.get(name) ?? "null" : value.json)
    );
    if (key !== undefined) {
      cells.unshift(keyText(key));
      if (!cells.some(isFilled)) {
        throw unwritable(key, "its row is blank, and would be skipped when read");
      }
    }
    yield csvLine(cells, style);
  }
}

/** The row of a value that is too large to hold. */
function* longRow(
  items: Items,
  key: Key | undefined,
  value: Container,
  fields: readonly string[] | undefined,
  style: CsvStyle,
): Generator<string> {
  const { delimiter } = style;
  if (key !== undefined) yield csvCell(keyText(key), style) + delimiter;
  if (!fields) yield* cellText(items, value, style);
  for (const [i, name] of fields?.entries() ?? []) {
    if (i > 0) yield delimiter;
    const member = items.stream!.child(value, name);
    if (member) yield* cellText(items, member, style);
  }
  yield "\n";
}

function* cellText(items: Items, part: Part, style: CsvStyle): Generator<string> {
  if (isWhole(part)) return yield csvCell(plainText(part.json), style);
  yield '"';
  for (const piece of items.text(part)) yield doubleQuotes(piece);
  yield '"';
}
