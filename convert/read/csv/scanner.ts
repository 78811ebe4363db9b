// The tokenizer of CSV and TSV.

import { countLineEnds, isFilled, type Passage } from "../text.ts";
import { CellText } from "./cell_text.ts";
import { type CellForm, type Dialect, type Row, unclosedQuote } from "./row.ts";

/** What a backslash and a letter mean in the tab-separated text of PostgreSQL and MySQL. */
const TAB_ESCAPES: Readonly<Record<string, string>> = { t: "\t", n: "\n", r: "\r" };

const LF = 0x0a;
const CR = 0x0d;
const SPACE = 0x20;
const TAB = 0x09;

/** Doubled quotes are undone this much text at a time, which bounds the memory that it takes. */
const PIECE_LENGTH = 1 << 12;

/**
 * Finds a mark in a text that is read from left to right. It remembers the last find, so however
 * often it is asked, each part of the text is searched once, by the engine's own fast search.
 */
class Finder {
  #found: number;

  constructor(private readonly text: string, private readonly mark: string | undefined) {
    this.#found = mark === undefined ? text.length : -1;
  }

  /** The first place at or after `at`, else the text's length. `at` must never fall. */
  from(at: number): number {
    if (this.#found < at && (this.#found = this.text.indexOf(this.mark!, at)) < 0) {
      this.#found = this.text.length;
    }
    return this.#found;
  }
}

export type OnBlank = (line: number, width: number) => void;

/** Reads the rows of one text, which starts at a row and ends at a line end or the input's end. */
export class Scanner {
  /** Where the next row starts, and on which line. */
  start: number = 0;
  line: number;
  /** Hears of each row that is passed over because its cells are all blank. */
  onBlank: OnBlank | undefined;
  readonly #text: string;
  readonly #dialect: Dialect;
  readonly #delimiters: Finder;
  readonly #quotes: Finder;
  readonly #escapes: Finder;
  readonly #lineFeeds: Finder;
  readonly #returns: Finder;
  readonly #cell: CellText;
  /** The place within a row that is read a cell at a time. */
  #at: number = 0;

  /** A cell that has to be copied, for its quotes or escapes, may be cut short past `longestCell`. */
  constructor({ text, line }: Passage, dialect: Dialect, longestCell: number = Infinity) {
    this.#cell = new CellText(longestCell);
    this.line = line;
    this.#text = text;
    this.#dialect = dialect;
    this.#delimiters = new Finder(text, dialect.delimiter);
    this.#quotes = new Finder(text, dialect.quote);
    this.#escapes = new Finder(text, dialect.escape);
    this.#lineFeeds = new Finder(text, "\n");
    this.#returns = new Finder(text, "\r");
  }

