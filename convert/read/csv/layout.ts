// Works out from the start of an input where its table begins, and how it is written.

import { badLine, excerpt, ifSo, notice, option } from "../../notice.ts";
import type { ReadOptions } from "../../options.ts";
import { findColumns } from "../columnar.ts";
import type { Window } from "../lookahead.ts";
import type { TextReading } from "../reader.ts";
import { countLineEnds, fromLine, isFilled, LINE_END } from "../text.ts";
import { type Choice, chooseDialect } from "./dialect.ts";
import { judgeHeader } from "./header.ts";
import { RowParser, SAMPLED_LENGTH, sampleRows } from "./parser.ts";
import type { Quoting } from "./quoting.ts";
import { type Dialect, filledWidth, type Row } from "./row.ts";
import { checkHeaderNames, checkHeaderPlace, notTitles } from "./titles.ts";

export interface Layout {
  readonly dialect: Dialect;
  readonly quoting: Quoting | undefined;
  /** The first rows, from the header on. A very long cell may be cut short. */
  readonly rows: readonly Row[];
  /** Calls back with those rows, and with the rest of the input's start. */
  eachRow(take: (row: Row) => void): void;
  /** The first line of the table, which is its header's if it has one. */
  readonly line: number;
  /** Whether comments were found above it. */
  readonly hasComments: boolean;
  /** Whether the input opens with a Markdown code fence. */
  readonly isFenced: boolean;
}

/** Excel's own way to name the delimiter. */
const SEP_LINE = /^"?sep=([^\r\n])"?[,;\t]*[\r\n]/i;

const COMMENT = /^(?:#|\/\/)/;
/** Unlike `#id`, `##0` or `#fff`, this is hardly a name or a key. */
const SURE_COMMENT = /^(?:#+(?:[\s!]|$)|\/\/\s)/;

/** A first line that opens a Markdown code fence, and the blank lines above it. */
const OPENING_FENCE = /^\s*```+[ \w-]*(?=[\r\n])/;
const CLOSING_FENCE = /^ *```+ *$/m;

export function findLayout(head: Window, { options, warn }: TextReading): Layout {
  const fence = OPENING_FENCE.exec(head.text);
  if (fence) head = insideFence(after(head, countLineEnds(fence[0]) + 1));
  const declared = SEP_LINE.exec(head.text);
  if (declared) {
    options = { ...options, delimiter: options.delimiter ?? declared[1] };
    head = after(head, 1);
  }
  const { header = true, skipLines, comment } = options;
  const comments = skipLines === undefined && comment === undefined
    ? countComments(head, options)
    : 0;
  head = after(head, comments);

  const choice = chooseDialect(head, options);
  const { dialect, quoting, titles, rows } = choice;
  if (!choice.isSure) throw notTitles(choice);
  const line = rows[0]?.line ?? head.line;
  if (titles.length > 0 || comments > 0) {
    const took = header ? `took line ${line} as the header` : `started at line ${line}`;
    const what = titles.length > 0 ? "what is" : "the comments";
    const state = `${took}, and left out ${what} above it`;
    warn(notice`${state}; ${option("skipLines")} says where the table starts`);
  } else if (header && skipLines === undefined) checkHeaderPlace(rows, warn);

  const isSettled = skipLines === 0 ||
    [options.key, options.value].some((name) => name && !/^\d+$/.test(name));
  if (header && rows.length > 0 && titles.length === 0 && !isSettled) {
    checkHeaderNames(head, rows, dialect.delimiter, warn);
  }
  if (options.delimiter === undefined) checkDelimiter(choice, { options, warn });
  const eachRow = (take: (row: Row) => void): void =>
    new RowParser(dialect, take, SAMPLED_LENGTH).push(fromLine(head, line));
  return {
    dialect,
    quoting,
    rows,
    eachRow,
    line,
    hasComments: comments > 0,
    isFenced: fence !== null,
  };
}

function after(head: Window, lines: number): Window {
  return { ...head, ...fromLine(head, head.line + lines) };
}

/** The lines up to the end of a code fence, so that it has no say in the layout. */
function insideFence(head: Window): Window {
  const end = head.text.search(CLOSING_FENCE);
  return end < 0 ? head : { ...head, text: head.text.slice(0, end) };
}

/** How many of the first lines are comments. One that fits the table, as `#id,name` does, is none. */
function countComments(head: Window, options: ReadOptions): number {
  if (!COMMENT.test(head.text.trimStart())) return 0;
  const lines = head.text.split(LINE_END);
  let count = lines.findIndex((text) => isFilled(text) && !COMMENT.test(text));
  // Where every line starts so, the table does too.
  if (count < 0) {
    return Math.max(
      0,
      lines.findIndex((text) => isFilled(text) && !SURE_COMMENT.test(text)),
    );
  }
  const { dialect, rows, width } = chooseDialect(after(head, count), options);
  const { header = true } = options;
  const { verdict } = judgeHeader(rows);
  const fits = (text: string): boolean => {
    const [row] = sampleRows({ text, line: 1 }, dialect).rows;
    if (!row || !rows[0] || width > 1 && filledWidth(row) === 1) return false;
    // Either may end in empty cells that the other lacks.
    return filledWidth(row) <= width && row.cells.length >= filledWidth(rows[0]);
  };
  count = lines.slice(0, count).findLastIndex(isFilled) + 1;
  const last = lines[count - 1];
  const isProse = SURE_COMMENT.test(last) || /\w \w/.test(last);
  if (header && verdict === "names" && isProse) return count;
  const mayBeHeader = header && SURE_COMMENT.test(last) && fits(last);
  // NumPy writes its header so.
  if (mayBeHeader && verdict === "data") return count - 1;
  if (mayBeHeader && width > 1) {
    const line = head.line + count - 1;
    throw badLine(
      line,
      ifSo(
        "it may be a comment or the header",
        "it is a comment",
        option("comment", last[0]),
        option("skipLines", line - 1),
      ),
    );
  }
  const isRow = (text: string): boolean =>
    !isFilled(text) || !SURE_COMMENT.test(text) && fits(text);
  return lines.slice(0, count).findLastIndex((text) => !isRow(text)) + 1;
}

/** Warns where the delimiter that was chosen, or the lack of one, may be a mistake. */
function checkDelimiter(
  { dialect, rows, width, rival }: Choice,
  { options, warn }: Omit<TextReading, "normalizer">,
): void {
  if (rival) {
    const { line } = rival.rows[0];
    const mark = excerpt(rival.dialect.delimiter);
    warn(
      ifSo(
        "read one column",
        `a table with ${mark} between its cells starts at line ${line}`,
        option("skipLines", line - 1),
        option("delimiter", dialect.delimiter),
      ),
    );
  } else if (width === 1) {
    const found = findColumns(rows.map((row) => row.cells[0]));
    if (found) {
      warn(
        ifSo(
          `read one column, but from line ${rows[0].line} on ${found.state}`,
          "that separates cells",
          found.options,
        ),
      );
    }
  } else if (
    options.kind === "tsv" && options.header === false && width > 1 && dialect.delimiter !== "\t"
  ) {
    warn(
      ifSo(
        `line ${rows[0].line} has no tab, so ${excerpt(dialect.delimiter)} is the delimiter`,
        "there is one column",
        option("delimiter", "\t"),
      ),
    );
  }
}
