// Strings and blobs too long for a bucket. They are put aside as they come, in groups.

import { crc32 } from "../../../bitstream/crc32.ts";
import { ByteList, IntList } from "../../write/lists.ts";
import type { Scratch, Stored } from "../../write/scratch.ts";
import { compareBytes } from "../../bytes.ts";
import { LARGE_FIELD_BYTES } from "../layout.ts";
import { PairMap } from "./pair_map.ts";
import { SEGMENT_BYTES } from "./segments.ts";
import { Sink } from "./sink.ts";

/** Only so many distinct values are remembered, to be stored once if they come again. */
const MOST_REMEMBERED = 1 << 20;

/** Value `i` is `bytes` from `bounds[i]` up to `bounds[i + 1]`. */
export interface Group<Bytes = Uint8Array> {
  readonly bytes: Bytes;
  readonly bounds: Int32Array;
}

export type StoredGroup = Group<Stored>;

/** Numbers the distinct large values in order of first use. */
export class LargeValues {
  /** The bytes of all distinct values. */
  bytes: number = 0;
  readonly #groups: StoredGroup[] = [];
  /** The number of each group's first value, and last of the first value in no group yet. */
  readonly #firsts: number[] = [0];
  readonly #open: ByteList = new ByteList();
  readonly #openBounds: IntList = new IntList();
  /** One more than the number of the first value with each checksum and length. */
  readonly #seen: PairMap = new PairMap();
  #count: number = 0;

  constructor(private readonly scratch: Scratch) {
    this.#openBounds.push(0);
  }

  numberOf(value: Uint8Array): number {
    const checksum = crc32(value) | 0;
    const seen = this.#seen.get(checksum, value.length) - 1;
    if (seen >= 0 && compareBytes(this.#valueAt(seen), value) === 0) return seen;
    if (seen < 0 && this.#count < MOST_REMEMBERED) {
      this.#seen.add(checksum, value.length, this.#count + 1);
    }
    return this.add(value);
  }

  /** Adds a value whether or not it has been seen, and returns its number. */
  add(value: Uint8Array): number {
    if (this.#open.length + value.length > SEGMENT_BYTES) this.#closeOpen();
    this.bytes += value.length;
    this.#count++;
    this.#openBounds.push(this.#open.length + value.length);
    if (value.length > SEGMENT_BYTES) this.#close(value);
    else this.#open.append(value, 0, value.length);
    return this.#count - 1;
  }

  finish(): StoredGroup[] {
    this.#closeOpen();
    return this.#groups;
  }

  #closeOpen(): void {
    if (this.#open.length > 0) this.#close(this.#open.view());
  }

  #close(bytes: Uint8Array): void {
    this.#groups.push({ bytes: this.scratch.put(bytes), bounds: this.#openBounds.view().slice() });
    this.#firsts.push(this.#count);
    this.#open.length = 0;
    this.#openBounds.length = 1;
  }

  #valueAt(number: number): Uint8Array {
    const firsts = this.#firsts;
    let group = 0;
    for (let size = firsts.length; size > 1; size -= size >> 1) {
      if (firsts[group + (size >> 1)] <= number) group += size >> 1;
    }
    const at = number - firsts[group];
    if (group === this.#groups.length) {
      return this.#open.items.subarray(this.#openBounds.items[at], this.#openBounds.items[at + 1]);
    }
    const { bytes, bounds } = this.#groups[group];
    return this.scratch.get(bytes, bounds[at], bounds[at + 1]);
  }
}

/**
 * The parts of the section: a table of where each value starts and how long it is once decoded,
 * then the values. `written` has the same values as `groups`, as the file stores them.
 */
export function largeSection(
  scratch: Scratch,
  groups: readonly StoredGroup[],
  written: readonly StoredGroup[],
): Stored[] {
  const count = groups.reduce((sum, { bounds }) => sum + bounds.length - 1, 0);
  let start = (2 * count + 1) * LARGE_FIELD_BYTES;
  const table = groups.map(({ bounds }, group) => {
    const fields: number[] = [];
    for (let n = 0; n + 1 < bounds.length; n++) {
      fields.push(start + written[group].bounds[n], bounds[n + 1] - bounds[n]);
    }
    start += written[group].bytes.length;
    if (group + 1 === groups.length) fields.push(start);
    const out = new Sink(fields.length * LARGE_FIELD_BYTES);
    for (const field of fields) out.write(field, 8 * LARGE_FIELD_BYTES);
    return scratch.put(out.bytes);
  });
  return table.concat(written.map(({ bytes }) => bytes));
}
