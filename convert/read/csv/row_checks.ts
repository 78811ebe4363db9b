// What is doubtful about a whole row, whatever its cells are read as.

import { badLine, ifSo, notice, option } from "../../notice.ts";
import type { ReadOptions } from "../../options.ts";
import { COMMENTED, type Doubt, type Doubts } from "../doubts.ts";
import { isFilled, LINE_END } from "../text.ts";
import { MISSING, shapeOf } from "./header.ts";
import type { Layout } from "./layout.ts";
import { type Dialect, type Row, seemsEscaped, USE_ESCAPE } from "./row.ts";

const TOTAL = /^(?:(?:grand |sub)?totals?|sum|summe|gesamt):?$/i;

const HEADER_AGAIN: Doubt = (place) =>
  `kept a row that repeats the header (${place}); if files were joined, remove it`;
const TOTAL_ROW: Doubt = (place) => `kept what may be a row of totals (${place}); if so, remove it`;
const UNITS_ROW: Doubt = (place) => `kept what may be a row of units (${place}); if so, remove it`;
const BLANK_ROW: Doubt = (place) =>
  `left out a row whose cells are all empty (${place}); to keep it, fill a cell`;
const STRAY: Doubt = (place) =>
  ifSo(
    `kept the quotes of a cell that goes on after them (${place})`,
    "all quotes are text",
    option("quote", "none"),
  );
const SWALLOWED: Doubt = (place) =>
  ifSo(
    `took lines that look like rows for one cell (${place})`,
    "quotes are text",
    option("quote", "none"),
    option("quote", '"'),
  );
const BACKSLASHED: Doubt = (place) =>
  notice`kept a backslash before a quote (${place}); ${USE_ESCAPE}`;

export class RowChecks {
  readonly #options: ReadOptions;
  readonly #doubts: Doubts;
  readonly #header: readonly string[] | undefined;
  /** What a line that may be a comment starts with, unless the user has said. */
  readonly #comment: string | undefined;
  readonly #width: number;
  /** The blank rows since the last that was filled. Spreadsheets end with such, and mean nothing by it. */
  #blanks: { line: number; count: number } | undefined;

  /** The layout must have a row. */
  constructor(
    { rows: [first, ...body], dialect, hasComments }: Layout,
    options: ReadOptions,
    doubts: Doubts,
  ) {
    const { header = true } = options;
    this.#options = options;
    this.#doubts = doubts;
    this.#width = first.cells.length;
    this.#header = header ? first.cells : undefined;
    this.#comment = options.comment !== undefined ? undefined : hasComments ? "#" : "# ";
    if (header && first.written) this.#checkQuotes(first, dialect);
    if (header && options.table && startsWithUnits(body)) doubts.add(UNITS_ROW, body[0].line);
  }

  /** Refuses a row whose quotes cannot be right, and notes what is doubtful in any other. */
  check(row: Row, dialect: Dialect): void {
    const { cells, line } = row;
    if (row.written) this.#checkQuotes(row, dialect);
    for (let i = 0; this.#blanks && i < this.#blanks.count; i++) {
      this.#doubts.add(BLANK_ROW, this.#blanks.line);
    }
    this.#blanks = undefined;
    const [first] = cells;
    if (
      first[0] === "#" && this.#comment !== undefined && first.startsWith(this.#comment) &&
      row.written?.forms[0] !== "quoted"
    ) {
      this.#doubts.add(COMMENTED, line);
    }
    const header = this.#header;
    if (
      header && header.length > 1 && cells[1] === header[1] &&
      header.every((name, i) => name === cells[i]?.replace(/^\ufeff/, ""))
    ) {
      this.#doubts.add(HEADER_AGAIN, line);
    }
  }

  /** Notes a blank row with a cell for each column. It is in doubt if a filled one follows. */
  noteBlank(line: number, width: number): void {
    if (width === this.#width) (this.#blanks ??= { line, count: 0 }).count++;
  }

  /** Notes a last row that sums the others up, as a spreadsheet's often does. */
  checkLast({ cells, line }: Row): void {
    const [label, ...rest] = cells.map((cell) => cell.trim()).filter((cell) => cell !== "");
    const isSum = rest.length > 0 && rest.every((cell) => shapeOf(cell) === "number");
    if (isSum && TOTAL.test(label) && line > 3) this.#doubts.add(TOTAL_ROW, line);
  }

  #checkQuotes(row: Row, dialect: Dialect): void {
    const { cells, line, written } = row;
    const { text, forms } = written!;
    const isStray = forms.includes("stray");
    // With tabs, what quotes mean has been judged already.
    const isJudged = dialect.delimiter === "\t" || this.#options.quote !== undefined;
    if (!isJudged && holdsRows(row, dialect)) this.#doubts.add(SWALLOWED, line);
    if (!seemsEscaped(text, dialect) || this.#options.escape === "none") {
      if (isStray) this.#doubts.add(STRAY, line);
    } else if (isStray) {
      throw badLine(line, notice`a cell goes on after its closing quote; ${USE_ESCAPE}`);
    } else if (cells.some((cell, i) => forms[i] === "bare" && seemsEscaped(cell, dialect))) {
      this.#doubts.add(BACKSLASHED, line);
    }
  }
}

/** Whether a row spans three lines or more that would each be a full row, and are not prose. */
function holdsRows({ cells, line, lastLine, written }: Row, { delimiter }: Dialect): boolean {
  if (lastLine - line < 2 || cells.length < 2 || written!.text.includes('""')) return false;
  return written!.text.split(LINE_END).every((text) => {
    const parts = text.split(delimiter);
    return parts.length === cells.length &&
      parts.every((part) => part[0] !== " " && isFilled(part.replaceAll('"', "")));
  });
}

/** Whether the first row has no number above the columns of numbers, and reads like their units. */
function startsWithUnits([first, ...below]: readonly Row[]): boolean {
  if (!first) return false;
  const isGiven = (cell: string): boolean => !MISSING.test(cell);
  const isNumber = (cell: string): boolean => shapeOf(cell) === "number";
  const units: string[] = [];
  const others: string[] = [];
  first.cells.forEach((cell, i) => {
    const column = below.map((row) => row.cells[i]?.trim() ?? "").filter(isGiven);
    (column.length > 0 && column.every(isNumber) ? units : others).push(cell.trim());
  });
  if (units.some(isNumber) || !units.some(isFilled)) return false;
  // A row of data whose numbers are missing still has its other cells, and one word for the gaps.
  return others.length > 0 && !others.some(isGiven) || new Set(units.filter(isGiven)).size > 1;
}
