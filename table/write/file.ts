// Makes a file of sorted rows, in four passes. Each holds a batch at a time, and puts the rest aside.
//
//   1. Survey the columns, to decide how each is stored.
//   2. Draft the groups, and sort the entries of the indexes.
//   3. Train the phrases, and cut the texts into them.
//   4. Write the groups, now that the codes are known.

import { FIRST_TABLE_SECTION, PADDING_BYTES, widthOf } from "../../core/internal.ts";
import {
  type EncodedFile,
  type ExtraSection,
  fileWriter,
  type Sorter,
  type Stored,
  type Work,
  type Workspace,
} from "../../core/internal_write.ts";
import { BadRow, shown } from "../errors.ts";
import * as layout from "../layout.ts";
import type { SortField } from "../schema.ts";
import { compareValues } from "../values.ts";
import { FieldWriter } from "./bits.ts";
import { valueOfCell } from "./cells.ts";
import { type Batch, Drafts } from "./drafts.ts";
import { GroupWriter } from "./groups.ts";
import { IndexWriter } from "./indexes.ts";
import { UnpackedRow } from "./packed_row.ts";
import { type ParsedBatch, parseTexts } from "./phrases.ts";
import { writeSchema } from "./schema.ts";
import { type ColumnPlan, Survey } from "./survey.ts";
import { TextWriter } from "./texts.ts";

/** A pass may be paused after about this many bytes of rows. */
const SLICE_BYTES = 1 << 16;

/** A table's columns, and what they are used for. */
export interface Columns {
  readonly names: readonly string[];
  /** For each number that a column was packed with, its place among `names`. */
  readonly numbers: readonly number[];
  readonly key: number | undefined;
  readonly indexes: readonly (readonly SortField[])[];
}

export function* writeTable(rows: Sorter, columns: Columns): Work<EncodedFile> {
  const { workspace } = rows;
  const { scratch } = workspace;
  const { names, key, indexes } = columns;
  const plans = yield* survey(rows, columns);
  const keyPlace = key === undefined ? layout.NO_KEY : placeOfKey(plans[key]);
  const keyFrame = keyPlace === layout.KEY_IN_DIRECTORY ? plans[key!].kinds[0] : undefined;

  const trie = fileWriter("dense", workspace);
  const indexWriter = new IndexWriter(indexes, names, trie, workspace);
  const drafts = new Drafts(scratch);
  const groups = new GroupWriter(plans, drafts);
  const firstKeys: number[] = [];
  yield* eachRow(rows, columns, "last", (row, number) => {
    groups.add(row);
    indexWriter.addRow(row, number);
    if (keyPlace === layout.KEY_IN_TRIE) indexWriter.addKey(valueOfCell(row.cellIn(key!)!));
    else if (keyFrame && number % layout.GROUP_ROWS === 0) {
      firstKeys.push(row.cellIn(key!) as number - keyFrame.least);
    }
  });
  groups.flush();
  const rowNumbers = yield* indexWriter.finish(rows.size);

  const list = draftList(plans, workspace);
  const { batches, code, definitions } = yield* parseTexts(
    [...list, ...drafts.finish()],
    workspace,
  );
  const texts = new TextWriter(code, names.length, scratch);
  const lists = yield* writeRuns(batches.slice(0, list.length), texts, workspace);
  const body = yield* writeRuns(batches.slice(list.length), texts, workspace);

  const schema = writeSchema({
    rows: rows.size,
    columns: plans.map((plan, i) => {
      const bytes = Math.ceil((groups.bits[i] + texts.bits[i]) / 8);
      return { ...plan, name: names[i], bytes };
    }),
    keyPlace,
    keyColumn: key ?? 0,
    indexes,
    listed: plans.reduce((sum, { listed }) => sum + (listed?.size ?? 0), 0),
    fences: firstKeys.filter((_, group) => group % layout.GROUPS_PER_FENCE === 0),
  });
  const directory = writeDirectory(body.starts, firstKeys, keyFrame?.width ?? 0);
  // What every query needs comes first, where a remote reader takes it on opening.
  const sections: Pick<ExtraSection, "bytes" | "before">[] = [
    { bytes: schema, before: "phrases" },
    { bytes: definitions, before: "phrases" },
    { bytes: list.length > 0 ? lists.parts : [], before: "blocks" },
    { bytes: directory, before: "blocks" },
    { bytes: rowNumbers },
    { bytes: body.parts },
  ];
  return yield* trie.finish(sections.map((section, i) => (
    { ...section, id: FIRST_TABLE_SECTION + 2 * i, pageShift: layout.PAGE_SHIFT }
  )));
}

