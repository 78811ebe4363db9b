import { readVarintAt } from "../../../bitstream/read_at.ts";
import { unzigzag } from "../../../bitstream/varint.ts";
import type { ShortList } from "../../write/lists.ts";
import { viewOf } from "../../bytes.ts";
import * as tags from "../../tags.ts";
import * as kinds from "../tokens.ts";
import { MINUS, VALUE_BYTE, VALUE_KIND, ZERO } from "../tokens.ts";

/** Writes the values of records as tokens. That of a large value has its kind and its number. */
export class ValueWriter {
  readonly #payloads: Uint8Array;
  readonly #floats: DataView;
  readonly #out: ShortList;

  constructor(payloads: Uint8Array, out: ShortList) {
    this.#payloads = payloads;
    this.#floats = viewOf(payloads);
    this.#out = out;
  }

  /** Writes a value that is not null. */
  write(tag: number, start: number, end: number): void {
    const payloads = this.#payloads;
    if (tag === tags.BOOL) return this.#out.push(VALUE_KIND + kinds.FALSE + payloads[start]);
    if (tag === tags.INT || tag === tags.UINT || tag > tags.BLOB) {
      const stored = readVarintAt(payloads, 8 * start).value;
      return this.#writeDigits(tag, tag === tags.INT ? unzigzag(stored) : stored);
    }
    if (tag === tags.FLOAT64 && this.#writeDecimal(this.#floats.getFloat64(start))) return;
    // From integers to blobs, a kind has the number of its tag.
    const out = this.#out;
    out.push(VALUE_KIND + tag);
    const tokens = out.reserve(end - start);
    const shift = out.length - start;
    for (let at = start; at < end; at++) tokens[shift + at] = VALUE_BYTE + payloads[at];
    out.length = shift + end;
  }

  #writeDigits(kind: number, integer: number | bigint): void {
    const out = this.#out;
    out.push(VALUE_KIND + kind);
    if (typeof integer === "bigint") {
      for (const digit of String(integer)) out.push(VALUE_BYTE + digit.charCodeAt(0));
      return;
    }
    if (integer < 0) out.push(VALUE_BYTE + MINUS);
    let rest = Math.abs(integer);
    let scale = 1;
    while (scale * 10 <= rest) scale *= 10;
    for (; scale >= 1; scale /= 10) {
      const digit = Math.floor(rest / scale);
      out.push(VALUE_BYTE + ZERO + digit);
      rest -= digit * scale;
    }
  }

  /** Writes a float as digits and a power of ten, if that gives it back exactly. */
  #writeDecimal(value: number): boolean {
    if (Object.is(value, -0)) return false;
    for (let places = 0, power = 1; places <= kinds.MAX_DECIMAL_PLACES; places++, power *= 10) {
      const digits = Math.round(value * power);
      if (!Number.isSafeInteger(digits)) break;
      if (digits / power === value) {
        this.#writeDigits(kinds.DECIMAL + places, digits);
        return true;
      }
    }
    return false;
  }
}
