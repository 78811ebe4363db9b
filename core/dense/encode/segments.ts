// The sorted entries are cut into segments, which are parsed and laid out apart from one another.
// Where they are cut depends on the entries alone, never on the memory or the threads.

import { ByteList, IntList } from "../../write/lists.ts";
import { RecordScanner, writeRecord } from "../../write/records.ts";
import type { Scratch, Stored } from "../../write/scratch.ts";

/**
 * A cut costs some dozens of bytes of index, and a segment is a job of some hundredths of a second.
 */
export const SEGMENT_BYTES = 1 << 19;

/** In place of a shared length, at either end of the file. */
export const NO_NEIGHBOUR = -1;

export interface Segment<Records = Uint8Array> {
  /** The first has the whole of its key. */
  readonly records: Records;
  readonly count: number;
  /** How many bytes its first key shares with the key before, and its last with the key after. */
  readonly before: number;
  readonly after: number;
}

export type StoredSegment = Segment<Stored>;

/** Takes entries in order, and puts them aside as segments. */
export class SegmentWriter {
  /** Of all entries: their number, and the bytes of their whole keys. */
  count: number = 0;
  keyBytes: number = 0;
  readonly #segments: StoredSegment[] = [];
  readonly #records: ByteList = new ByteList();
  readonly #last: ByteList = new ByteList();
  #first: number = 0;
  #before: number = NO_NEIGHBOUR;

  constructor(private readonly scratch: Scratch) {}

  /** As `FileWriter.add`. Returns how many bytes of the key are new. */
  add(
    key: Uint8Array,
    keyLength: number,
    known: number,
    tag: number,
    payload: Uint8Array,
    start: number,
    end: number,
  ): number {
    const last = this.#last;
    const most = Math.min(last.length, keyLength);
    let shared = known;
    while (shared < most && last.items[shared] === key[shared]) shared++;
    last.length = shared;
    last.append(key, shared, keyLength);
    // A long prefix that the first record repeats does not count, or each key would be a segment.
    if (this.#records.length - this.#before >= SEGMENT_BYTES) this.#close(shared);
    const from = this.count++ === this.#first ? 0 : shared;
    writeRecord(this.#records, from, key, from, keyLength, tag, payload, start, end);
    this.keyBytes += keyLength;
    return keyLength - shared;
  }

  finish(): StoredSegment[] {
    if (this.count > this.#first) this.#close(NO_NEIGHBOUR);
    return this.#segments;
  }

  #close(after: number): void {
    const records = this.scratch.put(this.#records.view());
    this.#segments.push({ records, count: this.count - this.#first, before: this.#before, after });
    this.#records.length = 0;
    this.#first = this.count;
    this.#before = after;
  }
}

/** The keys of a segment, by their place in it. It can be opened on one segment after another. */
export class SegmentKeys {
  count: number = 0;
  /** How many bytes key `i` shares with key `i - 1`. The keys of the neighbours count too. */
  shared: Int32Array = new Int32Array(0);
  lengths: Int32Array = this.shared;
  /** Where in the records each key would start, were it whole. */
  #origins: Int32Array = this.shared;
  #records: Uint8Array = new Uint8Array(0);
  readonly #room: IntList = new IntList();

  open({ records, count, before, after }: Segment): this {
    this.count = count;
    this.#records = records;
    const room = this.#room.resize(3 * count + 1);
    const lengths = this.lengths = room.subarray(0, count);
    const origins = this.#origins = room.subarray(count, 2 * count);
    const shared = this.shared = room.subarray(2 * count);
    const scanner = new RecordScanner().open(records);
    for (let i = 0; i < count; i++) {
      scanner.scan();
      shared[i] = scanner.shared;
      lengths[i] = scanner.keyLength;
      origins[i] = scanner.suffixAt - scanner.shared;
    }
    shared[0] = before;
    shared[count] = after;
    return this;
  }

  /** A byte of a key, at a depth that it does not share with the key before. */
  newByte(index: number, depth: number): number {
    return this.#records[this.#origins[index] + depth];
  }

  /** How much of a child's keys is known on reaching it: all but a first child have a separator. */
  childDepth(firstEntry: number, parentDepth: number): number {
    return parentDepth + (this.shared[firstEntry] === parentDepth ? 1 : 0);
  }

  /** Whether the node over these entries has more of them in another segment. */
  isOpen(start: number, end: number, depth: number): boolean {
    return start === 0 && depth <= this.shared[0] ||
      end === this.count && depth <= this.shared[end];
  }
}
