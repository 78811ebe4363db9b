// Tells the lines above a table from its header and data. None is left out without a word.

import { badLine, type ConvertError, ifSo, notice, option, type Warn } from "../../notice.ts";
import { fromLine, isFilled, type Passage } from "../text.ts";
import { hasCommonName, judgeHeader, shapeOf } from "./header.ts";
import { commonest, filledWidth, isApart, type Row } from "./row.ts";

/** The first rows of an input, parted where its table seems to start. */
export interface Parted {
  readonly titles: readonly Row[];
  readonly rows: readonly Row[];
}

/** With more rows of their own than this, the lines above a table may be a table too. */
const FEW_TITLES = 2;

/** Under a single line, this many rows that all have unquoted commas are no single column. */
const MANY_ROWS = 8;

/** How comments start in SQL, INI and TeX, or one that has no space after its `#`. */
const REMARK = /^(?:--|;|%%|#\S+\s+\S+)\s/;

/** Parts off the first rows, if they fill fewer cells than the rest and leave some data. */
export function partTitles(rows: readonly Row[]): Parted {
  const usual = commonest(rows.map(filledWidth));
  const isInNarrowBlock = (i: number): boolean =>
    i < rows.length && filledWidth(rows[i]) < usual &&
    (isApart(rows[i], rows[i + 1]) || isInNarrowBlock(i + 1));
  const found = rows.findIndex((row, i) => {
    const next = rows[i + 1];
    if (!next || usual < 2) return true;
    const named = countFilled(row);
    const isLone = named === 1 && (isFilled(row.cells[0]) || usual > 2);
    const isSparse = named * 2 <= usual && filledWidth(row) < usual;
    const isProse = looksLikeProse(row, next);
    return !(isLone || isSparse || isProse && isApart(row, next) || isInNarrowBlock(i));
  });
  const count = found > 0 && found < rows.length - 1 ? found : 0;
  return { titles: rows.slice(0, count), rows: rows.slice(count) };
}

/** Whether the rows that were parted off are titles, and not a header with rows of data. */
export function areTitles({ titles, rows }: Parted, delimiter: string): boolean {
  if (titles.length === 0) return true;
  const [header] = rows;
  const { verdict } = judgeHeader(rows);
  if (verdict === "data" || verdict === "unknown" && header.cells.slice(0, 2).some(isNumber)) {
    return false;
  }
  const rowLike = titles.filter((row) => countFilled(row) > 1).length;
  if (isApart(titles.at(-1)!, header)) return verdict === "names" || rowLike <= FEW_TITLES;
  if (verdict === "names") return rowLike <= 1;
  if (rowLike > 0) return false;
  if (hasCommonName(rows)) return true;
  const isPadded = titles.every((row) => row.cells.length >= header.cells.length);
  if (isPadded) return titles.length <= FEW_TITLES;
  // This is also how one column looks whose cells hold the delimiter, unless that is a tab.
  if (delimiter !== "\t" && isSpaced(header)) return false;
  if (titles.length > 1) return titles.length <= FEW_TITLES && isSentence(titles[0]);
  return delimiter === "\t" || header.cells.length > 2 || isSentence(titles[0]) ||
    delimiter === "," && rows.length >= MANY_ROWS;
}

/** The error for rows that are not surely titles. */
export function notTitles({ titles: [first], rows: [next] }: Parted): ConvertError {
  const skip = option("skipLines", next.line - 1);
  if (first.cells.length >= filledWidth(next)) {
    const state = "it may be a title or a header that lacks names";
    return badLine(
      first.line,
      ifSo(state, `the header is line ${next.line}`, skip, option("skipLines", 0)),
    );
  }
  const found = filledWidth(next);
  const state = `it has ${found} cells, but line ${first.line} has ${first.cells.length}`;
  return badLine(
    next.line,
    notice`${state}; quote a cell that holds the delimiter, or if the table starts here, use ${skip}`,
  );
}

/** Refuses a first row that reads like a title, and warns of one that may not be the header. */
export function checkHeaderPlace(rows: readonly Row[], warn: Warn): void {
  const [header, second, third] = rows;
  if (!second) return;
  const skip = option("skipLines", second.line - 1);
  const { verdict, votes } = judgeHeader(rows.slice(1));
  const isSpacedAlone = looksLikeProse(header, second);
  if (isSpacedAlone && (verdict === "names" || !couldBeNames(rows))) {
    const asHeader = option("skipLines", header.line - 1);
    throw badLine(
      header.line,
      ifSo("it may be a title or the header", "it is a title", skip, asHeader),
    );
  }
  // Two words and a comma make a title as well as a header, unless the rows below say which.
  const mayBeProse = isSpacedAlone && header.cells.length === 2 && verdict !== "data" &&
    judgeHeader(rows).verdict !== "names" && !hasCommonName(rows);
  const isUnlikeNames = isSentence(header) || header.cells[0].startsWith("#") ||
    header.cells.some((cell) => /\d/.test(cell)) && !hasCommonName(rows);
  const isAboveNames = verdict === "names"
    ? votes > 1 && rows.length > 3 || isUnlikeNames
    : isUnlikeNames && hasCommonName(rows.slice(1)) && !hasCommonName(rows);
  if (
    isAboveNames || mayBeProse || REMARK.test(header.cells[0]) ||
    isApart(header, second) && third && !isApart(second, third)
  ) {
    warn(ifSo(`took line ${header.line} as the header`, "it is a title", skip));
  }
}

/** Whether a first row has a name for each column, and the second row has no better claim. */
function couldBeNames(rows: readonly Row[]): boolean {
  const [header, ...below] = rows;
  const { verdict } = judgeHeader(below);
  return filledWidth(header) >= filledWidth(below[0]) && !hasCommonName(below) &&
    (verdict === "data" || !header.cells.some(isNumber) && !isSentence(header));
}

/** Warns of a header that may be a row of data, which would be lost. */
export function checkHeaderNames(
  head: Passage,
  rows: readonly Row[],
  delimiter: string,
  warn: Warn,
): void {
  const [{ line, cells }] = rows;
  const { verdict } = judgeHeader(rows);
  const above = line > head.line ? /^.*/.exec(fromLine(head, line - 1).text)![0] : "";
  const isUnderEmptyRow = above.includes(delimiter) &&
    !isFilled(above.replaceAll(delimiter, "").replaceAll('""', ""));
  const state = verdict === "data"
    ? "it looks like the rows below it"
    : verdict === "names"
    ? undefined
    : isUnderEmptyRow
    ? `line ${line - 1} may be a header with no names`
    : rows.length === 1 && cells.some(isNumber)
    ? "it looks like data"
    : undefined;
  if (state) {
    warn(
      ifSo(`took line ${line} as the header, but ${state}`, "it is data", option("header", false)),
    );
  }
}

/** Whether a space follows every delimiter, outside quotes. */
export function isSpaced(row: Row): boolean {
  const rest = row.cells.slice(1, filledWidth(row));
  return rest.length > 0 &&
    rest.every((cell, i) => cell[0] === " " && row.written?.forms[i + 1] !== "quoted");
}

/** Spaced like `Sales, 2024`, above a row that is not. */
export function looksLikeProse(row: Row, next: Row): boolean {
  return isSpaced(row) && next.cells[1]?.[0] !== " ";
}

/** Whether a row starts with more words than a column's name mostly has, or with a label. */
function isSentence({ cells: [first] }: Row): boolean {
  return first.includes(":") || first.trim().split(/\s+/).length > 2;
}

function countFilled(row: Row): number {
  return row.cells.filter(isFilled).length;
}

function isNumber(cell: string): boolean {
  return shapeOf(cell.trim()) === "number";
}
