// The rows in which two tables differ. docs/cli.md specifies the lines.

import { cellText, type TableReader } from "../../table/internal.ts";
import type { Row } from "../../table/mod.ts";
import type { InputStore } from "../io/inputs.ts";
import { type DiffOptions, type Paint, shownMark } from "../print/changes.ts";
import { escapeControls } from "../shell.ts";
import { joinByKey, openTables, requireKey, ROWS_PER_TURN, rowsOf } from "./inputs.ts";

/** How a difference is written. Each gives whole lines, with their ends. */
interface Form {
  /** For two tables with other columns or indexes. */
  design(older: TableReader, newer: TableReader): string;
  row(key: unknown, before: Row | undefined, after: Row | undefined): string;
}

/** The text of the differences, with an empty piece now and then while there are none. */
export async function diffTables(
  stores: readonly InputStore[],
  { asJson, paint, progress }: DiffOptions,
): Promise<Iterable<string>> {
  const inputs = await openTables(stores, "compare");
  requireKey(inputs[0], "compare");
  const [older, newer] = inputs.map(({ table }) => table);
  const form = asJson ? FOR_PATCH : forPeople(paint);

  function* lines(): Generator<string> {
    if (designLine(older) !== designLine(newer)) yield form.design(older, newer);
    let [keys, rows] = [0, 0];
    for (const [before, after] of joinByKey(inputs.map(rowsOf))) {
      if (!before || !after || changedFields(before.row!, after.row!).length > 0) {
        yield form.row((before ?? after)!.key, before?.row, after?.row);
      }
      rows += before && after ? 2 : 1;
      if (++keys % ROWS_PER_TURN > 0) continue;
      progress.show("Comparing", rows, older.size + newer.size, "rows");
      yield "";
    }
  }
  return lines();
}

function designLine({ columns, indexes }: TableReader): string {
  return `${JSON.stringify({ root: "table", columns, indexes })}\n`;
}

const FOR_PATCH: Form = {
  design: (_, newer) => designLine(newer),
  row: (key, _, after) =>
    `{"key":${cellText(key)},${after ? `"value":${cellText(after)}` : '"deleted":true'}}\n`,
};

function forPeople(paint: Paint): Form {
  return {
    design: (older, newer) =>
      (["columns", "indexes"] as const).map((part) => {
        const [was, is] = [older, newer].map((table) => escapeControls(cellText(table[part])));
        return was === is ? "" : `${paint("bold", "!")} ${part}  ${was} -> ${is}\n`;
      }).join(""),

    row(key, before, after) {
      const kind = !before ? "added" : !after ? "removed" : "changed";
      const shown = (row: Row, name: string): string => textOf(row, name) ?? "absent";
      const details = before && after
        ? changedFields(before, after)
          .map((name) => `${name}: ${shown(before, name)} -> ${shown(after, name)}`).join(", ")
        : cellText(before ?? after);
      return `${shownMark(kind, escapeControls(String(key)), paint)}  ${escapeControls(details)}\n`;
    },
  };
}

function changedFields(before: Row, after: Row): string[] {
  const changed = Object.keys(before).filter((name) =>
    !Object.is(before[name], after[name]) && textOf(before, name) !== textOf(after, name)
  );
  return changed.concat(Object.keys(after).filter((name) => !Object.hasOwn(before, name)));
}

function textOf(row: Row, name: string): string | undefined {
  return Object.hasOwn(row, name) ? cellText(row[name]) : undefined;
}
