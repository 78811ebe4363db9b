// Packs the integers of a strip in whichever form takes the fewest bits. `Strip` reads them.

import { widthOf } from "../../core/internal.ts";
import { DIFFERENCES, FORM_BITS, GAPS, GROUP_ROWS, OFFSETS, PLAIN } from "../layout.ts";
import type { FieldWriter } from "./bits.ts";

/** Steps must be added up to reach a cell, so they are used only if they save this much on each. */
const BITS_FOR_STEPS = 1;

/** The fields that one form makes of a strip's integers, and the widths that suit them best. */
class Packing {
  readonly fields: Float64Array = new Float64Array(GROUP_ROWS);
  form: number = PLAIN;
  count: number = 0;
  base: number = 0;
  lowWidth: number = 0;
  /** 0 if no field keeps its high bits apart. */
  highWidth: number = 0;
  /** Its size, less the form. */
  bits: number = 0;
  readonly #countsByWidth: Uint8Array = new Uint8Array(64);

  fill(form: number, integers: Float64Array, count: number, frameWidth: number): this {
    const { fields } = this;
    this.form = form;
    this.base = integers[0];
    this.count = form === OFFSETS ? count : count - 1;
    if (form === OFFSETS) {
      for (let i = 1; i < count; i++) this.base = Math.min(this.base, integers[i]);
      for (let i = 0; i < count; i++) fields[i] = integers[i] - this.base;
    } else {
      for (let i = 1; i < count; i++) {
        const step = integers[i] - integers[i - 1];
        fields[i - 1] = form === GAPS ? step : step < 0 ? -2 * step - 1 : 2 * step;
      }
    }
    this.#chooseWidths(frameWidth);
    return this;
  }

  write(out: FieldWriter, frameWidth: number): void {
    const { fields, count, lowWidth, highWidth } = this;
    const unit = 2 ** lowWidth;
    out.write(this.base, frameWidth);
    out.write(lowWidth, widthOf(frameWidth + 1));
    out.flag(highWidth > 0);
    if (highWidth > 0) {
      out.write(highWidth, widthOf(frameWidth + 1));
      for (let i = count - 1; i >= 0; i--) out.flag(fields[i] >= unit);
    }
    for (let i = 0; i < count; i++) {
      out.write(fields[i] - Math.floor(fields[i] / unit) * unit, lowWidth);
    }
    for (let i = 0; i < count; i++) {
      if (fields[i] >= unit) out.write(Math.floor(fields[i] / unit), highWidth);
    }
  }

  #chooseWidths(frameWidth: number): void {
    const { fields, count } = this;
    const counts = this.#countsByWidth.fill(0);
    let widest = 0;
    for (let i = 0; i < count; i++) {
      const width = widthOf(fields[i]);
      counts[width]++;
      widest = Math.max(widest, width);
    }
    const widthBits = widthOf(frameWidth + 1);
    let fewest = count * widest;
    this.lowWidth = widest;
    for (let low = widest - 1, wide = counts[widest]; low >= 0; wide += counts[low--]) {
      const bits = widthBits + count * (1 + low) + wide * (widest - low);
      if (bits >= fewest) continue;
      fewest = bits;
      this.lowWidth = low;
    }
    this.highWidth = widest - this.lowWidth;
    this.bits = frameWidth + widthBits + 1 + fewest;
  }
}

export class IntegerWriter {
  readonly #offsets: Packing = new Packing();
  readonly #steps: Packing = new Packing();

  /** Writes the first `count` integers, none of which has more than `width` bits. */
  write(out: FieldWriter, integers: Float64Array, count: number, width: number): void {
    const packing = count > 1 && width > 0 ? this.#best(integers, count, width) : undefined;
    const isPacked = packing !== undefined && packing.bits < count * width;
    if (packing) out.write(isPacked ? packing.form : PLAIN, FORM_BITS);
    if (isPacked) packing.write(out, width);
    else for (let i = 0; i < count; i++) out.write(integers[i], width);
  }

  #best(integers: Float64Array, count: number, width: number): Packing {
    let rising = 1;
    while (rising < count && integers[rising] >= integers[rising - 1]) rising++;
    const offsets = this.#offsets.fill(OFFSETS, integers, count, width);
    const steps = this.#steps.fill(rising === count ? GAPS : DIFFERENCES, integers, count, width);
    return steps.bits + count * BITS_FOR_STEPS < offsets.bits ? steps : offsets;
  }
}
