// Writes each run in its final form: its head, and then its texts as `Texts` reads them.

import { widthOf } from "../../core/internal.ts";
import { type FinalCode, respell, type Scratch } from "../../core/internal_write.ts";
import { STRIDE_BITS, WIDTH_BITS } from "../layout.ts";
import { FieldWriter } from "./bits.ts";
import { type Run, runsOf } from "./drafts.ts";
import type { ParsedBatch } from "./phrases.ts";

/** Marks lie at most about this far apart. Closer ones would cost size, and further ones time. */
const BITS_PER_MARK = 256;

export class TextWriter {
  /** For each column, the bits that its texts have taken. */
  readonly bits: Float64Array;
  readonly #code: FinalCode;
  readonly #scratch: Scratch;

  constructor(code: FinalCode, columnCount: number, scratch: Scratch) {
    this.bits = new Float64Array(columnCount);
    this.#code = code;
    this.#scratch = scratch;
  }

  /** The bytes of a batch's runs. `ended` is told where in them each run ends. */
  write(batch: ParsedBatch, ended: (at: number) => void): Uint8Array {
    const scratch = this.#scratch;
    const { symbols, bounds } = respell({
      symbols: new Uint16Array(scratch.take(batch.symbols).buffer),
      bounds: new Int32Array(scratch.take(batch.bounds).buffer),
    }, this.#code);
    const out = new FieldWriter({ capacity: batch.outline.length + batch.symbols.length });
    let text = 0;
    for (const run of runsOf(scratch.take(batch.outline))) {
      const count = run.owners.reduce((sum, { count }) => sum + count, 0);
      out.writeBytes(run.head);
      if (count > 0) {
        this.#writeTexts(out, run, symbols, bounds.subarray(text, (text += count) + 1));
      }
      out.align();
      ended(out.bitLength / 8);
    }
    return out.toBytes();
  }

  /** Text `i` is the symbols from `bounds[i]` up to `bounds[i + 1]`. */
  #writeTexts(out: FieldWriter, run: Run, symbols: Uint16Array, bounds: Int32Array): void {
    const total = bounds.length - 1;
    const { codes, lengths } = this.#code;
    /** Where each text starts among the codes, and then where the last ends. */
    const starts = [0];
    for (let at = bounds[0], bits = 0, text = 0; text < total; text++) {
      while (at < bounds[text + 1]) bits += lengths[symbols[at++]];
      starts.push(bits);
    }
    let text = 0;
    for (const { column, count } of run.owners) {
      this.bits[column] += -starts[text] + starts[text += count];
    }

    const textsPerMark = Math.floor(BITS_PER_MARK * total / starts[total]);
    const stride = Math.min(Math.max(0, widthOf(textsPerMark) - 1), 2 ** STRIDE_BITS - 1);
    const marks = (total - 1) >> stride;
    const markWidth = widthOf(starts[marks << stride]);
    out.write(stride, STRIDE_BITS);
    if (marks > 0) out.write(markWidth, WIDTH_BITS);
    for (let mark = 1; mark <= marks; mark++) out.write(starts[mark << stride], markWidth);
    for (let at = bounds[0]; at < bounds[total]; at++) {
      out.writeBits(codes[symbols[at]], lengths[symbols[at]]);
    }
  }
}
