// A group is 32 rows with all their columns. It lists only the columns that its rows have:
//
//   | number of columns | for each: how far on it is, then its strips | texts |

import type { WindowSource } from "../../core/internal.ts";
import * as layout from "../layout.ts";
import type { Column } from "../schema.ts";
import { Bits } from "./bits.ts";
import type { TextPhrases } from "./phrases.ts";
import { Strip } from "./strip.ts";
import { Texts } from "./texts.ts";

/** Reads one group after another, into the same strips. */
export class Group {
  /** The first `stripCount` of these are the group's, in the order of their columns. */
  readonly strips: Strip[] = [];
  stripCount: number = 0;
  readonly texts: Texts;
  readonly #bits: Bits = new Bits("group of rows");
  readonly #columns: readonly Column[];
  /** For each column that the group has, its first strip. Other columns keep stale numbers. */
  readonly #firstStrips: Int32Array;
  #textCount: number = 0;

  constructor(columns: readonly Column[], phrases: TextPhrases) {
    this.#columns = columns;
    this.#firstStrips = new Int32Array(columns.length);
    this.texts = new Texts(this.#bits, phrases);
  }

  /** Finds the strips of the group of so many rows that lies from `start` up to `end`. */
  open(source: WindowSource, start: number, end: number, rowCount: number): void {
    const bits = this.#bits.open(source, start, end);
    const allRows = layout.firstRows(rowCount);
    this.stripCount = this.#textCount = 0;
    for (let left = bits.gamma() - 1, column = -1; left > 0; left--) {
      column += bits.gamma();
      if (column >= this.#columns.length) bits.fault(`has column ${column}, which does not exist`);
      this.#readColumn(column, allRows);
    }
    if (this.#textCount > 0) this.texts.open(this.#textCount);
  }

  /** The number of a column's first strip. Its others follow. Without any, it is `stripCount`. */
  firstStrip(column: number): number {
    const first = this.#firstStrips[column];
    return first < this.stripCount && this.strips[first].column === column
      ? first
      : this.stripCount;
  }

  /** The strip with a row's cell, unless the row lacks the column. */
  stripOf(column: number, row: number): Strip | undefined {
    for (let i = this.firstStrip(column); i < this.stripCount; i++) {
      const strip = this.strips[i];
      if (strip.column !== column) break;
      if (strip.holds(row)) return strip;
    }
    return undefined;
  }

  fault(problem: string): never {
    return this.#bits.fault(problem);
  }

  #readColumn(column: number, otherRows: number): void {
    const { kinds } = this.#columns[column];
    this.#firstStrips[column] = this.stripCount;
    for (let i = 0; i < kinds.length && otherRows !== 0; i++) {
      const rows = this.#readRows(otherRows);
      if (rows === 0) continue;
      if (rows & ~otherRows) this.fault("has a cell twice, or in a row that does not exist");
      otherRows &= ~rows;
      const strip = this.strips[this.stripCount++] ??= new Strip(this.#bits);
      const { kind } = strip.format = kinds[i];
      strip.column = column;
      strip.rows = rows;
      strip.count = layout.countRows(rows);
      if (kind <= layout.FLOAT) strip.readNumbers();
      else if (kind <= layout.JSON_TEXT) {
        strip.firstText = this.#textCount;
        this.#textCount += strip.count;
      }
    }
  }

  #readRows(otherRows: number): number {
    const bits = this.#bits;
    const form = bits.read(layout.FORM_BITS);
    if (form === layout.OTHER_ROWS) return otherRows;
    if (form === layout.ROW_MASK) return bits.read(layout.GROUP_ROWS) | 0;
    let rows = 0;
    if (form === layout.ROW_LIST) {
      do rows |= 1 << bits.read(layout.GROUP_SHIFT); while (bits.read(1) === 1);
    }
    return rows;
  }
}
