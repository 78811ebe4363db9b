// Works out from the first rows of a table what separates its cells, and which row is its header.

import { badLine, type Passage } from "../text.ts";
import { type Dialect, isApart, isFilled, type Row, RowParser } from "./rows.ts";

export interface Layout {
  readonly dialect: Dialect;
  /** The first rows of the table, from its header on. */
  readonly rows: readonly Row[];
  /** The rows above the table. */
  readonly titles: readonly Row[];
}

export interface LayoutOptions {
  /** The delimiter if it is known, else the likeliest first. */
  readonly delimiters: readonly string[];
  /** Whether rows above the header may be taken for a title. */
  readonly findTitles: boolean;
}

interface Trial extends Layout {
  /** The usual number of cells in a row, and how many rows have another. */
  readonly width: number;
  readonly misfits: number;
}

const SAMPLE_ROWS = 200;
const WAY_OUT = "say how many lines are above the header with --skip-lines";

export function findLayout(head: Passage, { delimiters, findTitles }: LayoutOptions): Layout {
  const trials = delimiters.map((delimiter) => attempt(head, delimiter, findTitles));
  const order = (a: Trial, b: Trial): number =>
    a.misfits - b.misfits || a.titles.length - b.titles.length;
  const [best = trials[0], ...others] = trials.filter((trial) => trial.width > 1).sort(order);
  const tied = [best, ...others.filter((other) => order(best, other) === 0)];

  // Text often holds commas and semicolons, but hardly ever a tab in every row.
  const chosen = tied.find((trial) => trial.dialect.delimiter === "\t") ?? best;
  if (tied.length > 1 && chosen.dialect.delimiter !== "\t") {
    const names = tied.map((trial) => `'${trial.dialect.delimiter}'`).join(" and ");
    throw badLine(
      best.rows[0].line,
      `both ${names} split the rows evenly; choose with --delimiter`,
    );
  }
  if (findTitles) checkHeader(chosen);
  return chosen;
}

function attempt(head: Passage, delimiter: string, findTitles: boolean): Trial {
  let dialect = { delimiter, padded: false };
  let all = sample(head, dialect);
  const start = findTitles ? countTitles(all) : 0;
  const [first, second = first] = all.slice(start);
  if (first && isSpaced(first) && !looksLikeProse(first, second)) {
    all = sample(head, dialect = { delimiter, padded: true });
  }
  const rows = all.slice(start);
  const width = rows[0]?.cells.length ?? 0;
  const misfits = rows.filter((row) => row.cells.length < filled(rows[0]) || filled(row) > width);
  return { dialect, rows, titles: all.slice(0, start), width, misfits: misfits.length };
}

/** The wrong delimiter can make quotes look broken; with the right one, the full read reports it. */
function sample(head: Passage, dialect: Dialect): Row[] {
  const rows: Row[] = [];
  try {
    new RowParser(dialect, (row) => rows.push(row)).push(head, SAMPLE_ROWS);
  } catch {
    // The rows before the fault are enough to judge by.
  }
  return rows;
}

/** How many rows stand above the header. Where none would be left for data, there are none. */
function countTitles(rows: readonly Row[]): number {
  const usual = commonest(rows.map(filled));
  const isInNarrowBlock = (i: number): boolean =>
    i < rows.length && filled(rows[i]) < usual &&
    (isApart(rows[i], rows[i + 1]) || isInNarrowBlock(i + 1));
  const count = rows.findIndex((row, i) => {
    const next = rows[i + 1];
    if (!next || usual < 2) return true;
    const named = row.cells.filter(isFilled).length;
    const isLone = named === 1 && (isFilled(row.cells[0]) || usual > 2);
    const isSparse = named * 2 <= usual && filled(row) < usual;
    const isProse = looksLikeProse(row, next);
    return !(isLone || isSparse || isProse && isApart(row, next) || isInNarrowBlock(i));
  });
  return count > 0 && count < rows.length - 1 ? count : 0;
}

function checkHeader({ titles, rows: [header, next] }: Layout): void {
  if (next && looksLikeProse(header, next)) {
    throw badLine(header.line, `it may be a title or the header; ${WAY_OUT}`);
  }
  // A row of numbers under a supposed title is more likely data under a poor header.
  if (
    titles.length > 0 && header.cells.slice(0, 2).some((cell) => /^-?[\d.,]+$/.test(cell.trim()))
  ) {
    throw badLine(titles[0].line, `it may be a title or a header that lacks names; ${WAY_OUT}`);
  }
}

/** The number of cells up to the last that is not blank. */
function filled(row: Row): number {
  return row.cells.findLastIndex(isFilled) + 1;
}

/** Whether a space follows every delimiter. */
function isSpaced(row: Row): boolean {
  const rest = row.cells.slice(1, filled(row));
  return rest.length > 0 && rest.every((cell) => cell[0] === " ");
}

/** Spaced like `Sales, 2024`, above a row that is not. */
function looksLikeProse(row: Row, next: Row): boolean {
  return isSpaced(row) && next.cells[1]?.[0] !== " ";
}

/** Of equally common numbers, the largest. */
function commonest(numbers: readonly number[]): number {
  const groups = [...Map.groupBy(numbers, (number) => number)];
  return groups.sort(([a, as], [b, bs]) => bs.length - as.length || b - a)[0]?.[0] ?? 0;
}