  /** The next row, unless the text is used up or ends inside it. */
  next(): Row | undefined {
    const text = this.#text;
    const { comment, padded } = this.#dialect;
    while (this.start < text.length) {
      const { start, line } = this;
      let end = this.#lineEnd(start);
      let lastLine = line;
      let cells: string[];
      let written: Row["written"];
      const isPlain = this.#quotes.from(start) >= end && this.#escapes.from(start) >= end;
      if (comment !== undefined && text.startsWith(comment, start)) cells = [];
      else if (isPlain && !padded) cells = this.#split(start, end);
      else {
        const forms: CellForm[] = [];
        if (!this.#readCells(cells = [], forms)) return undefined;
        if (!isPlain) written = { text: text.slice(start, this.#at), forms };
        if (this.#at > end) lastLine += countLineEnds(written!.text);
        end = this.#at;
      }
      this.start = end + this.#lineEndLength(end);
      this.line = lastLine + 1;
      if (cells.some(isFilled)) {
        return { cells, line, lastLine, isEnded: end < text.length, written };
      }
      if (cells.length > 0) this.onBlank?.(line, cells.length);
    }
    return undefined;
  }

  /** The fast path, for a line with no quote or escape. It gives what `#readCells` would. */
  #split(at: number, end: number): string[] {
    const cells: string[] = [];
    const step = this.#dialect.delimiter.length;
    for (let next; (next = this.#delimiters.from(at)) < end; at = next + step) {
      cells.push(this.#text.slice(at, next));
    }
    cells.push(this.#text.slice(at, end));
    return cells;
  }

  /** Reads any row, and stops at its line end. Returns `false` if the text ends inside it. */
  #readCells(cells: string[], forms: CellForm[]): boolean {
    const text = this.#text;
    const { delimiter, padded } = this.#dialect;
    for (this.#at = this.start;; this.#at += delimiter.length) {
      while (padded && this.#isPadding(this.#at)) this.#at++;
      const start = this.#at;
      let form: CellForm = start < text.length && this.#quotes.from(start) === start
        ? "quoted"
        : "bare";
      let cell = form === "quoted" ? this.#quoted() : this.#bare();
      if (cell === undefined) return false;
      while (form === "quoted" && delimiter !== " " && this.#isPadding(this.#at)) this.#at++;
      if (form === "quoted" && this.#cellEnd(this.#at) > this.#at) {
        // On one line the quotes are text. Over several, one that is open has swallowed rows.
        if (/[\r\n]/.test(cell)) {
          throw unclosedQuote(text.slice(start, this.#at), this.line, this.#dialect);
        }
        cell = text.slice(start, this.#at = this.#cellEnd(this.#at));
        form = "stray";
      }
      cells.push(cell);
      forms.push(form);
      if (this.#at === this.#lineEnd(this.#at)) return true;
    }
  }

  #quoted(): string | undefined {
    const text = this.#text;
    const quote = this.#dialect.quote!;
    this.#at += quote.length;
    // The text from `start` up to `#at` has doubled quotes and no escape, and is not added yet.
    for (let start = this.#at;;) {
      const close = this.#quotes.from(this.#at);
      if (close === text.length) return undefined;
      const isEscaped = this.#escapes.from(this.#at) < close;
      const isDoubled = !isEscaped && text.startsWith(quote, close + quote.length);
      if (isDoubled && (this.#at = close + 2 * quote.length) - start < PIECE_LENGTH) continue;
      this.#cell.addDoubled(text.slice(start, this.#at), quote);
      if (isEscaped) this.#cell.add(this.#throughEscape());
      else if (!isDoubled) {
        const last = text.slice(this.#at, close);
        this.#at = close + quote.length;
        return this.#cell.end(last);
      }
      start = this.#at;
    }
  }

  #bare(): string | undefined {
    while (this.#escapes.from(this.#at) < this.#cellEnd(this.#at)) {
      this.#cell.add(this.#throughEscape());
      if (this.#at === this.#text.length && /[\r\n]/.test(this.#text[this.#at - 1])) {
        return undefined;
      }
    }
    return this.#cell.end(this.#text.slice(this.#at, this.#at = this.#cellEnd(this.#at)));
  }

  /** The text up to the next escape, and what that stands for. Before any other text it is itself. */
  #throughEscape(): string {
    const text = this.#text;
    const { delimiter, quote = '"', escape } = this.#dialect;
    const found = this.#escapes.from(this.#at);
    const before = text.slice(this.#at, found);
    const at = this.#at = found + escape!.length;
    const mark = [quote, escape!, delimiter, "\r\n", "\n", "\r"].find((s) =>
      text.startsWith(s, at)
    );
    const control = delimiter === "\t" && escape === "\\" ? TAB_ESCAPES[text[at]] : undefined;
    const meant = mark ?? control;
    this.#at += meant?.length ?? 0;
    return before + (meant ?? escape);
  }

  #isPadding(at: number): boolean {
    const unit = this.#text.charCodeAt(at);
    return unit === SPACE || unit === TAB && this.#dialect.delimiter !== "\t";
  }

  #cellEnd(at: number): number {
    return Math.min(this.#delimiters.from(at), this.#lineEnd(at));
  }

  #lineEnd(at: number): number {
    return Math.min(this.#lineFeeds.from(at), this.#returns.from(at));
  }

  #lineEndLength(at: number): number {
    if (at === this.#text.length) return 0;
    return this.#text.charCodeAt(at) === CR && this.#text.charCodeAt(at + 1) === LF ? 2 : 1;
  }
}
