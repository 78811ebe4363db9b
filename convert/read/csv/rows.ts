// CSV and TSV as the rows of a table.

import type { Warn } from "../../notice.ts";
import type { ReadOptions } from "../../options.ts";
import type { NumberText, RowSink, TablePlan } from "../../sink.ts";
import { Normalizer } from "../normalizer.ts";
import { isInteger } from "../numbers.ts";
import { readPassages } from "../text.ts";
import type { CellReader } from "./cells.ts";
import { readRows } from "./mod.ts";
import type { CellValue } from "./types.ts";

export async function readCsvRows(
  chunks: AsyncIterable<Uint8Array>,
  options: ReadOptions,
  into: RowSink,
  warn: Warn,
): Promise<void> {
  const reading = { options, normalizer: new Normalizer(options.form, options.trim), warn };
  const values: unknown[] = [];
  let plan: TablePlan | undefined;
  const reader = await readRows(readPassages(chunks, options.encoding), reading, (row, cells) => {
    if (!plan) into.start(plan = planOf(options, cells));
    const { columns } = cells;
    const key = plan.key === undefined ? undefined : columns.key;
    columns.values.forEach((column, i) => {
      values[i] = plainValue(column === key ? cells.tableKey(row) : cells.cell(row, column));
    });
    into.add(plan.columns, values, row.line);
  });
  if (!plan) into.start(planOf(options, reader));
}

/** The user may name a column in any case, or by its number. */
function planOf({ key, indexes = [] }: ReadOptions, cells: CellReader | undefined): TablePlan {
  if (!cells) return { columns: [], key, indexes };
  const { columns } = cells;
  const exact = (name: string): string => columns.nameOf(columns.find(name));
  const names = columns.values.map((column) => columns.nameOf(column));
  const ordered = (name: string): string =>
    name[0] === "-" && !names.includes(name) ? `-${exact(name.slice(1))}` : exact(name);
  return {
    columns: names,
    key: key === undefined ? undefined : exact(key),
    indexes: indexes.map((index) => index.map(ordered)),
  };
}

/** A decimal that keeps its digits is text, since a table's numbers are floats and integers. */
function plainValue(cell: CellValue | NumberText): unknown {
  if (typeof cell !== "object" || cell === null) return cell;
  if (!("number" in cell)) return cell.value;
  if (!isInteger(cell.number)) return cell.number;
  const value = Number(cell.number);
  return Number.isSafeInteger(value) ? value : BigInt(cell.number);
}
