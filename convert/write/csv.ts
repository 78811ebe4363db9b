// The cells and lines of CSV and TSV.

import { guardFormula, isGuarded, isInApostrophes } from "../formulas.ts";
import type { WriteOptions } from "../options.ts";

export interface CsvStyle {
  readonly delimiter: string;
  /** Whether a formula gets an apostrophe in front. Defaults to `true`. */
  readonly formulaGuard?: boolean;
}

/** Any delimiter that a reader might guess at, white space at an end, a comment or a code fence. */
const NEEDS_QUOTES = /[",;|\t\r\n]|^\s|\s$|^#+(?: |$)|^```/;

const PIECE_LENGTH = 1 << 14;

export function styleOf({ kind, formulaGuard }: WriteOptions): CsvStyle {
  return { delimiter: kind === "tsv" ? "\t" : ",", formulaGuard };
}

/** A row, with its line end. */
export function csvLine(cells: readonly string[], style: CsvStyle): string {
  return `${cells.map((cell) => csvCell(cell, style)).join(style.delimiter)}\n`;
}

/** A row of a table. One empty cell is quoted, since readers pass over an empty line. */
export function csvRow(cells: readonly string[], style: CsvStyle): string {
  return cells.length === 1 && cells[0] === "" ? '""\n' : csvLine(cells, style);
}

export function csvCell(text: string, { formulaGuard = true }: CsvStyle): string {
  const cell = formulaGuard ? guardFormula(text) : text;
  return needsQuotes(cell) ? `"${doubleQuotes(cell)}"` : cell;
}

export function needsQuotes(cell: string): boolean {
  return NEEDS_QUOTES.test(cell) || isGuarded(cell) && isInApostrophes(cell);
}

/** `replaceAll` would keep a node for each quote, which takes many times the memory of the text. */
export function doubleQuotes(text: string): string {
  let doubled = "";
  for (let at = 0; at < text.length; at += PIECE_LENGTH) {
    doubled += text.slice(at, at + PIECE_LENGTH).split('"').join('""');
  }
  return doubled;
}
