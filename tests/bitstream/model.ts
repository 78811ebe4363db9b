import type { BitOrder } from "../../bitstream/mod.ts";
import type { Random } from "../support/random.ts";

export const ORDERS: BitOrder[] = ["msb", "lsb"];

/** A bit stream kept as a list of bits, too simple to be wrong. */
export class Model {
  readonly bits: number[] = [];

  constructor(readonly order: BitOrder) {}

  field(value: number | bigint, width: number) {
    for (let i = 0; i < width; i++) {
      const place = this.order === "lsb" ? i : width - 1 - i;
      this.bits.push(Number(BigInt(value) >> BigInt(place) & 1n));
    }
  }

  octets(bytes: Uint8Array) {
    for (const byte of bytes) this.field(byte, 8);
  }

  varint(value: bigint) {
    for (; value >= 128n; value /= 128n) this.field(value % 128n + 128n, 8);
    this.field(value, 8);
  }

  toBytes() {
    const bytes = new Uint8Array(Math.ceil(this.bits.length / 8));
    this.bits.forEach((bit, i) => bytes[i >> 3] |= bit << (this.order === "lsb" ? i & 7 : ~i & 7));
    return bytes;
  }
}

/** An unsigned value of the given width, often at one end of its range. */
export function randomField(random: Random, width: number) {
  const any = new DataView(random.bytes(8).buffer).getBigUint64(0);
  return BigInt.asUintN(width, random.pick([any, any, 0n, -1n, 1n << BigInt(width - 1)]));
}

export function numberIfSafe(value: bigint) {
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}
