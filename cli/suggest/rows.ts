import type { ReadOptions } from "../../convert/options.ts";
import type { CellReader } from "../../convert/read/csv/cells.ts";
import type { Row } from "../../convert/read/csv/row.ts";
import type { ItemList } from "../../suggest/write/items.ts";
import { type ItemFields, parseWeight, refusalAt } from "./fields.ts";

/** Between the aliases in one cell. Names have commas too often for those to serve. */
const ALIAS_SEPARATOR = "|";

interface Columns {
  readonly weight: number | undefined;
  readonly alias: number | undefined;
  readonly data: readonly number[];
}

/**
 * Makes a function that adds a row as an item. Its other cells are its data, or else the `value`.
 */
export function rowAdder(
  options: ReadOptions,
  fields: ItemFields,
  items: ItemList,
): (row: Row, cells: CellReader) => void {
  let columns: Columns | undefined;
  const dataOf = (row: Row, cells: CellReader, data: readonly number[]): string | undefined => {
    if (data.length === 0) return undefined;
    const texts = data.map((column) => cells.json(row, column));
    if (options.value !== undefined) return texts[0];
    if (cells.names.length === 0) return `[${texts}]`;
    return `{${texts.map((text, i) => `${JSON.stringify(cells.names[data[i]])}:${text}`)}}`;
  };
  return (row, cells) => {
    const { weight, alias, data } = columns ??= columnsOf(cells, options, fields);
    const refuse = refusalAt(row.line);
    const aliases = alias === undefined ? [] : cells.text(row, alias).split(ALIAS_SEPARATOR);
    items.add({
      text: cells.key(row),
      weight: weight === undefined ? undefined : parseWeight(cells.numberText(row, weight), refuse),
      aliases: aliases.map((text) => text.trim()),
      json: dataOf(row, cells, data),
    }, refuse);
  };
}

function columnsOf(cells: CellReader, options: ReadOptions, fields: ItemFields): Columns {
  const [weight, alias] = [fields.weight, fields.alias].map((name) =>
    name === undefined ? undefined : cells.columns.find(name)
  );
  const isData = (column: number): boolean =>
    options.value !== undefined || column !== weight && column !== alias;
  return { weight, alias, data: cells.columns.values.filter(isData) };
}
