// A strip holds those cells of one column and one group of rows that are of one kind.
//
// Its integers are fields of one width. A few large ones would make all of them wide, so those may
// keep their high bits apart:
//
//   | form | base | low width | 1 | high width | mask of the wide | low bits of all | high bits |

import { readField, widthOf } from "../../core/internal.ts";
import {
  bitOf,
  countRows,
  DIFFERENCES,
  firstRows,
  FLOAT,
  FORM_BITS,
  GAPS,
  PLAIN,
} from "../layout.ts";
import type { ColumnKind } from "../schema.ts";
import type { Bits } from "./bits.ts";

const MAX_FIELD_BITS = 50;
const FLOAT_BITS = 64;

let floatView: DataView | undefined;

export class Strip {
  column: number = 0;
  format!: ColumnKind;
  /** The mask of the rows that it holds, and their number. Its cells are in their order. */
  rows: number = 0;
  count: number = 0;
  /** For texts: how many of the group's come before its own. */
  firstText: number = 0;
  readonly #bits: Bits;
  #form: number = PLAIN;
  #base: number = 0;
  #lowWidth: number = 0;
  #highWidth: number = 0;
  /** The mask of the fields that have high bits. */
  #wide: number = 0;
  #lowsAt: number = 0;
  #highsAt: number = 0;
  /** What the lowest of the high bits is worth. */
  #highUnit: number = 1;

  /** `bits` reads the group, and stays on it for as long as the strip is used. */
  constructor(bits: Bits) {
    this.#bits = bits;
  }

  /** Notes where its numbers lie, and passes over them. */
  readNumbers(): void {
    const bits = this.#bits;
    const { kind, width } = this.format;
    if (kind === FLOAT) return void (this.#lowsAt = bits.skip(this.count * FLOAT_BITS));
    const form = this.#form = this.count === 1 || width === 0 ? PLAIN : bits.read(FORM_BITS);
    const fields = form >= GAPS ? this.count - 1 : this.count;
    this.#base = form === PLAIN ? 0 : bits.read(width);
    this.#lowWidth = width;
    this.#highWidth = this.#wide = 0;
    if (form !== PLAIN) {
      const widthBits = widthOf(width + 1);
      this.#lowWidth = bits.read(widthBits);
      if (bits.read(1) === 1) {
        this.#highWidth = bits.read(widthBits);
        this.#wide = bits.read(fields) | 0;
        this.#highUnit = this.#lowWidth < 31 ? 1 << this.#lowWidth : 2 ** this.#lowWidth;
      }
      if (this.#lowWidth + this.#highWidth > MAX_FIELD_BITS) bits.fault("has too wide a field");
    }
    this.#lowsAt = bits.skip(fields * this.#lowWidth);
    this.#highsAt = bits.skip(countRows(this.#wide) * this.#highWidth);
  }

  /** Whether it has the cell of a row. Here and below, a row may have its number in the table. */
  holds(row: number): boolean {
    return (this.rows & bitOf(row)) !== 0;
  }

  /** The place among its cells of one of its rows. */
  placeOf(row: number): number {
    return countRows(this.rows & (bitOf(row) - 1));
  }

  /** One of its integers, with the frame's least added. */
  integerAt(place: number): number {
    let value = this.format.least + this.#base;
    if (this.#form < GAPS) return value + this.#field(place);
    for (let i = 0; i < place; i++) value += this.#step(i);
    return value;
  }

  /** All its integers, likewise. */
  unpack(into: Float64Array): void {
    let value = this.format.least + this.#base;
    if (this.#form < GAPS) {
      for (let i = 0; i < this.count; i++) into[i] = value + this.#field(i);
    } else {
      into[0] = value;
      for (let i = 1; i < this.count; i++) into[i] = value += this.#step(i - 1);
    }
  }

  /** How many of its integers come before the first that is at or above this number. */
  countBelow(number: number): number {
    let place = 0;
    for (let value = this.integerAt(0); value < number && ++place < this.count;) {
      value = this.#form < GAPS ? this.integerAt(place) : value + this.#step(place - 1);
    }
    return place;
  }

  floatAt(place: number): number {
    const { view, at } = this.#bits;
    const float = floatView ??= new DataView(new ArrayBuffer(8));
    const bit = this.#lowsAt + place * FLOAT_BITS;
    float.setUint32(0, readField(view, at, bit, 32));
    float.setUint32(4, readField(view, at, bit + 32, 32));
    const value = float.getFloat64(0);
    return Number.isFinite(value) ? value : this.#bits.fault("has a number that is not finite");
  }

  #step(i: number): number {
    const field = this.#field(i);
    if (this.#form !== DIFFERENCES) return field;
    return field % 2 === 0 ? field / 2 : -(field + 1) / 2;
  }

  #field(i: number): number {
    const { view, at } = this.#bits;
    const low = readField(view, at, this.#lowsAt + i * this.#lowWidth, this.#lowWidth);
    if (((this.#wide >>> i) & 1) === 0) return low;
    const before = countRows(this.#wide & firstRows(i));
    const high = readField(view, at, this.#highsAt + before * this.#highWidth, this.#highWidth);
    return high * this.#highUnit + low;
  }
}
