// CSV text to rows. This uses the parser's `sync` entry a passage at a time, since its stream
// entries import `node:stream`, which a bundle would then load for every command.

import { CsvError, type Options, parse } from "csv-parse/sync";
import { badLine, countLineEnds, LINE_END, type Passage } from "../text.ts";

export interface Dialect {
  readonly delimiter: string;
  /** Whether spaces after a delimiter are padding, as in `a, "b"`. */
  readonly padded: boolean;
}

/** A row with at least one cell that is not blank. */
export interface Row {
  readonly cells: string[];
  /** Its first and last lines, which differ if a quoted cell has line breaks. */
  readonly line: number;
  readonly lastLine: number;
}

export function isFilled(cell: string): boolean {
  return cell.trim() !== "";
}

/** Whether a blank row lies between two rows. */
export function isApart(row: Row, next: Row | undefined): boolean {
  return next !== undefined && next.line > row.lastLine + 1;
}

export class RowParser {
  readonly #options: Options;
  /** The file's own kind of line end, which inside a quoted cell reads as `\n`. */
  #lineEnd: string | undefined;
  /** The start of a row whose quoted cell runs on into the next passage. */
  #open: Passage | undefined;
  /** An open row is tried again only once it has doubled, which keeps the time linear. */
  #retryAt: number = 0;

  constructor({ delimiter, padded }: Dialect, private readonly take: (row: Row) => void) {
    this.#options = {
      delimiter,
      ltrim: padded,
      record_delimiter: ["\r\n", "\n", "\r"],
      relax_column_count: true,
      relax_quotes: true,
      skip_empty_lines: true,
    };
  }

  /** Parses a passage, or only its first `most` rows. */
  push({ text, line }: Passage, most?: number): void {
    this.#lineEnd ??= LINE_END.exec(text)?.[0];
    if (this.#lineEnd === "\r\n") text = text.replaceAll("\r\n", "\n");
    if (this.#lineEnd === "\r") text = text.replace(/\r\n?/g, "\n");
    this.#open = { text: (this.#open?.text ?? "") + text, line: this.#open?.line ?? line };
    if (this.#open.text.length >= this.#retryAt) this.#parse(this.#open, most);
  }

  end(): void {
    if (this.#open) this.#parse(this.#open);
    if (this.#open) throw unclosedQuote(this.#open.line);
  }

  #parse({ text, line }: Passage, most?: number): void {
    // The parser's own count of lines takes a quoted CRLF for two, so they are counted here.
    let at = 0;
    const skipLineEnds = (): void => {
      for (; text[at] === "\n" || text[at] === "\r"; at++) {
        if (text[at] === "\n" || text[at + 1] !== "\n") line++;
      }
    };
    const nextLineEnd = /[\r\n]|$/g;
    const on_record = (cells: string[]): null => {
      skipLineEnds();
      const [start, first] = [at, line];
      const breaks = cells.reduce((sum, cell) => sum + countLineEnds(cell), 0);
      for (let i = 0; i <= breaks; i++) {
        if (i > 0) at += text.startsWith("\r\n", at) ? 2 : 1;
        nextLineEnd.lastIndex = at;
        at = nextLineEnd.exec(text)!.index;
      }
      line += breaks;
      if (breaks > 0 && cells.some((cell) => cell[0] === '"')) {
        this.#checkQuotes(text.slice(start, at), first);
      }
      if (cells.some(isFilled)) this.take({ cells, line: first, lastLine: line });
      return null;
    };

    this.#open = undefined;
    this.#retryAt = 0;
    try {
      parse(text, { ...this.#options, to: most, on_record });
    } catch (error) {
      if (!(error instanceof CsvError) || error.code !== "CSV_QUOTE_NOT_CLOSED") throw error;
      skipLineEnds();
      this.#open = { text: text.slice(at), line };
      this.#retryAt = this.#open.text.length * 2;
    }
  }

  /** A stray quote is kept as text, but one left open would swallow the rows up to the next. */
  #checkQuotes(row: string, line: number): void {
    try {
      parse(row, { ...this.#options, relax_quotes: false });
    } catch {
      throw unclosedQuote(line);
    }
  }
}

function unclosedQuote(line: number): Error {
  return badLine(line, 'a quote is not closed; inside quotes, write a quote as ""');
}
