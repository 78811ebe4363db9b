import { BitWriter } from "../../bitstream/bit_writer.ts";
import { PADDING_BYTES, widthOf } from "../../core/internal.ts";
import { WIDTH_BITS } from "../layout.ts";

const WORD_BITS = 32;

/** Writes the fields that `Bits` reads. */
export class FieldWriter extends BitWriter {
  /** A field of 0 to 53 bits. */
  write(value: number, width: number): void {
    if (width > WORD_BITS) {
      this.writeBits(Math.floor(value / 2 ** WORD_BITS), width - WORD_BITS);
      this.writeBits(value >>> 0, WORD_BITS);
    } else if (width > 0) this.writeBits(value, width);
  }

  flag(isSet: boolean): void {
    this.writeBits(isSet ? 1 : 0, 1);
  }

  gamma(value: number): void {
    this.writeBits(value, 2 * widthOf(value) - 1);
  }

  sized(value: number): void {
    this.write(widthOf(value), WIDTH_BITS);
    this.write(value, widthOf(value));
  }

  /** What has been written, as a whole section or the end of one. */
  toSection(): Uint8Array {
    this.align();
    this.writeBytes(new Uint8Array(PADDING_BYTES));
    return this.toBytes();
  }
}
