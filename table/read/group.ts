// A group is 32 rows with all their columns. It lists only the columns that its rows have:
//
//   | number of columns | for each: how far on it is, then its strips | texts |

import type { WindowSource } from "../../core/internal.ts";
import {
  countRows,
  firstRows,
  FLOAT,
  FORM_BITS,
  GROUP_ROWS,
  GROUP_SHIFT,
  hasTexts,
  OTHER_ROWS,
  ROW_LIST,
  ROW_MASK,
  SUFFIX,
} from "../layout.ts";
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
    const allRows = firstRows(rowCount);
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

  /** The text of one of a strip's cells. */
  textOf(strip: Strip, place: number): string {
    let text = this.texts.read(strip.firstText + place);
    if (strip.format.kind !== SUFFIX) return text;
    // Of the texts before, only those that share less than is still lacking have any of it.
    const shared = strip.integers();
    for (let lacking = shared[place]; lacking > 0 && place-- > 0;) {
      if (shared[place] >= lacking) continue;
      text = this.texts.read(strip.firstText + place).slice(0, lacking - shared[place]) + text;
      lacking = shared[place];
    }
    return text;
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
      strip.count = countRows(rows);
      if (kind <= FLOAT) strip.readNumbers();
      if (hasTexts(kind)) {
        strip.firstText = this.#textCount;
        this.#textCount += strip.count;
      }
    }
  }

  #readRows(otherRows: number): number {
    const bits = this.#bits;
    const form = bits.short(FORM_BITS);
    if (form === OTHER_ROWS) return otherRows;
    if (form === ROW_MASK) return bits.mask(GROUP_ROWS);
    let rows = 0;
    if (form === ROW_LIST) {
      do rows |= 1 << bits.short(GROUP_SHIFT); while (bits.short(1) === 1);
    }
    return rows;
  }
}
