import { crc32 } from "../../../bitstream/crc32.ts";
import { unzigzag, zigzag } from "../../../bitstream/varint.ts";
import { IntList, ShortList } from "../../build/lists.ts";
import { eachSlice, type Progress } from "../../build/progress.ts";
import type { SortedEntries } from "../../build/sorted_entries.ts";
import { compareBytes } from "../../bytes.ts";
import * as tags from "../../tags.ts";
import * as kinds from "../tokens.ts";
import { BUMP, DROP, MAX_INLINE_BYTES, MAX_TAIL, VALUE_BYTE, VALUE_KIND } from "../tokens.ts";
import { T } from "./tune.ts";

/** With more digits than this, a decimal is no shorter than the eight bytes of its float. */
const MAX_DECIMAL_DIGITS = 1e15;

/** All entries as one string of tokens, of which every bucket will be a piece. */
export interface TokenText {
  /** The entries, and after them the large values. */
  readonly tokens: Uint16Array;
  /** Entry `i` is from `bounds[i]` up to `bounds[i + 1]`. */
  readonly bounds: Int32Array;
  /** Likewise for the distinct large values. */
  readonly largeBounds: Int32Array;
}

export function tokenize(entries: SortedEntries, progress: Progress): TokenText {
  const { count } = entries;
  const suffixes = entries.suffixes.items;
  const suffixBounds = entries.bounds.items;
  const out = new ShortList(entries.suffixes.length + entries.values.payloads.length + 2 * count);
  const values = new ValueWriter(entries, out);
  const bounds = new Int32Array(count + 1);
  const key = new Uint8Array(longestKey(entries));
  let bumped = false;

  eachSlice(count, progress, (from, to) => {
    for (let i = from; i < to; i++) {
      let length = entries.shared.items[i];
      for (let at = suffixBounds[i]; at < suffixBounds[i + 1]; at++) {
        key[length++] = suffixes[at];
        if (!bumped || at > suffixBounds[i]) out.push(suffixes[at]);
      }
      values.write(i);
      const kept = i + 1 < count ? entries.shared.items[i + 1] : length;
      bumped = kept < length && isNextDigit(key[kept], suffixes[suffixBounds[i + 1]]);
      // A longer drop can only end a bucket, where the number is not used.
      out.push((bumped ? BUMP : DROP) + Math.min(length - kept - (bumped ? 1 : 0), MAX_TAIL));
      bounds[i + 1] = out.length;
    }
  });

  const largeBounds = new IntList();
  largeBounds.push(out.length);
  for (const bytes of values.large) {
    for (let i = 0; i < bytes.length; i++) out.push(VALUE_BYTE + bytes[i]);
    largeBounds.push(out.length);
  }
  return { tokens: out.view(), bounds, largeBounds: largeBounds.view() };
}

function longestKey(entries: SortedEntries): number {
  let longest = 0;
  for (let i = 0; i < entries.count; i++) longest = Math.max(longest, entries.keyLength(i));
  return longest;
}

/** Counting is what `BUMP` is for. Among letters it would only hide the endings that words share. */
function isNextDigit(byte: number, next: number): boolean {
  if (T.bump === 0) return false;
  if (T.bump === 2) return next === byte + 1;
  return next === byte + 1 && byte >= 0x30 && next <= 0x39;
}

class ValueWriter {
  readonly large: Uint8Array[] = [];
  /** The number of a large value that has each checksum. */
  readonly #seen: Map<number, number> = new Map();
  readonly #entries: SortedEntries;
  readonly #payloads: DataView;
  readonly #out: ShortList;

  constructor(entries: SortedEntries, out: ShortList) {
    this.#entries = entries;
    this.#payloads = new DataView(entries.values.payloads.items.buffer);
    this.#out = out;
  }

  write(index: number): void {
    const { values } = this.#entries;
    const tag = values.tags.items[index];
    if (tag === tags.NULL) return;
    const payloads = values.payloads.items;
    const start = values.bounds.items[index];
    const end = values.bounds.items[index + 1];
    if (tag === tags.BOOL) return this.#out.push(VALUE_KIND + kinds.FALSE + payloads[start]);
    if (tag === tags.INT || tag === tags.UINT) return this.#writeVarint(tag, payloads, start, end);
    if (tag === tags.FLOAT64 && this.#writeDecimal(this.#payloads.getFloat64(start))) return;
    if (end - start > MAX_INLINE_BYTES) {
      const kind = tag === tags.STRING ? kinds.LARGE_STRING : kinds.LARGE_BLOB;
      return this.#writeInteger(kind, this.#numberOf(payloads.subarray(start, end)));
    }
    this.#out.push(VALUE_KIND + tag);
    for (let at = start; at < end; at++) this.#out.push(VALUE_BYTE + payloads[at]);
  }

  /** Regroups a varint's sevens as bytes, highest first. */
  #writeVarint(kind: number, groups: Uint8Array, start: number, end: number): void {
    if (T.base) {
      let v = 0;
      for (let i = end - 1; i >= start; i--) v = v * 128 + (groups[i] & 127);
      return this.#writeInteger(kind, v);
    }
    const bits = 7 * (end - start - 1) + 32 - Math.clz32(groups[end - 1]);
    this.#out.push(VALUE_KIND + kind);
    for (let bit = (bits - 1) & ~7; bit >= 0; bit -= 8) {
      const at = start + Math.floor(bit / 7);
      const pair = groups[at] & 0x7f | (at + 1 < end ? groups[at + 1] & 0x7f : 0) << 7;
      this.#out.push(VALUE_BYTE + (pair >> bit % 7 & 0xff));
    }
  }

  #writeInteger(kind: number, value: number): void {
    this.#out.push(VALUE_KIND + kind);
    const B = T.base ?? 256;
    let scale = 1;
    while (scale <= value) scale *= B;
    while ((scale /= B) >= 1) {
      this.#out.push(VALUE_BYTE + (T.base === 10 ? 48 : 0) + Math.floor(value / scale) % B);
    }
  }

  /** Writes a float as few digits and a power of ten, if that gives it back exactly. */
  #writeDecimal(value: number): boolean {
    for (let places = 0, power = 1; places <= kinds.MAX_DECIMAL_PLACES; places++, power *= 10) {
      const digits = Math.round(value * power);
      if (!(Math.abs(digits) < MAX_DECIMAL_DIGITS)) break;
      const stored = zigzag(digits) as number;
      if (Object.is(unzigzag(stored) as number / power, value)) {
        this.#writeInteger(kinds.DECIMAL + places, T.base ? Math.abs(digits) : stored);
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
