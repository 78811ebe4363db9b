import { badLine, ConvertError, excerpt, type Notice, notice, option } from "../../notice.ts";
import type { ReadOptions } from "../../options.ts";
import { isFence, isFilled } from "../text.ts";
import type { Layout } from "./layout.ts";
import {
  BACKSLASH,
  type Dialect,
  filledWidth,
  NO_QUOTES,
  type Row,
  seemsEscaped,
  USE_ESCAPE,
} from "./row.ts";

/** Which cells of a row make its key and its value. Columns count from 0 here, from 1 for users. */
export class Columns {
  readonly key: number;
  /** None for a set of keys, one for a plain dictionary, more for a record, and all for a table. */
  readonly values: readonly number[];
  /** The number of cells in the first row. */
  readonly width: number;
  readonly #names: readonly string[];
  /** The columns left out for having no name, and no cell in the first rows. Spreadsheets add such. */
  readonly #dropped: readonly number[];
  /** The fewest cells that a row may have. */
  readonly #needed: number;
  readonly #firstLine: number;
  readonly #orOneColumn: Notice | string;

  /** `names` are the header's cells, if there is one. */
  constructor({ rows, eachRow }: Layout, names: readonly string[], options: ReadOptions) {
    const [{ cells, line }] = rows;
    const all = [...cells.keys()];
    const isUsed = cells.map(isFilled);
    if (isUsed.includes(false)) {
      eachRow((row) => all.forEach((i) => isUsed[i] ||= isFilled(row.cells[i] ?? "")));
    }
    const used = all.filter((i) => isUsed[i]);
    this.width = cells.length;
    this.#names = options.table ? distinctNames(names) : names;
    this.#firstLine = line;
    this.key = options.key === undefined ? used[0] : this.find(options.key);
    // Without names, a cell is known by its place, so an empty column between others must keep it.
    const stored = names.length > 0 ? used : all.slice(used[0], used.at(-1)! + 1);
    this.values = options.value === undefined
      ? stored.filter((i) => options.table || i !== this.key)
      : [this.find(options.value)];
    const kept = new Set([this.key, ...this.values]);
    this.#dropped = options.value === undefined ? all.filter((i) => !kept.has(i)) : [];
    this.#needed =
      Math.max(used.at(-1)!, this.key, options.value === undefined ? 0 : this.values[0]) + 1;
    // Only a dictionary can do without some of its columns.
    this.#orOneColumn = options.table ? "" : notice`, or choose one column with ${option("value")}`;
    if (!options.table && names.length > 0 && this.values.length > 1) this.#checkNames();
  }

  /** A column's name, or if it has none, its number. */
  nameOf(column: number): string {
    return this.#names[column] || String(column + 1);
  }

  /** Refuses a row that lacks a cell, or has one that belongs to no column. */
  check(row: Row, dialect: Dialect): void {
    const { cells, line } = row;
    if (cells.length !== this.width) {
      const isShort = cells.length < this.#needed;
      if (isShort || filledWidth(row) > this.width) {
        const found = isShort ? cells.length : filledWidth(row);
        const expected = isShort ? this.#needed : this.width;
        const count = found === 1 ? "1 cell" : `${found} cells`;
        const state = `it has ${count}, but line ${this.#firstLine} has ${expected}`;
        throw badLine(line, notice`${state}; ${misfitAdvice(row, isShort, dialect)}`);
      }
    }
    for (const i of this.#dropped) {
      if (!isFilled(cells[i] ?? "")) continue;
      const state = `it fills column ${i + 1}, which has no name and is empty in the first rows`;
      throw badLine(line, notice`${state}; name it in a header${this.#orOneColumn}`);
    }
  }

  /** By name, then by name in any case, then by number. */
  find(wanted: string): number {
    const names = this.#names;
    const exact = names.includes(wanted);
    const fold = (name: string): string => exact ? name : name.normalize().toLowerCase();
    const found = [...names.keys()].filter((i) => fold(names[i]) === fold(wanted));
    if (found.length === 1) return found[0];
    const number = /^\d+$/.test(wanted) ? Number(wanted) : 0;
    if (number >= 1 && number <= this.width) return number - 1;
    const choices = names.map((name) => `${excerpt(name)}, `).join("");
    const state = found.length > 1 ? "several have that name" : "there is no such column";
    throw new ConvertError(
      `Cannot use column '${wanted}': ${state}; choose from ${choices}the numbers 1 to ${this.width}`,
    );
  }

  /** Refuses a header that does not give each field of a record a name of its own. */
  #checkNames(): void {
    const seen = new Set<string>();
    for (const i of this.values) {
      const name = this.#names[i];
      if (name === "" || seen.has(name)) {
        const state = name === "" ? "has no name" : `repeats the name ${excerpt(name)}`;
        const others = notice`${option("skipLines")} or ${option("header", false)}`;
        const wayOut = notice`name it, or use ${option("value")}, ${others}`;
        throw badLine(this.#firstLine, notice`column ${i + 1} of the header ${state}; ${wayOut}`);
      }
      seen.add(name);
    }
  }
}

/**
 * A name of its own for each column of a table. One with no name is called by its number, and one
 * whose name is taken gets its number after it: `id,name,id` gives `id_3`.
 */
function distinctNames(names: readonly string[]): string[] {
  const taken = new Set(names);
  const given = new Set<string>([""]);
  return names.map((name, i) => {
    if (given.has(name)) {
      name ||= String(i + 1);
      while (taken.has(name)) name += `_${i + 1}`;
    }
    taken.add(name);
    given.add(name);
    return name;
  });
}

/** The likeliest way out for a row with too few or too many cells. */
function misfitAdvice(row: Row, isShort: boolean, dialect: Dialect): Notice | string {
  const { cells, written, isEnded } = row;
  const opensWith = (pattern: RegExp): boolean => cells.some((cell) => pattern.test(cell));
  if (isFence(cells[0])) return "it is a Markdown code fence, so remove it";
  if (dialect.comment === undefined && cells[0].startsWith("#")) {
    return notice`if it is a comment, use ${option("comment", "#")}`;
  }
  if (isShort && !isEnded) return "it has no line end either, so the input may be cut off";
  if (written && seemsEscaped(written.text, dialect)) return USE_ESCAPE;
  if (dialect.escape === undefined && opensWith(/\\$/)) {
    return notice`if a backslash escapes delimiters and line ends, use ${BACKSLASH}`;
  }
  if (dialect.quote === undefined && opensWith(/^"|"$/)) {
    return notice`if quotes enclose cells, use ${option("quote", '"')}`;
  }
  if (isShort && written?.forms.some((form) => form !== "bare")) {
    return notice`give it the cells that it lacks, or if quotes are text, use ${NO_QUOTES}`;
  }
  if (isShort) return "give it the cells that it lacks, or quote a cell that holds a line break";
  if (dialect.quote !== "'" && opensWith(/^'/) && opensWith(/'$/)) {
    return notice`if apostrophes enclose cells, use ${option("quote", "'")}`;
  }
  if (!dialect.padded && opensWith(/^\s+"/)) {
    return notice`if spaces before a quote are padding, use ${option("trim", true)}`;
  }
  return notice`quote a cell that holds the delimiter, or name another with ${option("delimiter")}`;
}
