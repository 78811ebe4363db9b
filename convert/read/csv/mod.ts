// CSV and TSV. The start of the input settles the layout, and every later row is checked against it.

import { Doubts } from "../doubts.ts";
import { Lookahead, type Window } from "../lookahead.ts";
import type { Reader, TextReading } from "../reader.ts";
import { countLineEnds, type Passage, skipLines } from "../text.ts";
import { judgesQuotes } from "./dialect.ts";
import { findLayout, type Layout } from "./layout.ts";
import { RowParser } from "./parser.ts";
import { checkQuoting, firstOpening, judgeQuoting } from "./quoting.ts";
import type { Row } from "./row.ts";
import { Table } from "./table.ts";
import type { CellValue } from "./types.ts";

/** How much text the layout and the types of columns are judged by. */
const HEAD_LENGTH = 1 << 20;
/** Where lines are huge, more is read to see a few of them, up to this. */
const MAX_HEAD_LENGTH = 1 << 26;
const LEAST_HEAD_LINES = 3;

export const read: Reader = async (passages, reading) => {
  const { into } = reading;
  const cells: CellValue[] = [];
  let names: string[] | undefined;
  await readRows(passages, reading, (row, table) => {
    const { valueColumns } = table;
    const key = table.key(row);
    if (valueColumns.length === 0) return into.add(key, null, row.line);
    if (valueColumns.length === 1) {
      return into.add(key, table.value(row, valueColumns[0]), row.line);
    }
    if (table.names.length > 0) names ??= valueColumns.map((column) => table.names[column]);
    for (let i = 0; i < valueColumns.length; i++) cells[i] = table.value(row, valueColumns[i]);
    into.addRecord(key, names, cells, row.line);
  });
};

/** Calls back with each row of data, and with the one `Table` that reads its cells. */
export async function readRows(
  passages: AsyncIterable<Passage>,
  reading: TextReading,
  take: (row: Row, table: Table) => void,
): Promise<void> {
  const input = new Lookahead(skipLines(passages, reading.options.skipLines ?? 0));
  try {
    await readBody(input, findLayout(await peekHead(input), reading), reading, take);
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
  take: (row: Row, table: Table) => void,
): Promise<void> {
  const { options, warn } = reading;
  const doubts = new Doubts();
  let { quoting } = layout;
  let table: Table | undefined;
  let last: Row | undefined;
  const parser: RowParser = new RowParser(layout.dialect, (row) => {
    if (quoting) checkQuoting(row, quoting, doubts);
    if (!table) {
      table = new Table(
        layout.rows.length > 0 ? layout : { ...layout, rows: [row] },
        reading,
        doubts,
      );
      if (options.header !== false) return;
    }
    table.check(row, parser.dialect);
    take(last = row, table);
  });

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
    const context = { width: table?.width, hadQuotes };
    quoting = judgeQuoting(await input.peek(HEAD_LENGTH), layout.dialect, context);
    if (quoting.encloses) parser.dialect = { ...layout.dialect, quote: '"' };
    isUnjudged = false;
  }
  parser.end();
  if (last) table!.checkLast(last);
  table?.checkColumns();
  doubts.report(warn);
}
