// Splits a table's text into rows, a passage at a time.

import { badLine, notice } from "../../notice.ts";
import type { Passage } from "../text.ts";
import { type Dialect, quoteAdvice, type Row, unclosedQuote } from "./row.ts";
import { type OnBlank, Scanner } from "./scanner.ts";

/** The longest row of several lines. It keeps a quote that is never closed from filling memory. */
const MAX_OPEN_LENGTH = 1 << 26;

/** The layout is judged by no more of a cell than this, so a huge one is copied only once. */
export const SAMPLED_LENGTH = 1 << 16;

export class RowParser {
  /** Hears of each row that is passed over because its cells are all blank. */
  onBlank: OnBlank | undefined;
  /** The start of a row that runs on into the next passage. */
  #open: Passage | undefined;
  /** An open row is tried again only once it has doubled, which keeps the time linear. */
  #retryAt: number = 0;

  /** The dialect may be changed between rows. */
  constructor(
    public dialect: Dialect,
    private readonly take: (row: Row) => void,
    private readonly longestCell?: number,
  ) {}

  push(passage: Passage): void {
    const open = this.#open;
    this.#open = open ? { text: open.text + passage.text, line: open.line } : passage;
    if (this.#open.text.length >= this.#retryAt) this.#parse(this.#open);
  }

  end(): void {
    if (this.#open) this.#parse(this.#open);
    if (!this.#open) return;
    const { text, line } = this.#open;
    const { quote } = this.dialect;
    if (quote !== undefined && text.includes(quote)) {
      throw unclosedQuote(text, line, this.dialect, true);
    }
    throw badLine(line, "its last line end is escaped, so the input may be cut off");
  }

  #parse(passage: Passage): void {
    const scanner = new Scanner(passage, this.dialect, this.longestCell);
    scanner.onBlank = this.onBlank;
    for (let row; (row = scanner.next());) this.take(row);
    const text = passage.text.slice(scanner.start);
    this.#open = text === "" ? undefined : { text, line: scanner.line };
    this.#retryAt = Math.min(text.length * 2, MAX_OPEN_LENGTH + 1);
    if (text.length > MAX_OPEN_LENGTH) {
      const state = `a quote is not closed in ${MAX_OPEN_LENGTH} characters`;
      throw badLine(scanner.line, notice`${state}; ${quoteAdvice(text, this.dialect)}`);
    }
  }
}

export interface Sample {
  readonly rows: Row[];
  /** What stopped it: a quote that is broken, or one still open at the end of the text. */
  readonly fault?: "broken" | "open";
}

/** The first rows of a text. The wrong dialect can make quotes look broken, so that is no error. */
export function sampleRows(passage: Passage, dialect: Dialect, most: number = Infinity): Sample {
  const scanner = new Scanner(passage, dialect, SAMPLED_LENGTH);
  const rows: Row[] = [];
  try {
    for (let row; rows.length < most && (row = scanner.next());) rows.push(copyOf(row));
  } catch {
    return { rows, fault: "broken" };
  }
  return rows.length < most && scanner.start < passage.text.length
    ? { rows, fault: "open" }
    : { rows };
}

/**
 * A row to keep. Were many of the scanner's own kept, V8 would put all later ones in its old
 * generation, and a long table would be read at half the speed.
 */
function copyOf({ cells, written, ...rest }: Row): Row {
  return {
    ...rest,
    cells: cells.slice(),
    written: written && { ...written, forms: written.forms.slice() },
  };
}
