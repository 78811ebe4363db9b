// Groups wait here, with their texts as plain bytes, until the phrases have been trained on them.
//
// A run is a group, or the file's list of strings. Runs are put aside in batches. For each run, the
// batch's outline has the bytes that go before its texts, and then whose texts they are.

import { ByteReader } from "../../core/internal.ts";
import { ByteList, type Scratch, type Stored } from "../../core/internal_write.ts";
import { appendTerminated } from "./packed_row.ts";

const BATCH_BYTES = 1 << 18;

export interface Batch {
  readonly outline: Stored;
  /** Each ends with `END_OF_TEXT`. */
  readonly texts: Stored;
}

export interface Run {
  readonly head: Uint8Array;
  /** Its texts in order: so many of one column, then so many of another. */
  readonly owners: readonly { column: number; count: number }[];
}

export class Drafts {
  readonly #scratch: Scratch;
  readonly #batches: Batch[] = [];
  readonly #outline: ByteList = new ByteList();
  readonly #texts: ByteList = new ByteList();
  #owners: { column: number; count: number }[] = [];

  constructor(scratch: Scratch) {
    this.#scratch = scratch;
  }

  addText(column: number, text: string): void {
    if (this.#owners.at(-1)?.column !== column) this.#owners.push({ column, count: 0 });
    this.#owners.at(-1)!.count++;
    appendTerminated(this.#texts, text);
  }

  /** Makes a run of these bytes, and of the texts that have been added since the last. */
  endRun(head: Uint8Array): void {
    const outline = this.#outline;
    outline.appendVarint(head.length);
    outline.append(head, 0, head.length);
    outline.appendVarint(this.#owners.length);
    for (const { column, count } of this.#owners) {
      outline.appendVarint(column);
      outline.appendVarint(count);
    }
    this.#owners = [];
    if (outline.length + this.#texts.length >= BATCH_BYTES) this.#putAside();
  }

  finish(): Batch[] {
    if (this.#outline.length > 0) this.#putAside();
    return this.#batches;
  }

  #putAside(): void {
    const [outline, texts] = [this.#outline, this.#texts].map((list) => {
      const stored = this.#scratch.put(list.view());
      list.length = 0;
      return stored;
    });
    this.#batches.push({ outline, texts });
  }
}

export function* runsOf(outline: Uint8Array): Generator<Run> {
  for (const reader = new ByteReader(outline); reader.at < outline.length;) {
    const length = reader.varint();
    const head = outline.subarray(reader.at, reader.at += length);
    const owners: { column: number; count: number }[] = [];
    for (let left = reader.varint(); left > 0; left--) {
      owners.push({ column: reader.varint(), count: reader.varint() });
    }
    yield { head, owners };
  }
}
