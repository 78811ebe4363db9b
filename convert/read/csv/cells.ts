import { valueText } from "../../../json/internal.ts";
import { isGuarded, isInApostrophes } from "../../formulas.ts";
import { badLine, excerpt, ifSo, notice, option } from "../../notice.ts";
import type { NumberText } from "../../sink.ts";
import { needsQuotes } from "../../write/csv.ts";
import { type Doubt, type Doubts, PADDED } from "../doubts.ts";
import { isInteger, Roundings } from "../numbers.ts";
import type { TextReading } from "../reader.ts";
import { isPadded } from "../text.ts";
import { Columns } from "./columns.ts";
import type { Layout } from "./layout.ts";
import type { Row } from "./row.ts";
import { GROUPED_TWICE, ThousandsCheck } from "./thousands.ts";
import { type CellValue, Census, ColumnType } from "./types.ts";

const EMPTY_KEY: Doubt = (place) =>
  notice`the key is empty (${place}); ${option("key")} chooses another column`;
const UNGUARDED: Doubt = (place) => {
  const state = `took off the apostrophe that guards a formula (${place})`;
  return notice`${state}; ${option("formulaGuard", false)} keeps it`;
};

/** Turns the cells of CSV or TSV into keys and values. Columns count from 0. */
export class CellReader {
  /** Each column's name, or none if there is no header. */
  readonly names: readonly string[];
  readonly columns: Columns;
  readonly #reading: TextReading;
  readonly #doubts: Doubts;
  readonly #roundings: Roundings = new Roundings();
  /** Whether the input quotes cells for no reason, so that its quotes mark no formula's guard. */
  readonly #quotesFreely: boolean;
  /** None for a column of text. */
  readonly #types: (ColumnType | undefined)[] = [];
  #hasIntegerKeys: boolean = false;
  readonly #thousands: readonly ThousandsCheck[];

  /** The layout must have a row. */
  constructor(layout: Layout, reading: TextReading, doubts: Doubts) {
    const { rows: [first], dialect } = layout;
    const { options } = reading;
    this.#reading = reading;
    this.#doubts = doubts;
    this.#quotesFreely = first.cells.some((cell, i) => isQuoted(first, i) && !needsQuotes(cell));
    const header = { ...first, cells: first.cells.map((cell) => cell.trim()) };
    this.names = options.header === false
      ? []
      : header.cells.map((_, i) => this.#clean(header, i, doubts).trim());
    this.columns = new Columns(layout, this.names, options);
    this.#thousands = first.cells.map((_, i) =>
      new ThousandsCheck(this.columns.nameOf(i), dialect.delimiter)
    );
    if (options.inferTypes ?? options.table) this.#inferTypes(layout);
    this.#checkUnnamed(first);
    if (options.table) this.#checkRenamed(first);
    if (options.quote === undefined) this.#checkApostrophes(layout);
  }

