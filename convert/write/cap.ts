// A small file can describe more text than a disk holds, so even text that is not kept has a cap.

import { ConvertError, notice, option } from "../notice.ts";

const LEAST_CAP = 2 ** 30;
const CAP_PER_FILE_BYTE = 1000;

/** Progress is told after this much text. */
const REPORT_LENGTH = 1 << 16;

/** The most text that one file may be written as. */
export class Cap {
  readonly bytes: number;
  /** A cap that was asked for is exact. The default needs no such care, and counts UTF-16 units. */
  readonly #isExact: boolean;

  constructor(fileBytes: number, maxBytes: number | undefined) {
    this.bytes = maxBytes ?? Math.max(LEAST_CAP, fileBytes * CAP_PER_FILE_BYTE);
    this.#isExact = maxBytes !== undefined;
  }

  /** Refuses text that is known to have at least this length. */
  check(length: number): void {
    if (length > this.bytes) throw tooLarge(`takes more than ${this.bytes} bytes`);
  }

  /** Refuses CSV or TSV whose delimiters alone are too long, as with records that share no field. */
  checkGrid(rows: number, columns: number): void {
    if (rows * columns <= this.bytes) return;
    const state = `its ${rows} rows of ${columns} columns take more than ${this.bytes} bytes`;
    const sparse = notice`${option("outputKind", "jsonl")} writes no empty cells`;
    throw new ConvertError(
      notice`Cannot decode file: ${state}; ${sparse}, or raise ${option("maxBytes")}`,
    );
  }

  /** Passes text on until it reaches the cap, and calls back now and then. */
  *limit(pieces: Iterable<string>, onProgress?: () => void): Generator<string> {
    const encoder = new TextEncoder();
    let [bytes, reportAt] = [0, 0];
    for (const piece of pieces) {
      this.check(bytes += this.#isExact ? encoder.encode(piece).length : piece.length);
      if (bytes >= reportAt) {
        onProgress?.();
        reportAt = bytes + REPORT_LENGTH;
      }
      yield piece;
    }
  }
}

export function tooLarge(state: string): ConvertError {
  return new ConvertError(notice`Cannot decode file: it ${state}; raise ${option("maxBytes")}`);
}
