// A table as text, with a word on each way in which that differs from the table.

import { guardFormula } from "../../../convert/formulas.ts";
import { recordLines } from "../../../convert/write/rows.ts";
import { counted } from "../../numbers.ts";
import type { Converted } from "../../protocol.ts";
import { blobOf } from "../blobs.ts";
import type { TableRow } from "./cells.ts";

export function writeRows(
  rows: Iterable<TableRow>,
  columns: readonly string[],
  kind: "csv" | "jsonl",
): Converted {
  if (kind === "jsonl") return { blob: blobOf(recordLines(rows, columns, { kind })), changes: [] };
  const isFormula = (text: string): boolean => guardFormula(text) !== text;
  let [guarded, nested] = [columns.filter(isFormula).length, 0];
  function* watched(): Generator<TableRow> {
    for (const row of rows) {
      for (const value of Object.values(row)) {
        if (typeof value === "string" && isFormula(value)) guarded++;
        else if (typeof value === "object" && value !== null) nested++;
      }
      yield row;
    }
  }
  const blob = blobOf(recordLines(watched(), columns, { kind }));
  const changes = [
    guarded > 0 &&
    `${
      counted(guarded, "cell")
    } that a spreadsheet would run as a formula got an apostrophe in front`,
    nested > 0 && `${counted(nested, "cell")} with an array or object became JSON text`,
  ].filter(Boolean).join(", and ");
  return { blob, changes: changes ? [`${changes}; JSON Lines has every cell as it is`] : [] };
}
