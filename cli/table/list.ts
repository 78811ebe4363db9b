import { rowJson } from "../../convert/write/rows.ts";
import { END, MORE, type Scan } from "../../core/internal.ts";
import { cellText, parseKey, type TableReader } from "../../table/internal.ts";
import type { Row } from "../../table/mod.ts";
import type { Args } from "../args.ts";
import { UsageError } from "../errors.ts";
import type { OpenStore } from "../io/open.ts";
import { escapeControls, type Shell } from "../shell.ts";
import { withTable } from "./open.ts";
import { gridPrinter, printAll, type RowPrinter } from "./printers.ts";

const BOUNDS = ["gt", "gte", "lt", "lte"];

/** `trp list` on a table: its rows in their order, within any bounds on the key. */
export function listRows(file: OpenStore, args: Args, shell: Shell): Promise<void> {
  // Each row is a record under its key already, which is what `--in .` asks for.
  if ((args.text("in") ?? ".") !== ".") {
    throw new UsageError("Cannot use --in on a table: 'trp query --select' prints some columns");
  }
  if (args.has("types")) throw new UsageError("Cannot use --types: a table's rows are plain JSON");
  return withTable(file, async (table) => {
    const printer = args.has("json")
      ? entryPrinter(table, args.has("reverse"), shell)
      : gridPrinter(shell, table.columns);
    await file.run(printAll(rowsFor(table, args), printer));
  });
}

function rowsFor(table: TableReader, args: Args): Scan<Row> {
  const { key } = table;
  const limit = args.integer("limit") ?? Infinity;
  const bounds = BOUNDS.filter((name) => args.has(name));
  if (key !== undefined) {
    const range = bounds.map((name) => [name, parseKey(table, args.text(name)!)]);
    const where = range.length > 0 ? { [key]: Object.fromEntries(range) } : undefined;
    return table.find({ where, orderBy: args.has("reverse") ? [`-${key}`] : [], limit });
  }
  if (bounds.length > 0) {
    throw new UsageError(
      `Cannot use --${bounds[0]}: the table has no key; use 'trp query --where'`,
    );
  }
  return args.has("reverse") ? backwards(table, limit) : table.find({ limit });
}

function backwards(table: TableReader, limit: number): Scan<Row> {
  let count = 0;
  return () => {
    const row = count < limit ? table.at(-1 - count)() : undefined;
    if (row !== MORE) count++;
    return row ?? END;
  };
}

/** Prints `{"key":…,"value":…}`. Where there is no key, a row's number from 0 stands for it. */
function entryPrinter(table: TableReader, isReversed: boolean, shell: Shell): RowPrinter {
  let count = 0;
  return {
    add(row) {
      const number = isReversed ? table.size - ++count : count++;
      const key = cellText(table.key === undefined ? number : row[table.key]);
      shell.print(escapeControls(`{"key":${key},"value":${rowJson(row, table.columns)}}`));
    },
  };
}