/** Also refuses a repeated key, which sorting has put beside its twin. */
function* survey(rows: Sorter, columns: Columns): Work<ColumnPlan[]> {
  const { names, key } = columns;
  const survey = new Survey(names.length);
  let lastKey: unknown = null;
  let lastPlace = 0;
  yield* eachRow(rows, columns, "first", (row) => {
    survey.add(row);
    if (key === undefined) return;
    const value = valueOfCell(row.cellIn(key)!);
    if (compareValues(value, lastKey) === 0) {
      const state = `have the same key, ${shown(value)} in column ${shown(names[key])}; ` +
        "make that column an index if its values repeat";
      throw new BadRow("repeated key", [lastPlace, row.place], state, names[key], value);
    }
    lastKey = value;
    lastPlace = row.place;
  });
  return survey.plans(key);
}

function placeOfKey({ kinds }: ColumnPlan): number {
  const isFramed = kinds.length === 1 && kinds[0].kind === layout.NUMBER;
  return isFramed ? layout.KEY_IN_DIRECTORY : layout.KEY_IN_TRIE;
}

/** The last of the two passes frees the rows as it goes. */
function* eachRow(
  rows: Sorter,
  { numbers }: Columns,
  pass: "first" | "last",
  take: (row: UnpackedRow, number: number) => void,
): Work<void> {
  const cursor = yield* rows.finish({ keep: pass === "first" });
  const row = new UnpackedRow(numbers);
  let number = 0;
  const takeSlice = (): boolean => {
    for (let bytes = 0; bytes < SLICE_BYTES; bytes += cursor.end - cursor.start) {
      if (!cursor.next()) return false;
      row.unpack(cursor.payload, cursor.start, cursor.end);
      take(row, number++);
    }
    return true;
  };
  while (takeSlice()) {
    const before = pass === "first" ? 0 : cursor.totalBytes;
    rows.workspace.report("merging", (before + cursor.bytesRead) / 2, cursor.totalBytes);
    yield;
  }
}

function draftList(plans: readonly ColumnPlan[], { scratch }: Workspace): Batch[] {
  if (!plans.some(({ listed }) => listed)) return [];
  const list = new Drafts(scratch);
  plans.forEach(({ listed }, column) => listed?.forEach((_, text) => list.addText(column, text)));
  list.endRun(new Uint8Array(0));
  return list.finish();
}

/** A section of runs, with where each starts and then where the last ends. */
function* writeRuns(
  batches: readonly ParsedBatch[],
  texts: TextWriter,
  { scratch }: Workspace,
): Work<{ parts: Stored[]; starts: number[] }> {
  const parts: Stored[] = [];
  const starts = [0];
  for (const batch of batches) {
    const offset = starts.at(-1)!;
    parts.push(scratch.put(texts.write(batch, (end) => starts.push(offset + end))));
    yield;
  }
  return { parts: [...parts, scratch.put(new Uint8Array(PADDING_BYTES))], starts };
}

function writeDirectory(
  starts: readonly number[],
  firstKeys: readonly number[],
  keyWidth: number,
): Uint8Array {
  const out = new FieldWriter();
  const offsetWidth = widthOf(starts.at(-1)!);
  starts.forEach((start, group) => {
    out.write(start, offsetWidth);
    out.write(firstKeys[group] ?? 0, keyWidth);
  });
  return out.toSection();
}
