import { viewOf } from "../bytes.ts";
import { invalid } from "../faults.ts";

const MAX_VARINT_GROUPS = 10;

/**
 * Reads one section of a classic file's data. It is `BitReader` cut down for the lookup path: the
 * checksum follows the data, so a 32-bit load at any position up to `end` stays inside the file.
 * Positions stay below 2^32, which `>>>` handles and `>>` would not.
 */
export class Bits {
  readonly view: DataView;
  position: number;
  readonly end: number;

  constructor(data: Uint8Array, position: number, end: number) {
    this.view = viewOf(data);
    this.position = position;
    this.end = end;
  }

  /** Reads 1 to 25 bits. */
  read(width: number): number {
    const at = this.position;
    this.advance(width);
    return this.view.getInt32(at >>> 3) << (at & 7) >>> (32 - width);
  }

  advance(bits: number): void {
    if (bits > this.end - this.position) overrun();
    this.position += bits;
  }

  /** Reads a varint, which is exact only while it is a safe integer. */
  varint(): number {
    let group = this.read(8);
    let value = group & 0x7f;
    for (let count = 1, scale = 0x80; group > 0x7f; count++, scale *= 0x80) {
      if (count === MAX_VARINT_GROUPS) invalid("varint");
      group = this.read(8);
      value += (group & 0x7f) * scale;
    }
    return value;
  }

  /** Reads a varint of up to 64 bits exactly. */
  bigVarint(): bigint {
    let value = 0n;
    for (let shift = 0n, group = 0x80; group > 0x7f; shift += 7n) {
      group = this.read(8);
      value |= BigInt(group & 0x7f) << shift;
      if (shift === 63n && group > 1) invalid("integer");
    }
    return value;
  }
}

export function overrun(): never {
  invalid("field length");
}
