import type { Key } from "../../core/types.ts";
import type { Listed } from "../../json/read/listing.ts";
import { Budget } from "../../json/read/budget.ts";
import type { JsonReader } from "../../json/read/reader.ts";
import { guardFormula } from "../formulas.ts";
import { splitMembers } from "../split_members.ts";
import { elementsOf, entriesOf, hasKeys } from "./top_level.ts";
import { keyText, plainText, unwritable } from "./lines.ts";

type Item = Listed & { readonly key?: Key };

/** Any delimiter that a reader might guess at is quoted, and so is white space at an end. */
const NEEDS_QUOTES = /[",;|\t\r\n]|^\s|\s$/;

/** A header, then a row a key. Values that are all objects get a column for each member name. */
export function* tableRows(reader: JsonReader, delimiter: string): Generator<string> {
  const keyed = hasKeys(reader);
  const row = (cells: string[]): string => `${cells.map(quote).join(delimiter)}\n`;
  const held = reader.plain ? undefined : holdItems(reader);
  const fields = held && fieldsOf(held);
  const hasValues = held
    ? !keyed || held.some(({ type }) => type !== "null")
    : reader.source.store.info.hasValues;
  const columns = fields ?? (hasValues ? ["value"] : []);

  yield row(keyed ? ["key", ...columns] : columns);
  for (const { key, json } of held ?? entriesOf(reader)) {
    const members = fields && splitMembers(json);
    const cells = columns.map((name) => plainText(members ? members.get(name) ?? "null" : json));
    if (key !== undefined) cells.unshift(keyText(key));
    if (key !== undefined && cells.every((cell) => cell.trim() === "")) {
      throw unwritable(key, "its row is blank, and would be skipped when read");
    }
    yield row(cells);
  }
}

/** A document's header depends on all its values, so they are held, under the cap on its text. */
function holdItems(reader: JsonReader): Item[] {
  const budget = new Budget(reader.source, reader.maxBytes);
  const items: Iterable<Item> = hasKeys(reader) ? entriesOf(reader) : elementsOf(reader);
  return Array.from(items, (item) => {
    budget.spend(item.json.length);
    return item;
  });
}

/** Every member name, in the order first met, if all values are objects. */
function fieldsOf(items: readonly Item[]): string[] | undefined {
  const names = new Set<string>();
  for (const { type, json } of items) {
    if (type !== "object") return undefined;
    for (const name of splitMembers(json).keys()) names.add(keyText(name));
  }
  return names.size > 0 ? [...names] : undefined;
}

function quote(cell: string): string {
  cell = guardFormula(cell);
  return NEEDS_QUOTES.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
}
