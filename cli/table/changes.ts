// Reads the changes to a table, as `trp diff --json` prints them, and sorts them by key in bounded
// memory. docs/cli.md specifies the lines.

import { badLine, type Warn } from "../../convert/notice.ts";
import { checkedChanges } from "../../convert/read/json/changes.ts";
import { readJsonRows } from "../../convert/read/json/rows.ts";
import { paced } from "../../convert/read/paced.ts";
import { decodeUtf8, STRING } from "../../core/internal.ts";
import type { Workspace } from "../../core/internal_write.ts";
import { ChangeSorter } from "../../json/internal_write.ts";
import {
  cellText,
  isObject,
  parseCell,
  shown,
  SortKey,
  type TableReader,
} from "../../table/internal.ts";
import type { Row } from "../../table/mod.ts";
import type { Keyed } from "./inputs.ts";

const SHAPES = '{"key":…,"value":{…}} or {"key":…,"deleted":true}';

/** A row to set, or with none a key to delete. */
export interface RowChange extends Keyed {
  readonly line?: number;
}

export interface Changes {
  /** The result's columns in their order, among them perhaps some that no row keeps. */
  readonly columns: readonly string[];
  /** The result's indexes, if the first line names them. */
  readonly indexes: readonly (string | string[])[] | undefined;
  /** In the order of their keys, and only the last for each. */
  readonly rows: Iterator<RowChange, void>;
  /** How many gave way to a later one. It is known once `rows` has ended. */
  repeats(): number;
}

/** Reads and checks all the changes to a table that has a key. */
export async function readChanges(
  chunks: AsyncIterable<Uint8Array>,
  table: TableReader,
  workspace: Workspace,
  warn: Warn,
): Promise<Changes> {
  const sorter = new ChangeSorter(workspace);
  const [sortKey, encoder] = [new SortKey(), new TextEncoder()];
  let columns = new Set(table.columns);
  let indexes: Changes["indexes"];
  let isFirst = true;

  const add = (names: readonly string[], values: readonly unknown[], line: number): void => {
    const fields = Object.fromEntries(names.map((name, i) => [name, values[i]]));
    if (Object.hasOwn(fields, "root") && !Object.hasOwn(fields, "key")) {
      if (!isFirst) throw badLine(line, 'only the first line can have a "root"');
      [columns, indexes] = designIn(fields, line);
    } else {
      const { key, row } = changeIn(fields, table.key!, line);
      for (const name in row) columns.add(name);
      const payload = encoder.encode(cellText(row ? [key, row] : [key]));
      const value = { tag: STRING, payload, start: 0, end: payload.length };
      const { bytes, length } = sortKey.start(0).value(key, false);
      sorter.add(bytes, length, { action: row ? "member" : "delete", line, value });
    }
    isFirst = false;
  };
  const input = paced(checkedChanges(chunks), workspace);
  await readJsonRows(input, { kind: "jsonl" }, { start() {}, add }, warn, { isChanges: true });

  const sorted = await sorter.finish();
  function* rows(): Generator<RowChange> {
    while (sorted.next()) {
      const { payload, start, end } = sorted.value;
      const [key, row] = parseCell(decodeUtf8(payload, start, end)!) as [unknown, Row?];
      yield { key, row, line: sorted.line };
    }
  }
  return { columns: [...columns], indexes, rows: rows(), repeats: () => sorted.repeats };
}

function designIn(
  { root, columns, indexes }: Row,
  line: number,
): [Set<string>, (string | string[])[]] {
  const isNames = (names: unknown): names is string[] =>
    Array.isArray(names) && names.every((name) => typeof name === "string");
  const isIndex = (index: unknown): boolean => typeof index === "string" || isNames(index);
  if (root === "table" && isNames(columns) && Array.isArray(indexes) && indexes.every(isIndex)) {
    return [new Set(columns), indexes];
  }
  throw badLine(
    line,
    'the file is a table, so expected {"root":"table","columns":[…],"indexes":[…]}',
  );
}

/** A `null` counts as absent, as in the changes to a dictionary. */
function changeIn({ key, value, deleted, ...others }: Row, column: string, line: number): Keyed {
  // `trp list --json` on a document of records may give each line the type "object".
  const stray = Object.keys(others).find((name) => name !== "type" && others[name] !== null);
  if (key === undefined || stray !== undefined) {
    throw badLine(line, `it is not ${SHAPES}${stray ? `; it has ${shown(stray)}` : ""}`);
  }
  if (typeof key !== "string" && typeof key !== "bigint" && !Number.isInteger(key)) {
    throw badLine(line, `its key is ${shown(key)}, expected a string or an integer`);
  }
  if (typeof (deleted ?? false) !== "boolean") {
    throw badLine(line, 'its "deleted" is not true or false');
  }
  if (deleted) {
    if ((value ?? null) === null) return { key, row: undefined };
    throw badLine(line, "it deletes its key, and also gives it a value");
  }
  if (!isObject(value)) throw badLine(line, `its value must be a whole row; write ${SHAPES}`);
  if (!Object.hasOwn(value, column)) return { key, row: { [column]: key, ...value } };
  if (cellText(value[column]) === cellText(key)) return { key, row: value };
  const state = `its key is ${shown(key)}, but its row has ${shown(value[column])} in ${
    shown(column)
  }`;
  throw badLine(line, `${state}; to change a key, delete the old one and add the new`);
}
