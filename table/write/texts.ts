// Writes each run in its final form: its head, and then its texts as `Texts` reads them.

import { type Code, type Scratch, widthOf } from "../../core/internal.ts";
import { STRIDE_BITS, WIDTH_BITS } from "../layout.ts";
import { FieldWriter } from "./bits.ts";
import { type Run, runsOf } from "./drafts.ts";
import type { ParsedBatch } from "./phrases.ts";

/** Marks lie at most about this far apart. Closer ones would cost size, and further ones time. */
const BITS_PER_MARK = 256;

export class TextWriter {
  /** For each column, the bits that its texts have taken. */
  readonly bits: Float64Array;
  readonly #code: Code;
  readonly #scratch: Scratch;

  constructor(code: Code, columnCount: number, scratch: Scratch) {
    this.bits = new Float64Array(columnCount);
    this.#code = code;
    this.#scratch = scratch;
  }

  /** The bytes of a batch's runs. `ended` is told where in them each run ends. */
  write(batch: ParsedBatch, ended: (at: number) => void): Uint8Array {
    const scratch = this.#scratch;
    const symbols = new Uint16Array(scratch.take(batch.symbols).buffer);
    const ends = new Int32Array(scratch.take(batch.ends).buffer);
    const out = new FieldWriter({ capacity: batch.outline.length + batch.symbols.length });
    let text = 0;
    for (const run of runsOf(scratch.take(batch.outline))) {
      const count = run.owners.reduce((sum, { count }) => sum + count, 0);
      out.writeBytes(run.head);
      if (count > 0) {
        this.#writeTexts(
          out,
          run,
          symbols,
          ends[text - 1] ?? 0,
          ends.subarray(text, text += count),
        );
      }
      out.align();
      ended(out.bitLength / 8);
    }
    return out.toBytes();
  }

  #writeTexts(
    out: FieldWriter,
    run: Run,
    symbols: Uint16Array,
    first: number,
    ends: Int32Array,
  ): void {
    const { codes, lengths } = this.#code;
    /** Where each text starts among the codes, and then where the last ends. */
    const starts = [0];
    for (let at = first, bits = 0, text = 0; text < ends.length; text++) {
      while (at < ends[text]) bits += lengths[symbols[at++]];
      starts.push(bits);
    }
    let text = 0;
    for (const { column, count } of run.owners) {
      this.bits[column] += -starts[text] + starts[text += count];
    }

    const textsPerMark = Math.floor(BITS_PER_MARK * ends.length / starts[ends.length]);
    const stride = Math.min(Math.max(0, widthOf(textsPerMark) - 1), 2 ** STRIDE_BITS - 1);
    const marks = (ends.length - 1) >> stride;
    const markWidth = widthOf(starts[marks << stride]);
    out.write(stride, STRIDE_BITS);
    if (marks > 0) out.write(markWidth, WIDTH_BITS);
    for (let mark = 1; mark <= marks; mark++) out.write(starts[mark << stride], markWidth);
    for (let at = first; at < ends[ends.length - 1]; at++) {
      out.writeBits(codes[symbols[at]], lengths[symbols[at]]);
    }
  }
}
