import { crc32 } from "../../../bitstream/crc32.ts";
import { readVarintAt } from "../../../bitstream/read_at.ts";
import { unzigzag } from "../../../bitstream/varint.ts";
import type { ShortList } from "../../write/lists.ts";
import type { ValueList } from "../../write/value_list.ts";
import { compareBytes } from "../../bytes.ts";
import * as tags from "../../tags.ts";
import * as kinds from "../tokens.ts";
import { MAX_INLINE_BYTES, MINUS, VALUE_BYTE, VALUE_KIND, ZERO } from "../tokens.ts";

/** Writes values as tokens, and sets the large ones aside. */
export class ValueWriter {
  /** The distinct large values, in order of first use. */
  readonly large: Uint8Array[] = [];
  /** The number of a large value that has each checksum. */
  readonly #seen: Map<number, number> = new Map();
  readonly #values: ValueList;
  readonly #floats: DataView;
  readonly #out: ShortList;

  constructor(values: ValueList, out: ShortList) {
    this.#values = values;
    this.#floats = new DataView(values.payloads.items.buffer);
    this.#out = out;
  }

  write(index: number): void {
    const values = this.#values;
    const tag = values.tags.items[index];
    if (tag === tags.NULL) return;
    const payloads = values.payloads.items;
    const start = values.bounds.items[index];
    const end = values.bounds.items[index + 1];
    if (tag === tags.BOOL) return this.#out.push(VALUE_KIND + kinds.FALSE + payloads[start]);
    if (tag === tags.INT || tag === tags.UINT) {
      const stored = readVarintAt(payloads, 8 * start).value;
      if (tag === tags.UINT) return this.#writeDigits(kinds.UINT, stored);
      return this.#writeDigits(kinds.INT, unzigzag(stored));
    }
    if (tag === tags.FLOAT64 && this.#writeDecimal(this.#floats.getFloat64(start))) return;
    if (end - start > MAX_INLINE_BYTES) {
      const kind = tag === tags.STRING ? kinds.LARGE_STRING : kinds.LARGE_BLOB;
      return this.#writeDigits(kind, this.#numberOf(payloads.subarray(start, end)));
    }
    // The kinds of floats, strings and blobs have the numbers of their tags.
    this.#out.push(VALUE_KIND + tag);
    for (let at = start; at < end; at++) this.#out.push(VALUE_BYTE + payloads[at]);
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

  #numberOf(bytes: Uint8Array): number {
    const checksum = crc32(bytes);
    const seen = this.#seen.get(checksum);
    if (seen !== undefined && compareBytes(this.large[seen], bytes) === 0) return seen;
    this.#seen.set(checksum, this.large.length);
    return this.large.push(bytes) - 1;
  }
}
