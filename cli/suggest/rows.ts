import type { Row } from "../../convert/read/csv/row.ts";
import type { Table } from "../../convert/read/csv/table.ts";
import type { CellValue } from "../../convert/read/csv/types.ts";
import type { ReadOptions } from "../../convert/read/reader.ts";
import { valueText } from "../../json/internal.ts";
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
): (row: Row, table: Table) => void {
  let columns: Columns | undefined;
  const dataOf = (row: Row, table: Table, data: readonly number[]): string | undefined => {
    if (data.length === 0) return undefined;
    const cells = data.map((column) => jsonOf(table.value(row, column)));
    if (options.value !== undefined) return cells[0];
    if (table.names.length === 0) return `[${cells}]`;
    return `{${cells.map((cell, i) => `${JSON.stringify(table.names[data[i]])}:${cell}`)}}`;
  };
  return (row, table) => {
    const { weight, alias, data } = columns ??= columnsOf(table, options, fields);
    const refuse = refusalAt(row.line);
    const aliases = alias === undefined ? [] : table.text(row, alias).split(ALIAS_SEPARATOR);
    items.add({
      text: table.key(row),
      weight: weight === undefined ? undefined : parseWeight(table.numberText(row, weight), refuse),
      aliases: aliases.map((text) => text.trim()),
      json: dataOf(row, table, data),
    }, refuse);
  };
}

function columnsOf(table: Table, options: ReadOptions, fields: ItemFields): Columns {
  const [weight, alias] = [fields.weight, fields.alias].map((name) =>
    name === undefined ? undefined : table.find(name)
  );
  const isData = (column: number): boolean =>
    options.value !== undefined || column !== weight && column !== alias;
  return { weight, alias, data: table.valueColumns.filter(isData) };
}

function jsonOf(cell: CellValue): string {
  return typeof cell === "object" && cell !== null ? valueText(cell) : JSON.stringify(cell);
}
