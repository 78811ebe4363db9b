import { badLine, type ConvertError, type Notice, notice, option } from "../../notice.ts";
import { isFilled } from "../text.ts";

/** How a table is written. Each mark is one character, or `undefined` for none. */
export interface Dialect {
  readonly delimiter: string;
  readonly quote?: string;
  readonly escape?: string;
  readonly comment?: string;
  /** Whether spaces before a cell are padding, as in `a, "b"`. */
  readonly padded?: boolean;
}

/** `stray` opens with a quote but goes on past its close, as `"a" b` does, and is kept whole. */
export type CellForm = "bare" | "quoted" | "stray";

/** A row with at least one cell that is not blank. */
export interface Row {
  readonly cells: string[];
  /** Its first and last lines, which differ if a cell has line breaks. */
  readonly line: number;
  readonly lastLine: number;
  /** Whether a line end follows it, as one does every row but perhaps the last. */
  readonly isEnded: boolean;
  /** How it was written, if it holds the dialect's quote or escape. */
  readonly written: { readonly text: string; readonly forms: readonly CellForm[] } | undefined;
}

/** Whether a blank row lies between two rows. */
export function isApart(row: Row, next: Row | undefined): boolean {
  return next !== undefined && next.line > row.lastLine + 1;
}

/** The number of cells up to the last that is not blank. */
export function filledWidth(row: Row): number {
  return row.cells.findLastIndex(isFilled) + 1;
}

/** Whether text has a backslash before a quote, which the dialect gives no meaning. */
export function seemsEscaped(text: string, { quote, escape }: Dialect): boolean {
  return quote !== undefined && escape === undefined && text.includes(`\\${quote}`);
}

export const BACKSLASH: Notice = option("escape", "\\");
export const NO_QUOTES: Notice = option("quote", "none");
export const USE_ESCAPE: Notice = notice`if a backslash escapes quotes, use ${BACKSLASH}`;

/** The way out of a fault in the quotes of some text. */
export function quoteAdvice(text: string, dialect: Dialect): Notice {
  if (seemsEscaped(text, dialect)) return USE_ESCAPE;
  const doubled = dialect.quote?.repeat(2);
  return notice`write a quote inside quotes as ${doubled}, or if all are text, use ${NO_QUOTES}`;
}

export function unclosedQuote(
  text: string,
  line: number,
  dialect: Dialect,
  atEnd: boolean = false,
): ConvertError {
  const cause = atEnd && !/[\r\n]$/.test(text) ? ", so the input may be cut off" : "";
  return badLine(line, notice`a quote is not closed${cause}; ${quoteAdvice(text, dialect)}`);
}

/** The value that occurs most often; of equally common ones, the last to get there. */
export function commonest<T>(values: readonly T[]): T {
  const counts = new Map<T, number>();
  let [best] = values;
  for (const value of values) {
    counts.set(value, (counts.get(value) ?? 0) + 1);
    if (counts.get(value)! >= counts.get(best)!) best = value;
  }
  return best;
}