  /** Tells of what only whole columns show. Call this after the last row. */
  report(): void {
    for (const check of this.#thousands) check.report(this.#doubts);
    for (const type of this.#types) type?.report();
    this.#roundings.report(this.#reading.warn);
  }

  /** A row's key in a dictionary. */
  key(row: Row): string {
    const key = this.#clean(row, this.columns.key, this.#doubts);
    if (key === "") this.#doubts.add(EMPTY_KEY, row.line);
    else if (isPadded(key)) this.#doubts.add(PADDED, row.line);
    return key;
  }

  /** A row's key in a table, where all keys are integers or all are text. */
  tableKey(row: Row): string | NumberText | null {
    const text = this.text(row, this.columns.key);
    if (text === "" || !this.#hasIntegerKeys) return text || null;
    if (isInteger(text)) return { number: text };
    const state = `its key is ${excerpt(text)}, but the first keys are all integers`;
    const asText = option("text", this.columns.nameOf(this.columns.key));
    throw badLine(row.line, notice`${state}; to store all as text, use ${asText}`);
  }

  text(row: Row, column: number): string {
    const text = this.#clean(row, column, this.#doubts);
    // Inside quotes, white space is meant.
    if (isPadded(text) && !isQuoted(row, column)) this.#doubts.add(PADDED, row.line);
    return text;
  }

  /** A cell's text, or the value that it spells if types are inferred. */
  cell(row: Row, column: number): CellValue | NumberText {
    const text = this.text(row, column);
    const type = this.#types[column];
    if (!type) return text;
    const value = type.value(text, row.line);
    const isNumber = typeof value === "object" && value !== null;
    if (isNumber || GROUPED_TWICE.test(text)) this.#thousands[column].add(text, row.line);
    return value;
  }

  /** `cell` as JSON text. */
  json(row: Row, column: number): string {
    const cell = this.cell(row, column);
    if (typeof cell !== "object" || cell === null) return JSON.stringify(cell);
    return "number" in cell ? cell.number : valueText(cell);
  }

  /** A cell's text, for a caller that reads it as a number itself. */
  numberText(row: Row, column: number): string {
    const text = (row.cells[column] ?? "").trim();
    if (text !== "") this.#thousands[column].add(text, row.line);
    return text;
  }

  #inferTypes({ line, eachRow }: Layout): void {
    const { columns } = this;
    const { options } = this.#reading;
    const censuses = Array.from({ length: columns.width }, () => new Census());
    eachRow((row) => {
      if (options.header !== false && row.line === line) return;
      censuses.forEach((census, i) => census.add(this.#clean(row, i), row.line));
    });
    const asText = new Set(options.text?.map((name) => columns.find(name)));
    const typing = { options, doubts: this.#doubts, roundings: this.#roundings };
    censuses.forEach((census, i) =>
      this.#types.push(
        asText.has(i) ? undefined : new ColumnType(columns.nameOf(i), census, typing),
      )
    );
    this.#hasIntegerKeys = !asText.has(columns.key) && censuses[columns.key].areIntegers;
  }

  /** A cell with its guard off, and normalized. `doubts` hears of a guard. */
  #clean(row: Row, column: number, doubts?: Doubts): string {
    const { options, normalizer } = this.#reading;
    const cell = row.cells[column] ?? "";
    const hasGuard = isGuarded(cell) && options.formulaGuard !== false &&
      (!isInApostrophes(cell) || isQuoted(row, column) && !this.#quotesFreely);
    if (hasGuard) doubts?.add(UNGUARDED, row.line);
    return normalizer.text(hasGuard ? cell.slice(1) : cell);
  }

  /** Warns of a header that leaves a column without a name, where that is no error. */
  #checkUnnamed(header: Row): void {
    const { options, warn } = this.#reading;
    const { values } = this.columns;
    const unnamed = values.find((i) => this.names[i] === "");
    if (unnamed === undefined) return;
    const took = `took line ${header.line} as the header`;
    const skip = option("skipLines", header.lastLine);
    const fix = notice`${skip}, or if data, ${option("header", false)}`;
    if (options.table) {
      const state = `${took}, and called its column with no name '${this.columns.nameOf(unnamed)}'`;
      warn(ifSo(state, "the line is a title", fix));
    } else if ([options.skipLines, options.value, options.key].every((set) => set === undefined)) {
      warn(ifSo(`${took}, but it names one column`, "it is a title", fix));
    }
  }

  /** Warns of the columns of a table whose names were taken. */
  #checkRenamed(header: Row): void {
    const { names, columns } = this;
    const [first, ...others] = columns.values.filter((i) =>
      names[i] && names[i] !== columns.nameOf(i)
    );
    if (first === undefined) return;
    const state = `column ${first + 1} of the header repeats the name ${excerpt(names[first])}`;
    const more = others.length > 0 ? `, and ${others.length} more are renamed likewise` : "";
    const renamed = `so it is called ${excerpt(columns.nameOf(first))}${more}`;
    const asData = option("header", false);
    this.#reading.warn(ifSo(`${state}, ${renamed}`, `line ${header.line} is data`, asData));
  }

  /** Warns if apostrophes are around all the first keys, or all the first cells of a table's column. */
  #checkApostrophes({ rows }: Layout): void {
    const { options: { table, header = true }, warn } = this.#reading;
    const { columns } = this;
    const body = rows.slice(header ? 1 : 0);
    const column = (table ? columns.values : [columns.key])
      .find((i) => body.every((row) => /^'.*'$/s.test(row.cells[i] ?? "")));
    if (column === undefined || rows.length < 2) return;
    const each = table ? `cell of column ${excerpt(columns.nameOf(column))}` : "key";
    const state = `kept the apostrophes around each ${each}, from line ${rows[0].line} on`;
    warn(ifSo(state, "they enclose cells", option("quote", "'")));
  }
}

function isQuoted(row: Row, column: number): boolean {
  return row.written?.forms[column] === "quoted";
}
