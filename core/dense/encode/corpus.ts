import { ByteList } from "../../write/lists.ts";
import type { Scratch } from "../../write/scratch.ts";
import { BLOB, NULL, STRING } from "../../tags.ts";
import { LARGE_BLOB, LARGE_STRING, MAX_INLINE_BYTES } from "../tokens.ts";
import { LargeValues, type StoredGroup } from "./large_values.ts";
import { SegmentWriter, type StoredSegment } from "./segments.ts";

/** Sorted entries that have been put aside: all those of a file, or a sample of them. */
export interface Corpus {
  readonly segments: readonly StoredSegment[];
  readonly groups: readonly StoredGroup[];
  readonly count: number;
  readonly hasValues: boolean;
  /** The bytes of the whole keys, and of the values, a repeated one counted each time. */
  readonly keyBytes: number;
  readonly payloadBytes: number;
  /** About how many tokens it makes. */
  readonly tokens: number;
}

export class CorpusWriter {
  readonly large: LargeValues;
  readonly #segments: SegmentWriter;
  readonly #number: ByteList = new ByteList();
  #hasValues: boolean = false;
  #payloadBytes: number = 0;
  #tokens: number = 0;

  constructor(scratch: Scratch) {
    this.large = new LargeValues(scratch);
    this.#segments = new SegmentWriter(scratch);
  }

  /** As `FileWriter.add`. A large value's record gets its kind for a tag, and its number. */
  add(
    key: Uint8Array,
    keyLength: number,
    known: number,
    tag: number,
    payload: Uint8Array,
    start: number,
    end: number,
  ): void {
    if (tag !== NULL) {
      this.#hasValues = true;
      this.#payloadBytes += end - start;
      if (end - start > MAX_INLINE_BYTES) {
        const number = this.#number;
        number.length = 0;
        number.appendVarint(this.large.numberOf(payload.subarray(start, end)));
        tag = tag === STRING ? LARGE_STRING : LARGE_BLOB;
        payload = number.items;
        start = 0;
        end = number.length;
      }
      // A byte of a number makes about two digits.
      this.#tokens += 1 + (end - start) * (tag === STRING || tag === BLOB ? 1 : 2);
    }
    this.#tokens += 1 + this.#segments.add(key, keyLength, known, tag, payload, start, end);
  }

  finish(): Corpus {
    return {
      segments: this.#segments.finish(),
      groups: this.large.finish(),
      count: this.#segments.count,
      hasValues: this.#hasValues,
      keyBytes: this.#segments.keyBytes,
      payloadBytes: this.#payloadBytes,
      tokens: this.#tokens + this.large.bytes,
    };
  }
}

/** The room that a corpus takes, which is what progress counts. */
export function bytesIn({ segments, groups }: Corpus): number {
  return segments.reduce((sum, { records }) => sum + records.length, 0) +
    groups.reduce((sum, { bytes }) => sum + bytes.length, 0);
}
