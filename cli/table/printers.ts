// The forms in which rows are printed.

import { csvRow, styleOf } from "../../convert/write/csv.ts";
import { csvCells, rowJson, valueJson } from "../../convert/write/rows.ts";
import { END, MORE, type Scan, type Task } from "../../core/internal.ts";
import type { Row } from "../../table/mod.ts";
import { type Cell, Grid } from "../print/grid.ts";
import { escapeControls, type Shell } from "../shell.ts";

export interface RowPrinter {
  add(row: Row): void;
  /** Prints any rows that it has held back. */
  flush?(): void;
}

/** Prints the rows of a scan as they come, and gives their number. */
export function printAll(rows: Scan<Row>, printer: RowPrinter): Task<number> {
  let count = 0;
  return () => {
    const row = rows();
    if (row === END) {
      printer.flush?.();
      return count;
    }
    if (row !== MORE) {
      printer.add(row);
      count++;
    }
    return MORE;
  };
}

export function gridPrinter(shell: Shell, columns: readonly string[]): RowPrinter {
  const grid = new Grid(shell, columns);
  return {
    add: (row) => grid.add(columns.map((name) => cellOf(row, name))),
    flush: () => grid.flush(),
  };
}

function cellOf(row: Row, name: string): Cell {
  if (!Object.hasOwn(row, name)) return { text: "", kind: "blank" };
  const value = row[name];
  if (typeof value === "string") return { text: value };
  const text = valueJson(value);
  if (value === null) return { text, style: "dim", kind: "blank" };
  const isNumber = typeof value === "number" || typeof value === "bigint";
  return isNumber ? { text, style: "cyan", kind: "number" } : { text };
}

export function jsonPrinter(shell: Shell, columns: readonly string[]): RowPrinter {
  return { add: (row) => shell.print(escapeControls(rowJson(row, columns))) };
}

/** Prints the header at once. */
export function csvPrinter(
  shell: Shell,
  columns: readonly string[],
  options: { kind: "csv" | "tsv"; formulaGuard: boolean },
): RowPrinter {
  const style = styleOf(options);
  const print = (cells: readonly string[]): void => {
    const line = csvRow(cells, style).slice(0, -1);
    shell.print(shell.isTerminal ? escapeControls(line, "\n\t") : line);
  };
  if (columns.length > 0) print(columns);
  return { add: (row) => print(csvCells(row, columns)) };
}
