// Whether the quotes in tab-separated text enclose cells, as a spreadsheet's do, or are text, as in
// most exports. CSV has a standard, and needs none of this.

import { ifSo, option } from "../../notice.ts";
import type { Doubt, Doubts } from "../doubts.ts";
import type { Window } from "../lookahead.ts";
import { isFilled, LINE_END } from "../text.ts";
import { sampleRows } from "./parser.ts";
import { commonest, type Dialect, type Row } from "./row.ts";

export interface Quoting {
  readonly encloses: boolean;
  /** Whether only this reading fits the table's shape, so that no later row can put it in doubt. */
  readonly isProven?: boolean;
  /** A line that could as well be read the other way. */
  readonly doubtfulLine?: number;
}

export interface QuotingContext {
  /** Whether the text starts with the header. */
  readonly hasHeader?: boolean;
  /** What the rows before it had: their number of cells, and whether any had a quote as text. */
  readonly width?: number;
  readonly hadQuotes?: boolean;
}

/** What a spreadsheet or `trp decode` quotes a cell for, beside quotes, tabs and line breaks. */
const REASON_TO_QUOTE = /[,;|]|^\s|\s$/;

const KEPT: Doubt = (place) =>
  ifSo(
    `kept the quotes around a cell as text (${place})`,
    "they enclose it",
    option("quote", '"'),
    option("quote", "none"),
  );
const REMOVED: Doubt = (place) =>
  ifSo(
    `took quotes to enclose a cell (${place})`,
    "they are text",
    option("quote", "none"),
    option("quote", '"'),
  );

/** Where the first line starts that has a quote at the start of a cell, or -1. */
export function firstOpening(text: string): number {
  const at = text.includes('"') ? text.search(/(?:^|\t) *"/m) : -1;
  if (at <= 0) return at;
  return Math.max(text.lastIndexOf("\n", at), text.lastIndexOf("\r", at)) + 1;
}

/** Reads the text both ways. The table's shape decides if it can, and then the habits of writers. */
export function judgeQuoting(window: Window, dialect: Dialect, context: QuotingContext): Quoting {
  const asText = sampleRows(window, { ...dialect, quote: undefined }).rows;
  const { rows, fault } = sampleRows(window, { ...dialect, quote: '"' });
  const isEnclosed = (row: Row, i: number): boolean => row.written?.forms[i] === "quoted";
  const isAllEnclosed = (row: Row): boolean =>
    row.cells.every((cell, i) => isEnclosed(row, i) || !isFilled(cell));
  if (context.hasHeader && rows[0] && isAllEnclosed(rows[0])) {
    return { encloses: true, isProven: true };
  }

  const widthOf = (rows: Row[]): number =>
    context.width ?? commonest(rows.map((row) => row.cells.length));
  const misfitsOf = (rows: Row[], width: number): number =>
    rows.filter((row) => row.cells.length !== width).length;
  const [width, textWidth] = [widthOf(rows), widthOf(asText)];
  const isBroken = fault === "broken" || fault === "open" && window.isLast;
  const excess = misfitsOf(asText, textWidth) - misfitsOf(rows, width) - Number(isBroken);
  if (excess !== 0) return { encloses: excess > 0, isProven: excess > 0 };
  if (fault || context.hadQuotes || rows.some(hasLooseQuote)) return { encloses: false };

  // Both readings make an even table, and every quote is where a spreadsheet could have put it.
  const enclosing = (test: (cell: string, column: number) => boolean): Row | undefined =>
    rows.find((row) => row.cells.some((cell, i) => isEnclosed(row, i) && test(cell, i)));
  const doubles = enclosing((cell) => cell.includes('"')) !== undefined;
  const spanning = rows.find((row) => row.lastLine > row.line);
  if (width !== textWidth) return { encloses: true };
  if (spanning) {
    return doubles || width === 1
      ? { encloses: true, doubtfulLine: spanning.line }
      : { encloses: false };
  }
  const needless = enclosing((cell) => !cell.includes('"') && !REASON_TO_QUOTE.test(cell));
  if (doubles && !needless) return { encloses: true };
  if (needless) {
    const body = rows.slice(context.hasHeader ? 1 : 0);
    const column = needless.written!.forms.indexOf("quoted");
    const isHabit = body.every((row) =>
      isEnclosed(row, column) || !isFilled(row.cells[column] ?? "")
    );
    const isOnlyEmpty = !enclosing((cell) => cell !== "" && !REASON_TO_QUOTE.test(cell));
    return { encloses: doubles || isHabit || isOnlyEmpty, doubtfulLine: needless.line };
  }
  // A writer that quotes one cell for its comma quotes every such cell.
  const isQuotedFor = (mark: string): boolean =>
    enclosing((cell) => cell.includes(mark)) !== undefined;
  const isBareWith = (mark: string): boolean =>
    rows.some((row) => row.cells.some((cell, i) => !isEnclosed(row, i) && cell.includes(mark)));
  return isQuotedFor(",") && isBareWith(",")
    ? { encloses: false, doubtfulLine: enclosing(() => true)!.line }
    : { encloses: true };
}

/** Notes a row, of any part of the input, that speaks against the reading that was chosen. */
export function checkQuoting(row: Row, quoting: Quoting, doubts: Doubts): void {
  const { encloses, isProven, doubtfulLine } = quoting;
  const isDoubtful = row.line === doubtfulLine ||
    (encloses
      ? !isProven && hasLooseQuote(row) || hasWholeLines(row)
      : row.cells.some(looksEnclosed));
  if (isDoubtful) doubts.add(encloses ? REMOVED : KEPT, row.line);
}

/** Whether a row has a quote where a writer that encloses cells would put none. */
function hasLooseQuote({ cells, written }: Row): boolean {
  return written?.forms.some((form, i) => form !== "quoted" && cells[i].includes('"')) ?? false;
}

/** Whether each line of a row of several would be a whole row by itself. */
function hasWholeLines({ cells, line, lastLine, written }: Row): boolean {
  return lastLine > line && cells.length > 1 &&
    written!.text.split(LINE_END).every((text) => text.split("\t").length === cells.length);
}

/** Like `"say ""hi"""`, which is hardly ever meant as it stands. */
function looksEnclosed(cell: string): boolean {
  if (!cell.startsWith('"') || !cell.endsWith('"')) return false;
  const inner = cell.slice(1, -1);
  return inner.includes('""') && !inner.replaceAll('""', "").includes('"');
}
