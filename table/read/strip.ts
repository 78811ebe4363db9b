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
  firstRowOf,
  FLOAT,
  FLOAT_BITS,
  FORM_BITS,
  GAPS,
  GROUP_ROWS,
  MAX_FIELD_BITS,
  PLAIN,
} from "../layout.ts";
import type { ColumnKind } from "../schema.ts";
import type { Bits } from "./bits.ts";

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
  #integers: Float64Array | undefined;
  #isUnpacked: boolean = false;

  /** `bits` reads the group, and stays on it for as long as the strip is used. */
  constructor(bits: Bits) {
    this.#bits = bits;
  }

  /** Notes where its numbers lie, and passes over them. */
  readNumbers(): void {
    const bits = this.#bits;
    const { kind, least, width } = this.format;
    if (kind === FLOAT) return void (this.#lowsAt = bits.skip(this.count * FLOAT_BITS));
    const form = this.#form = this.count === 1 || width === 0 ? PLAIN : bits.short(FORM_BITS);
    const fields = form >= GAPS ? this.count - 1 : this.count;
    this.#base = form === PLAIN ? least : least + bits.read(width);
    this.#isUnpacked = false;
    this.#lowWidth = width;
    this.#highWidth = this.#wide = 0;
    if (form !== PLAIN) {
      const widthBits = widthOf(width + 1);
      this.#lowWidth = bits.short(widthBits);
      if (bits.short(1) === 1) {
        this.#highWidth = bits.short(widthBits);
        this.#wide = bits.mask(fields);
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
    if (this.#form >= GAPS) return this.integers()[place];
    const { view, at } = this.#bits;
    const low = readField(view, at, this.#lowsAt + place * this.#lowWidth, this.#lowWidth);
    if ((this.#wide & bitOf(place)) === 0) return this.#base + low;
    const highAt = this.#highsAt + countRows(this.#wide & (bitOf(place) - 1)) * this.#highWidth;
    return this.#base + low + this.#highUnit * readField(view, at, highAt, this.#highWidth);
  }

  /** All its integers, likewise. They are unpacked once. */
  integers(): Float64Array {
    const integers = this.#integers ??= new Float64Array(GROUP_ROWS);
    if (!this.#isUnpacked) this.#unpack(integers);
    this.#isUnpacked = true;
    return integers;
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

  #unpack(integers: Float64Array): void {
    const { view, at } = this.#bits;
    const { count } = this;
    const lowWidth = this.#lowWidth;
    const highWidth = this.#highWidth;
    // With steps, the first integer is the base, and field i leads to integer i + 1.
    const first = this.#form >= GAPS ? 1 : 0;
    for (let i = first, bit = this.#lowsAt; i < count; i++, bit += lowWidth) {
      integers[i] = readField(view, at, bit, lowWidth);
    }
    for (let wide = this.#wide, bit = this.#highsAt; wide !== 0; bit += highWidth) {
      integers[first + firstRowOf(wide)] += this.#highUnit * readField(view, at, bit, highWidth);
      wide &= wide - 1;
    }
    let value = this.#base;
    if (first === 0) {
      for (let i = 0; i < count; i++) integers[i] += value;
      return;
    }
    const isZigzag = this.#form === DIFFERENCES;
    integers[0] = value;
    for (let i = 1; i < count; i++) {
      integers[i] = value += isZigzag ? unzigzag(integers[i]) : integers[i];
    }
  }
}

/** 0, 1, 2, 3, 4 stand for 0, -1, 1, -2, 2. It has no branch, since signs are hard to predict. */
function unzigzag(field: number): number {
  const isOdd = field & 1;
  return (field + isOdd) * (0.5 - isOdd);
}
