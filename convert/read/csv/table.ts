import { unguardFormula } from "../../formulas.ts";
import { badLine, ifSo, notice, option } from "../../notice.ts";
import { COMMENTED, type Doubt, type Doubts, PADDED } from "../doubts.ts";
import type { TextReading } from "../reader.ts";
import { isFilled, isPadded, LINE_END } from "../text.ts";
import { Columns } from "./columns.ts";
import { shapeOf } from "./header.ts";
import type { Layout } from "./layout.ts";
import { type Dialect, type Row, seemsEscaped, USE_ESCAPE } from "./row.ts";
import { GROUPED_TWICE, ThousandsCheck } from "./thousands.ts";
import { type CellValue, Census, ColumnType } from "./types.ts";

const TOTAL = /^(?:(?:grand |sub)?totals?|sum|summe|gesamt):?$/i;

const EMPTY_KEY: Doubt = (place) =>
  notice`the key is empty (${place}); ${option("key")} chooses another column`;
const HEADER_AGAIN: Doubt = (place) =>
  `kept a row that repeats the header (${place}); if files were joined, remove it`;
const TOTAL_ROW: Doubt = (place) => `kept what may be a row of totals (${place}); if so, remove it`;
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

/** Turns the cells of a table's rows into keys and values. Columns count from 0. */
export class Table {
  /** Each column's name, or none if there is no header. */
  readonly names: readonly string[];
  readonly keyColumn: number;
  /** None for a set of keys, one for a plain dictionary, more for a record a key. */
  readonly valueColumns: readonly number[];
  readonly width: number;
  readonly #reading: TextReading;
  readonly #doubts: Doubts;
  readonly #columns: Columns;
  readonly #header: readonly string[] | undefined;
  readonly #types: readonly ColumnType[] | undefined;
  readonly #thousands: readonly ThousandsCheck[];
  /** What a line that may be a comment starts with, unless the user has said. */
  readonly #comment: string | undefined;

  /** The layout must have a row. */
  constructor(layout: Layout, reading: TextReading, doubts: Doubts) {
    const { rows, dialect, hasComments } = layout;
    const { options, warn } = reading;
    const { header = true } = options;
    const [first] = rows;
    this.#reading = reading;
    this.#doubts = doubts;
    this.#header = header ? first.cells : undefined;
    this.#comment = options.comment !== undefined ? undefined : hasComments ? "#" : "# ";
    if (header && first.written) this.#checkQuotes(first, dialect);
    this.names = this.#header?.map((cell) => this.#clean(cell.trim()).trim()) ?? [];
    this.#columns = new Columns(layout, this.names, options);
    this.keyColumn = this.#columns.key;
    this.valueColumns = this.#columns.values;
    this.width = this.#columns.width;
    this.#types = options.inferTypes ? this.#inferTypes(layout) : undefined;
    this.#thousands = Array.from(
      { length: this.width },
      (_, i) => new ThousandsCheck(this.#nameOf(i), dialect.delimiter),
    );

    const isUnnamed = this.valueColumns.length === 1 && this.names[this.valueColumns[0]] === "";
    if (
      isUnnamed && options.skipLines === undefined && options.value === undefined &&
      options.key === undefined
    ) {
      const state = `took line ${first.line} as the header, but it names one column`;
      const skip = option("skipLines", first.lastLine);
      const fix = notice`${skip}, or if data, ${option("header", false)}`;
      warn(ifSo(state, "it is a title", fix));
    }
    const isEnclosed = (cell: string): boolean => /^'.*'$/s.test(cell);
    if (
      options.quote === undefined && rows.length > 1 &&
      rows.slice(header ? 1 : 0).every((row) => isEnclosed(row.cells[this.keyColumn] ?? ""))
    ) {
      warn(
        ifSo(
          `kept the apostrophes around each key, from line ${first.line} on`,
          "they enclose cells",
          option("quote", "'"),
        ),
      );
    }
  }

  /** A column by its name, in any case, or by its number from 1. */
  find(wanted: string): number {
    return this.#columns.find(wanted);
  }

  /** Refuses a row that does not fit, and notes what is doubtful in one that does. */
  check(row: Row, dialect: Dialect): void {
    const { cells, line } = row;
    if (row.written) this.#checkQuotes(row, dialect);
    this.#columns.check(row, dialect);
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

  /** Notes a last row that sums the others up, as a spreadsheet's often does. */
  checkLast({ cells, line }: Row): void {
    const [label, ...rest] = cells.map((cell) => cell.trim()).filter((cell) => cell !== "");
    const isSum = rest.length > 0 && rest.every((cell) => shapeOf(cell) === "number");
    if (isSum && TOTAL.test(label) && line > 3) this.#doubts.add(TOTAL_ROW, line);
  }

  /** Notes what only a whole column shows. */
  checkColumns(): void {
    for (const check of this.#thousands) check.report(this.#doubts);
  }

  key(row: Row): string {
    const key = this.#clean(row.cells[this.keyColumn]);
    if (key === "") this.#doubts.add(EMPTY_KEY, row.line);
    else if (isPadded(key)) this.#doubts.add(PADDED, row.line);
    return key;
  }

  text(row: Row, column: number): string {
    const text = this.#clean(row.cells[column] ?? "");
    // Inside quotes, white space is meant.
    if (isPadded(text) && row.written?.forms[column] !== "quoted") {
      this.#doubts.add(PADDED, row.line);
    }
    return text;
  }

  /** A cell's text, or the value that it spells if types are inferred. */
  value(row: Row, column: number): CellValue {
    const text = this.text(row, column);
    if (!this.#types) return text;
    const value = this.#types[column].value(text, row.line);
    const isNumber = typeof value === "object" && value !== null;
    if (isNumber || GROUPED_TWICE.test(text)) this.#thousands[column].add(text, row.line);
    return value;
  }

  /** A cell's text, for a caller that reads it as a number itself. */
  numberText(row: Row, column: number): string {
    const text = (row.cells[column] ?? "").trim();
    if (text !== "") this.#thousands[column].add(text, row.line);
    return text;
  }

  #nameOf(column: number): string {
    return this.names[column] || String(column + 1);
  }

  #inferTypes({ line, eachRow }: Layout): ColumnType[] {
    const censuses = Array.from({ length: this.width }, () => new Census());
    eachRow((row) => {
      if (this.#header && row.line === line) return;
      censuses.forEach((census, i) => census.add(this.#clean(row.cells[i] ?? "")));
    });
    return censuses.map((census, i) => new ColumnType(this.#nameOf(i), census, this.#doubts));
  }

  #clean(cell: string): string {
    return this.#reading.normalizer.text(unguardFormula(cell));
  }

  #checkQuotes(row: Row, dialect: Dialect): void {
    const { cells, line, written } = row;
    const { text, forms } = written!;
    const isStray = forms.includes("stray");
    // With tabs, what quotes mean has been judged already.
    const isJudged = dialect.delimiter === "\t" || this.#reading.options.quote !== undefined;
    if (!isJudged && holdsRows(row, dialect)) this.#doubts.add(SWALLOWED, line);
    if (!seemsEscaped(text, dialect) || this.#reading.options.escape === "none") {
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
