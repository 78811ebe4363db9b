// CSV and TSV. The start of the input settles the layout, and every later row is checked against it.

import { badLine } from "../../notice.ts";
import type { Cell } from "../../sink.ts";
import { Doubts } from "../doubts.ts";
import { Lookahead, type Window } from "../lookahead.ts";
import type { Reading, TextReading } from "../reader.ts";
import { countLineEnds, isFence, type Passage, skipLines } from "../text.ts";
import { CellReader } from "./cells.ts";
import { judgesQuotes } from "./dialect.ts";
import { findLayout, type Layout } from "./layout.ts";
import { RowParser } from "./parser.ts";
import { checkQuoting, firstOpening, judgeQuoting } from "./quoting.ts";
import { filledWidth, type Row } from "./row.ts";
import { RowChecks } from "./row_checks.ts";

/** How much text the layout and the types of columns are judged by. */
const HEAD_LENGTH = 1 << 20;
/** Where lines are huge, more is read to see a few of them, up to this. */
const MAX_HEAD_LENGTH = 1 << 26;
const LEAST_HEAD_LINES = 3;

/** Reads an entry from each row. Returns the name of the key's column, if there was a row. */
export async function read(
  passages: AsyncIterable<Passage>,
  reading: Reading,
): Promise<string | undefined> {
  const { into } = reading;
  const record: Cell[] = [];
  let names: string[] | undefined;
  const reader = await readRows(passages, reading, (row, cells) => {
    const { values } = cells.columns;
    const key = cells.key(row);
    if (values.length === 0) return into.add(key, null, row.line);
    if (values.length === 1) return into.add(key, cells.cell(row, values[0]), row.line);
    if (cells.names.length > 0) names ??= values.map((column) => cells.names[column]);
    for (let i = 0; i < values.length; i++) record[i] = cells.cell(row, values[i]);
    into.addRecord(key, names, record, row.line);
  });
  return reader?.columns.nameOf(reader.columns.key);
}

/**
 * Calls back with each row of data, and with the one reader of its cells. Returns that reader,
 * unless the input has not even a header.
 */
export async function readRows(
  passages: AsyncIterable<Passage>,
  reading: TextReading,
  take: (row: Row, cells: CellReader) => void,
): Promise<CellReader | undefined> {
  const input = new Lookahead(skipLines(passages, reading.options.skipLines ?? 0));
  try {
    return await readBody(input, findLayout(await peekHead(input), reading), reading, take);
  } finally {
    await input.close();
  }
}

async function peekHead(input: Lookahead): Promise<Window> {
  for (let length = HEAD_LENGTH;; length *= 4) {
    const head = await input.peek(length);
    if (head.isLast || length >= MAX_HEAD_LENGTH || countLineEnds(head.text) >= LEAST_HEAD_LINES) {
      return head;
    }
  }
}

async function readBody(
  input: Lookahead,
  layout: Layout,
  reading: TextReading,
  take: (row: Row, cells: CellReader) => void,
): Promise<CellReader | undefined> {
  const { options, warn } = reading;
  const doubts = new Doubts();
  let { quoting } = layout;
  let cells: CellReader | undefined;
  let checks: RowChecks | undefined;
  let last: Row | undefined;
  let fenceLine: number | undefined;
  const parser: RowParser = new RowParser(layout.dialect, (row) => {
    if (fenceLine !== undefined) {
      throw badLine(
        row.line,
        `it follows the code fence that closes in line ${fenceLine}; remove it`,
      );
    }
    if (layout.isFenced && isFence(row.cells[0]) && filledWidth(row) === 1) {
      fenceLine = row.line;
      return;
    }
    if (quoting) checkQuoting(row, quoting, doubts);
    if (!cells || !checks) {
      const start = { ...layout, rows: [row, ...layout.rows.slice(1)] };
      checks = new RowChecks(start, options, doubts);
      cells = new CellReader(start, reading, doubts);
      if (options.header !== false) return;
    }
    checks.check(row, parser.dialect);
    cells.columns.check(row, parser.dialect);
    take(last = row, cells);
  });
  if (options.table) parser.onBlank = (line, width) => checks?.noteBlank(line, width);

  input.skipTo(layout.line);
  // Until a cell of tab-separated text opens with a quote, both readings of it are the same.
  let isUnjudged = !quoting && judgesQuotes(layout.dialect, options);
  let hadQuotes = false;
  for (let passage; (passage = await input.next());) {
    const at = isUnjudged ? firstOpening(passage.text) : -1;
    const text = at < 0 ? passage.text : passage.text.slice(0, at);
    hadQuotes ||= isUnjudged && text.includes('"');
    parser.push({ text, line: passage.line });
    if (at < 0) continue;
    input.putBack({ text: passage.text.slice(at), line: passage.line + countLineEnds(text) });
    const context = { width: cells?.columns.width, hadQuotes };
    quoting = judgeQuoting(await input.peek(HEAD_LENGTH), layout.dialect, context);
    if (quoting.encloses) parser.dialect = { ...layout.dialect, quote: '"' };
    isUnjudged = false;
  }
  parser.end();
  if (layout.isFenced && fenceLine === undefined) {
    warn("the code fence above the rows is never closed, so the input may be cut off");
  }
  if (last) checks?.checkLast(last);
  cells?.report();
  doubts.report(warn);
  return cells;
}
