// Works out from the first rows of a table how it is written.

import { badLine, excerpt, notice, option } from "../../notice.ts";
import type { ReadOptions } from "../../options.ts";
import type { Window } from "../lookahead.ts";
import { sampleRows } from "./parser.ts";
import { firstOpening, judgeQuoting, type Quoting } from "./quoting.ts";
import { type Dialect, filledWidth, type Row } from "./row.ts";
import { areTitles, isSpaced, looksLikeProse, type Parted, partTitles } from "./titles.ts";

/** The first rows, as one delimiter splits them. */
export interface Trial extends Parted {
  readonly dialect: Dialect;
  /** What was made of quotes, where that had to be judged and there were some. */
  readonly quoting: Quoting | undefined;
  /** Whether `titles` are surely that. */
  readonly isSure: boolean;
  /** The number of cells in the first row, and how many rows do not fit it. */
  readonly width: number;
  readonly misfits: number;
}

export interface Choice extends Trial {
  /** For a single column, a delimiter that would split all but its first rows. */
  readonly rival?: Trial;
}

const SAMPLE_ROWS = 200;

/** The first of each is the one that the kind's name promises. */
const DELIMITERS = { csv: [",", ";", "\t", "|"], tsv: ["\t", ",", ";"] };

export function chooseDialect(head: Window, options: ReadOptions): Choice {
  const { delimiter, kind, quote, escape } = options;
  const delimiters = delimiter ? [delimiter] : DELIMITERS[kind === "tsv" ? "tsv" : "csv"];
  const isPossible = (mark: string): boolean =>
    mark !== quote && mark !== escape && head.text.includes(mark);
  const trials = delimiters.filter((mark, i) => i === 0 || isPossible(mark))
    .map((mark) => attempt(head, mark, options));
  const [expected] = trials;
  // Text often holds commas and semicolons, but hardly ever a tab in every row.
  const byTabs = (trial: Trial): boolean => trial.dialect.delimiter === "\t";
  if (byTabs(expected) && expected.width > 1) return expected;

  const order = (a: Trial, b: Trial): number =>
    a.misfits - b.misfits || a.titles.length - b.titles.length;
  const splitting = trials.filter((trial) => trial.width > 1).sort(order);
  const [best, ...others] = splitting.filter((trial) =>
    trial === expected || trial.titles.length === 0 ||
    trial.isSure && trial.misfits * 2 < trial.rows.length
  );
  if (!best) return { ...expected, rival: splitting.find((trial) => trial.misfits === 0) };
  const tied = [best, ...others.filter((other) => order(best, other) === 0)];
  if (tied.length === 1 || tied.some(byTabs)) return tied.find(byTabs) ?? best;
  const names = tied.map((trial) => excerpt(trial.dialect.delimiter)).join(" and ");
  throw badLine(
    best.rows[0].line,
    notice`both ${names} split the rows evenly; choose with ${option("delimiter")}`,
  );
}

/** Whether the reader must judge what quotes mean, since neither the user nor a standard says. */
export function judgesQuotes({ delimiter }: Dialect, options: ReadOptions): boolean {
  return delimiter === "\t" && options.quote === undefined && options.escape === undefined;
}

function attempt(
  head: Window,
  delimiter: string,
  options: ReadOptions,
): Trial {
  const { header = true, quote = '"', escape, comment, trim, skipLines } = options;
  const unlessNone = (mark: string | undefined): string | undefined =>
    mark === "none" ? undefined : mark;
  let dialect: Dialect = {
    delimiter,
    quote: unlessNone(quote),
    escape: escape === quote ? undefined : unlessNone(escape),
    comment: unlessNone(comment),
    padded: trim,
  };
  let quoting: Quoting | undefined;
  if (judgesQuotes(dialect, options)) {
    if (firstOpening(head.text) >= 0) quoting = judgeQuoting(head, dialect, { hasHeader: header });
    if (!quoting?.encloses) dialect = { ...dialect, quote: undefined };
  }

  let all = sampleRows(head, dialect, SAMPLE_ROWS).rows;
  const start = header && skipLines === undefined ? partTitles(all).titles.length : 0;
  const [first, second = first] = all.slice(start);
  const hasSpacedQuote = (row: Row): boolean =>
    row.cells.some((cell) => cell.startsWith(` ${quote}`));
  const isPadded = first && isSpaced(first) &&
    (header
      ? !looksLikeProse(first, second) || all.some(hasSpacedQuote)
      : all.every((row) => isSpaced(row) || filledWidth(row) === 1));
  if (isPadded) {
    // A quote after a space opens a cell only now, and may swallow the header.
    const { rows } = sampleRows(head, { ...dialect, padded: true }, SAMPLE_ROWS);
    if (start === 0 || rows.length > start) [all, dialect] = [rows, { ...dialect, padded: true }];
  }

  const parted = { titles: all.slice(0, start), rows: all.slice(start) };
  const width = parted.rows[0]?.cells.length ?? 0;
  const misfits =
    parted.rows.filter((row) =>
      row.cells.length < filledWidth(parted.rows[0]) || filledWidth(row) > width ||
      row.written?.forms.includes("stray")
    ).length;
  return { ...parted, dialect, quoting, width, misfits, isSure: areTitles(parted, delimiter) };
}
