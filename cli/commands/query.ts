import { type AnyQuery, parseColumns, parseWhere, type TableReader } from "../../table/internal.ts";
import { type Args, badValue } from "../args.ts";
import type { Command } from "../command.ts";
import { UsageError } from "../errors.ts";
import { type OpenStore, withStore } from "../io/open.ts";
import { printField } from "../print/facts.ts";
import { escapeControls, type Shell } from "../shell.ts";
import { withTable } from "../table/open.ts";
import {
  csvPrinter,
  gridPrinter,
  jsonPrinter,
  printAll,
  type RowPrinter,
} from "../table/printers.ts";

/** For each flag, those that it leaves no use for. */
const EXCLUDES: Readonly<Record<string, readonly string[]>> = {
  "json": ["to"],
  "count": ["count-by", "explain", "order-by", "select", "offset", "limit", "to"],
  "count-by": ["explain", "select"],
  "explain": ["to"],
};

/** Habits from other tools that make a condition find nothing, each with what to write instead. */
const HABITS: readonly (readonly [RegExp, string])[] = [
  [/[=<>][^"]*\s(and|or|&&|\|\|)\s[^"]*[=<>]/is, "give each condition its own --where"],
  [
    /[=<>]\s*'.*'\s*$/s,
    "single quotes within a condition are part of its value, so leave them out",
  ],
  [/^[^=]*=[^"]*[*%]/s, "a value has no wildcards: ^= finds a start, and *= any part"],
  [/^[^=]*[^!<>^*~=]=[^"]*[,|]/s, "for any of several values, repeat --where with each"],
];

export const command: Command = {
  operands: ["FILE"],
  flags: {
    where: { value: "COND", help: "Only rows that meet this condition; may repeat" },
    "ignore-case": { help: "Make ^= and *= treat upper and lower case alike" },
    "order-by": { value: "C,-C", help: "Sort by these columns; a - reverses one" },
    select: { value: "C,C", help: "Print only these columns" },
    offset: { value: "N", help: "Pass over this many rows first" },
    limit: { value: "N", help: "Stop after this many" },
    json: { help: "Print a row a line, as JSON" },
    to: { value: "csv|tsv", choices: ["csv", "tsv"], help: "Print the rows as CSV or TSV" },
    "no-formula-guard": { help: "With --to, write every cell as it is stored" },
    count: { help: "Print only the number of rows" },
    "count-by": { value: "C", help: "Print each value of a column, with its number of rows" },
    explain: { help: "Print the index that would be used, and whether rows are scanned or sorted" },
  },
  details: `FILE is a table from 'trp encode --table', or its URL. COND is a column, an operator and
a value. The operators are =, !=, <, <=, >, >=, ^= (starts with), *= (contains) and ~= (is an array
with this item). Every condition must hold, but several = on one column mean any of them. Quote a
condition, or the shell will take < and > for its own.

  trp query towns.trp --where 'people>=100000' --order-by=-people --limit 5
  trp query towns.trp --where 'name*=ford' --count-by county --order-by=-count`,
  run(args, shell) {
    checkFlags(args);
    const page = { offset: args.integer("offset"), limit: args.integer("limit") };
    return withStore(args.operands[0], shell, (file) =>
      withTable(file, (table) => {
        checkHabits(table, args);
        const columnsIn = (flag: string): string[] | undefined =>
          args.has(flag)
            ? args.texts(flag).flatMap((text) => parseColumns(table, text))
            : undefined;
        const query = {
          where: parseWhere(table, args.texts("where"), { ignoreCase: args.has("ignore-case") }),
          orderBy: columnsIn("order-by"),
          select: columnsIn("select"),
          ...page,
        };
        const answer = args.has("count")
          ? printCount
          : args.has("count-by")
          ? printCounts
          : args.has("explain")
          ? printPlan
          : printRows;
        return answer({ table, query, run: file.run, args, shell });
      }));
  },
};

interface Request {
  readonly table: TableReader;
  readonly query: AnyQuery & { select?: readonly string[]; offset?: number; limit?: number };
  readonly run: OpenStore["run"];
  readonly args: Args;
  readonly shell: Shell;
}

function checkFlags(args: Args): void {
  for (const [flag, others] of Object.entries(EXCLUDES)) {
    const other = args.has(flag) && others.find((other) => args.has(other));
    if (other) throw new UsageError(`Cannot use --${other} with --${flag}`);
  }
  if (args.texts("count-by").length > 1) {
    throw new UsageError("Cannot use --count-by twice: it counts the values of one column");
  }
  const order = args.texts("order-by").join();
  if (args.has("count-by") && args.has("order-by") && !/^-?count$/.test(order)) {
    throw badValue("order-by", order, "count or -count, since --count-by is given");
  }
  if (!args.choice("to", ["csv", "tsv"]) && args.has("no-formula-guard")) {
    throw new UsageError("Cannot use --no-formula-guard: it needs --to csv|tsv");
  }
  if (args.has("ignore-case") && !args.texts("where").some((text) => /[*^]=/.test(text))) {
    throw new UsageError("Cannot use --ignore-case: it applies only to a condition with ^= or *=");
  }
}

/** Explains two mistakes whose errors would otherwise point the wrong way. */
function checkHabits({ columns }: TableReader, args: Args): void {
  const bare = args.texts("where").find((text) => columns.includes(text));
  if (bare !== undefined) {
    throw new UsageError(
      `Cannot use --where ${bare}: expected a column, an operator and a value; ` +
        "put a condition in quotes, or the shell takes < and > to name a file",
    );
  }
  for (const text of args.texts("order-by").flatMap((list) => list.split(","))) {
    const [, name, direction] = /^\s*(.+?)[ :](asc|desc)$/is.exec(text) ?? [];
    if (!columns.includes(name) || columns.includes(text.trim())) continue;
    const sign = direction.toLowerCase() === "desc" ? "-" : "";
    throw badValue("order-by", text, `${sign}${name}`);
  }
}

function printerFor({ args, shell }: Request, columns: readonly string[]): RowPrinter {
  const kind = args.choice("to", ["csv", "tsv"]);
  if (kind) {
    return csvPrinter(shell, columns, { kind, formulaGuard: !args.has("no-formula-guard") });
  }
  return (args.has("json") ? jsonPrinter : gridPrinter)(shell, columns);
}

async function printRows(request: Request): Promise<void> {
  const { table, query, run } = request;
  const rows = await run(table.startFind(query));
  const columns = [...new Set(query.select ?? table.columns)];
  const count = await run(printAll(rows, printerFor(request, columns)));
  if (count === 0) noteNothing(request);
}

function noteNothing({ query: { offset, limit }, args, shell }: Request): void {
  if (limit === 0) return;
  const place = offset ? ` after the first ${offset}` : "";
  shell.flush();
  shell.note(`trp: no row matches${place || hintFor(args)}`);
}

function hintFor(args: Args): string {
  const habit = HABITS.find(([sign]) => args.texts("where").some((text) => sign.test(text)));
  return habit ? `; ${habit[1]}` : "";
}

async function printCount({ table, query, run, args, shell }: Request): Promise<void> {
  const count = await run(table.count(query.where));
  if (count === 0 && hintFor(args)) shell.note(`trp: no row matches${hintFor(args)}`);
  shell.print(String(count));
}

async function printCounts(request: Request): Promise<void> {
  const { table, query: { where, offset = 0, limit = Infinity }, run, args } = request;
  const column = args.text("count-by")!;
  const counts = await run(table.countBy(column, where));
  if (args.has("order-by")) {
    const sign = args.text("order-by") === "count" ? 1 : -1;
    counts.sort(([, a], [, b]) => sign * (a - b));
  }
  const heading = args.has("json") || column === "count" ? "value" : column;
  const printer = printerFor(request, [heading, "count"]);
  for (const [value, count] of counts.slice(offset, offset + limit)) {
    printer.add({ [heading]: value, count });
  }
  printer.flush?.();
  if (counts.length <= offset) noteNothing(request);
}

async function printPlan({ table, query, run, args, shell }: Request): Promise<void> {
  const { index = null, scans, sorts } = await run(table.explain(query));
  if (args.has("json")) return shell.print(escapeControls(JSON.stringify({ index, scans, sorts })));
  printField(shell, "Index", index === null ? "none" : escapeControls(String(index)));
  printField(shell, "Scans", scans ? "yes" : "no");
  printField(shell, "Sorts", sorts ? "yes" : "no");
}
