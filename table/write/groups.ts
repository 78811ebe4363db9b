// Turns each 32 rows into strips. Their texts are handed on as they are, to be coded once the phrases
// are known. `Group` reads what this writes.

import * as layout from "../layout.ts";
import type { ColumnKind } from "../schema.ts";
import { FieldWriter } from "./bits.ts";
import { type Cell, JsonCell } from "./cells.ts";
import type { Drafts } from "./drafts.ts";
import { inFrame, numeralOf } from "./frames.ts";
import { IntegerWriter } from "./integers.ts";
import type { UnpackedRow } from "./packed_row.ts";
import { sharedUnits } from "./suffixes.ts";
import type { ColumnPlan } from "./survey.ts";

/** Up to this many rows are listed in fewer bits than a mask has. */
const MOST_LISTED_ROWS = 5;

/** One column of the group that is being filled. */
class ColumnCells {
  readonly plan: ColumnPlan;
  readonly byKind: (ColumnKind | undefined)[] = [];
  /** The rows that have it, and for each kind those that are of it. */
  rows: number = 0;
  readonly rowsByKind: Int32Array = new Int32Array(layout.KIND_COUNT);
  /** By row: the integer, the float or the text that is to be stored. */
  readonly stored: (number | string)[] = [];

  constructor(plan: ColumnPlan) {
    this.plan = plan;
    for (const kind of plan.kinds) this.byKind[kind.kind] = kind;
  }

  set(row: number, cell: Cell): void {
    if (typeof cell === "string") this.#setString(row, cell);
    else if (typeof cell === "number") {
      if (!this.#setDecimal(row, layout.NUMBER, cell)) this.#store(row, layout.FLOAT, cell);
    } else if (cell instanceof JsonCell) this.#store(row, layout.JSON_TEXT, cell.text);
    else this.#store(row, cell === null ? layout.NULL_KIND : layout.BOOLEAN, cell ? 1 : 0);
  }

  #setString(row: number, text: string): void {
    const { listed } = this.plan;
    if (listed) return this.#store(row, layout.LISTED, listed.get(text)!);
    if (this.byKind[layout.KEY]) return this.#store(row, layout.KEY, 0);
    const number = this.byKind[layout.NUMERAL] && numeralOf(text);
    if (number === undefined || !this.#setDecimal(row, layout.NUMERAL, number)) {
      this.#store(row, this.byKind[layout.SUFFIX] ? layout.SUFFIX : layout.TEXT, text);
    }
  }

  #setDecimal(row: number, kind: number, number: number): boolean {
    const frame = this.byKind[kind];
    const integer = frame && inFrame(frame, number);
    if (integer !== undefined) this.#store(row, kind, integer);
    return integer !== undefined;
  }

  #store(row: number, kind: number, value: number | string): void {
    this.rows |= 1 << row;
    this.rowsByKind[kind] |= 1 << row;
    this.stored[row] = value;
  }
}

export class GroupWriter {
  /** For each column, the bits that its strips have taken. */
  readonly bits: Float64Array;
  readonly #columns: ColumnCells[];
  readonly #drafts: Drafts;
  readonly #integerWriter: IntegerWriter = new IntegerWriter();
  readonly #integers: Float64Array = new Float64Array(layout.GROUP_ROWS);
  /** The columns that the group's rows have, and how many rows it has. */
  #present: number[] = [];
  #rowCount: number = 0;

  constructor(plans: readonly ColumnPlan[], drafts: Drafts) {
    this.bits = new Float64Array(plans.length);
    this.#columns = plans.map((plan) => new ColumnCells(plan));
    this.#drafts = drafts;
  }

  add({ count, columns, cells }: UnpackedRow): void {
    for (let i = 0; i < count; i++) {
      const column = this.#columns[columns[i]];
      if (column.rows === 0) this.#present.push(columns[i]);
      column.set(this.#rowCount, cells[i]);
    }
    if (++this.#rowCount === layout.GROUP_ROWS) this.flush();
  }

  /** Writes the rows that it holds, if any, as a group. */
  flush(): void {
    if (this.#rowCount === 0) return;
    const out = new FieldWriter({ capacity: 512 });
    out.gamma(this.#present.length + 1);
    let last = -1;
    for (const column of this.#present.sort((a, b) => a - b)) {
      const start = out.bitLength;
      out.gamma(column - last);
      this.#writeColumn(out, last = column);
      this.bits[column] += out.bitLength - start;
    }
    this.#drafts.endRun(out.toBytes());
    this.#present = [];
    this.#rowCount = 0;
  }

  #writeColumn(out: FieldWriter, number: number): void {
    const column = this.#columns[number];
    let otherRows = layout.firstRows(this.#rowCount);
    for (const { kind, width } of column.plan.kinds) {
      if (otherRows === 0) break;
      const rows = column.rowsByKind[kind];
      writeRows(out, rows, otherRows);
      otherRows &= ~rows;
      let count = 0;
      let last = "";
      for (let left = rows; left !== 0 && kind <= layout.JSON_TEXT; left &= left - 1) {
        const value = column.stored[layout.firstRowOf(left)];
        if (typeof value === "number") {
          if (kind === layout.FLOAT) out.writeFloat64(value);
          else this.#integers[count++] = value;
        } else if (kind === layout.SUFFIX) {
          const shared = this.#integers[count++] = sharedUnits(last, last = value);
          this.#drafts.addText(number, value.slice(shared));
        } else this.#drafts.addText(number, value);
      }
      if (count > 0) this.#integerWriter.write(out, this.#integers, count, width);
    }
    column.rows = 0;
    column.rowsByKind.fill(0);
  }
}

function writeRows(out: FieldWriter, rows: number, otherRows: number): void {
  if (rows === 0 || rows === otherRows) {
    out.write(rows === 0 ? layout.NO_ROWS : layout.OTHER_ROWS, layout.FORM_BITS);
  } else if (layout.countRows(rows) > MOST_LISTED_ROWS) {
    out.write(layout.ROW_MASK, layout.FORM_BITS);
    out.write(rows >>> 0, layout.GROUP_ROWS);
  } else {
    out.write(layout.ROW_LIST, layout.FORM_BITS);
    for (let left = rows; left !== 0;) {
      out.write(layout.firstRowOf(left), layout.GROUP_SHIFT);
      out.flag((left &= left - 1) !== 0);
    }
  }
}
