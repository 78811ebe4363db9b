// A run is sorted entries with distinct keys, put aside as chunks of whole records.

import type { JobKind } from "./jobs.ts";
import { ByteList, IntList } from "./lists.ts";
import { RecordReader, writeRecord } from "./records.ts";
import type { Scratch, Stored } from "./scratch.ts";
import { sortKeys } from "./sort.ts";

export type Run = Stored[];

/** The lists of an `EntryBatch`. */
export interface SortInput {
  readonly keys: Uint8Array;
  readonly bounds: Int32Array;
  readonly tags: Uint8Array;
  readonly payloads: Uint8Array;
  readonly payloadBounds: Int32Array;
}

export interface SortOutput {
  readonly records: Uint8Array;
  readonly chunkEnds: Int32Array;
  readonly firstKey: Uint8Array;
  readonly lastKey: Uint8Array;
  /** How many entries gave way to a later one. */
  readonly repeats: number;
}

/** Sorts a batch into a run. The context is the length of a chunk. */
export const SORT_JOB: JobKind<number, SortInput, SortOutput> = {
  name: "sort",
  prepare: (chunkBytes) => (batch) => sortBatch(batch, chunkBytes),
};

function sortBatch(batch: SortInput, chunkBytes: number): SortOutput {
  const { keys, bounds, tags, payloads, payloadBounds } = batch;
  const order = sortKeys(keys, bounds);
  const out = new ByteList(keys.length + payloads.length + 4 * order.length);
  const chunkEnds = new IntList();
  let repeats = 0;
  for (let i = 0, shared = 0, chunkStart = 0; i < order.length; i++) {
    const entry = order[i];
    const start = bounds[entry];
    const length = bounds[entry + 1] - start;
    let common = 0;
    if (i + 1 < order.length) {
      const next = bounds[order[i + 1]];
      const nextLength = bounds[order[i + 1] + 1] - next;
      const most = Math.min(length, nextLength);
      while (common < most && keys[start + common] === keys[next + common]) common++;
      if (common === nextLength) {
        repeats++;
        continue;
      }
    }
    const from = payloadBounds[entry];
    const to = payloadBounds[entry + 1];
    writeRecord(out, shared, keys, start + shared, start + length, tags[entry], payloads, from, to);
    shared = common;
    if (out.length - chunkStart >= chunkBytes || i + 1 === order.length) {
      chunkEnds.push(chunkStart = out.length);
    }
  }
  const keyAt = (i: number): Uint8Array => keys.slice(bounds[order[i]], bounds[order[i] + 1]);
  return {
    records: out.view(),
    chunkEnds: chunkEnds.view(),
    firstKey: keyAt(0),
    lastKey: keyAt(order.length - 1),
    repeats,
  };
}

/** Reads a run a chunk at a time, and frees each unless it is to be kept. */
export class RunReader extends RecordReader {
  /** The bytes of the chunks opened so far. */
  bytesRead: number = 0;
  #chunk: number = 0;

  constructor(
    private readonly scratch: Scratch,
    private readonly run: Run,
    private readonly keep: boolean,
  ) {
    super();
  }

  next(): boolean {
    if (this.at === this.payload.length) {
      if (this.#chunk === this.run.length) return false;
      const chunk = this.run[this.#chunk++];
      this.open(this.keep ? this.scratch.get(chunk) : this.scratch.take(chunk));
      this.bytesRead += chunk.length;
    }
    this.read();
    return true;
  }
}
