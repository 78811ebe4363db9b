import { viewOf } from "../bytes.ts";
import { malformed } from "../faults.ts";
import { HEADER_BYTES, MAX_VARINT_GROUPS } from "./layout.ts";

export const OVERRUN = "runs past the end of its section";

/**
 * Reads one section of a classic file's data. It is `BitReader` cut down for the lookup path: the
 * checksum follows the data, so a 32-bit load at any position up to `end` stays inside the file.
 * Positions stay below 2^32, which `>>>` handles and `>>` would not.
 */
export class Bits {
  readonly view: DataView;
  position: number;
  readonly end: number;
  /** What errors call the section. */
  readonly #part: string;

  constructor(part: string, data: Uint8Array, position: number, end: number) {
    this.#part = part;
    this.view = viewOf(data);
    this.position = position;
    this.end = end;
  }

  /** Reads 1 to 25 bits. */
  read(width: number): number {
    const at = this.position;
    this.advance(width);
    return (this.view.getInt32(at >>> 3) << (at & 7)) >>> (32 - width);
  }

  advance(bits: number): void {
    if (bits > this.end - this.position) this.fault(OVERRUN);
    this.position += bits;
  }

  /** Reads a varint, which is exact only while it is safe. It need not start on a whole byte. */
  varint(): number {
    let group = this.read(8);
    let value = group & 0x7f;
    for (let count = 1, scale = 0x80; group > 0x7f; count++, scale *= 0x80) {
      if (count === MAX_VARINT_GROUPS) {
        this.fault(`has a varint of more than ${MAX_VARINT_GROUPS} bytes`);
      }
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
      if (shift === 63n && group > 1) this.fault("has an integer of more than 64 bits");
    }
    return value;
  }

  /** Reports a fault at the current position, or at the section's end if that lies past it. */
  fault(problem: string): never {
    malformed(
      this.#part,
      HEADER_BYTES + Math.floor(Math.min(this.position, this.end) / 8),
      problem,
    );
  }
}
