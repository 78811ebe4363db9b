import { unguardFormula } from "../../formulas.ts";
import type { Reader, Reading } from "../reader.ts";
import { countLineEnds, type Passage } from "../text.ts";
import { Cells } from "./cells.ts";
import { Columns } from "./columns.ts";
import { findLayout } from "./layout.ts";
import { isApart, type Row, RowParser } from "./rows.ts";

/** How much text the layout is judged by. */
const HEAD_LENGTH = 1 << 16;

/** Excel's own way to name the delimiter. */
const SEP_LINE = /^"?sep=([^\r\n])"?[,;\t]*(?=[\r\n])/i;

const DELIMITERS = { csv: [",", ";", "\t", "|"], tsv: ["\t", ",", ";"] };

/** CSV and TSV. */
export const read: Reader = async (passages, reading) => {
  const cells = new Cells(reading);
  let parser: RowParser | undefined;
  let head: Passage | undefined;
  let headLength = HEAD_LENGTH;
  for await (const passage of skipLines(passages, reading.options.skipLines ?? 0)) {
    if (parser) {
      parser.push(passage);
      continue;
    }
    head = { text: (head?.text ?? "") + passage.text, line: head?.line ?? passage.line };
    if (head.text.length < headLength) continue;
    parser = begin(head, cells, reading, false);
    headLength = head.text.length * 2;
  }
  if (head) (parser ?? begin(head, cells, reading, true))?.end();
  cells.report();
};

/** Settles the layout and parses the head, unless more text is to come and is needed for that. */
function begin(
  head: Passage,
  cells: Cells,
  reading: Reading,
  last: boolean,
): RowParser | undefined {
  const { options, normalizer, into, warn } = reading;
  const declared = SEP_LINE.exec(head.text);
  if (declared) head = { ...head, text: head.text.slice(declared[0].length) };
  const delimiter = options.delimiter ?? declared?.[1];
  const findTitles = (options.header ?? true) && options.skipLines === undefined;
  const { dialect, rows, titles } = findLayout(head, {
    delimiters: delimiter ? [delimiter] : DELIMITERS[options.kind === "tsv" ? "tsv" : "csv"],
    findTitles,
  });
  if (!last && rows.length < 3) return undefined;
  if (titles.length > 0) {
    warn(`took line ${rows[0].line} as the header, and left out what is above it`);
  } else if (findTitles && isApart(rows[0], rows[1]) && rows[2] && !isApart(rows[1], rows[2])) {
    warn(`took line ${rows[0].line} as the header; if it is a title, use --skip-lines`);
  }

  const name = (cell: string): string => normalizer.text(unguardFormula(cell).trim(), 0);
  const names = (options.header ?? true) ? rows[0]?.cells.map(name) : [];
  const columns = rows.length > 0 ? new Columns(rows, names, options) : undefined;
  const firstLine = (rows[0]?.line ?? 0) + ((options.header ?? true) ? 1 : 0);
  const take = (row: Row): void => {
    if (!columns || row.line < firstLine) return;
    columns.check(row);
    const { line } = row;
    const key = cells.key(row.cells[columns.key], line);
    const { values } = columns;
    if (values.length === 0) return into.add(key, null, line);
    if (values.length === 1) return into.add(key, cells.value(row.cells[values[0]], line), line);
    const members = values.map((i) =>
      ((options.header ?? true) ? `${JSON.stringify(names[i])}:` : "") +
      cells.json(row.cells[i], line)
    );
    into.addJson(key, (options.header ?? true) ? `{${members}}` : `[${members}]`, line);
  };
  const parser = new RowParser({ ...dialect, padded: dialect.padded || normalizer.trims }, take);
  parser.push(head);
  return parser;
}

async function* skipLines(
  passages: AsyncIterable<Passage>,
  count: number,
): AsyncGenerator<Passage> {
  for await (const { text, line } of passages) {
    if (line + countLineEnds(text) <= count) continue;
    const lineEnds = /\r\n?|\n/g;
    for (let at = line; at <= count; at++) lineEnds.test(text);
    yield { text: text.slice(lineEnds.lastIndex), line: Math.max(line, count + 1) };
  }
}
