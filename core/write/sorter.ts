import { compareBytes } from "../bytes.ts";
import type { Key, TypedValue, Value } from "../types.ts";
import { EntryBatch } from "./entry_batch.ts";
import type { JobQueue } from "./jobs.ts";
import { ByteList } from "./lists.ts";
import { MergeCursor } from "./merge_cursor.ts";
import { writeRecord } from "./records.ts";
import { type Run, SORT_JOB, type SortInput, type SortOutput } from "./runs.ts";
import type { Work } from "./work.ts";
import type { Workspace } from "./workspace.ts";

/** A merge holds one chunk of each run. With its last record, this fills two pages of a file. */
const MOST_CHUNK_BYTES = 31 << 10;
const LEAST_CHUNKS_IN_BATCH = 16;

/**
 * Sorts any number of entries within a workspace's memory: a batch at a time into runs, which are
 * merged as they are read. Of equal keys, the last added stays. Input that is in order makes one
 * run, and is neither sorted nor merged.
 */
export class Sorter {
  readonly workspace: Workspace;
  /** The number of entries added, a repeated key counted each time. */
  size: number = 0;
  readonly #chunkBytes: number;
  readonly #jobs: JobQueue<number, SortInput, SortOutput>;
  #batch: EntryBatch = new EntryBatch();
  #runs: Run[] = [];
  #lastKey: Uint8Array | undefined;
  #repeats: number = 0;

  constructor(workspace: Workspace) {
    this.workspace = workspace;
    this.#chunkBytes = Math.min(workspace.batchBytes / LEAST_CHUNKS_IN_BATCH, MOST_CHUNK_BYTES);
    this.#jobs = workspace.queue(SORT_JOB, this.#chunkBytes, (sorted) => this.#store(sorted));
  }

  /** Adds an entry as users give it. One that is refused leaves the sorter as it was. */
  add(key: Key, value: Value | TypedValue): void {
    this.#batch.add(key, value);
    this.#added();
  }

  /** Adds a key with a tag and payload as in `ValueList`, or with any bytes under a tag above 0. */
  addBytes(
    key: Uint8Array,
    keyStart: number,
    keyEnd: number,
    tag: number,
    payload: Uint8Array,
    start: number,
    end: number,
  ): void {
    this.#batch.addBytes(key, keyStart, keyEnd, tag, payload, start, end);
    this.#added();
  }

  /** The entries in order. Their room is freed as they are read, unless `keep` is set. */
  *finish({ keep = false }: { keep?: boolean } = {}): Work<MergeCursor> {
    if (this.#batch.count > 0) this.#sortBatch();
    this.#batch = new EntryBatch();
    this.#lastKey = undefined;
    yield* this.#jobs.drain();
    for (let groups = this.#groups(); groups.length > 1; groups = this.#groups()) {
      this.#runs = [];
      for (const group of groups) {
        this.#runs.push(group.length > 1 ? yield* this.#merge(group) : group[0]);
      }
    }
    return new MergeCursor(this.workspace.scratch, this.#runs, keep, this.#repeats);
  }

  #added(): void {
    this.size++;
    if (this.#batch.bytes >= this.workspace.batchBytes) this.#sortBatch();
  }

  #sortBatch(): void {
    const { keys, bounds, values } = this.#batch;
    this.#jobs.add({
      keys: keys.view(),
      bounds: bounds.view(),
      tags: values.tags.view(),
      payloads: values.payloads.view(),
      payloadBounds: values.bounds.view(),
    });
    this.#batch.clear();
  }

  #store({ records, chunkEnds, firstKey, lastKey, repeats }: SortOutput): void {
    if (!this.#lastKey || compareBytes(firstKey, this.#lastKey) <= 0) this.#runs.push([]);
    this.#lastKey = lastKey;
    this.#repeats += repeats;
    let start = 0;
    for (const end of chunkEnds) {
      this.#runs.at(-1)!.push(this.workspace.scratch.put(records.subarray(start, start = end)));
    }
  }

  /** The runs in order, in groups that each fit one merge. Any two runs are taken to fit. */
  #groups(): Run[][] {
    const groups: Run[][] = [[]];
    let held = 0;
    for (const run of this.#runs) {
      const largest = run.reduce((most, chunk) => Math.max(most, chunk.length), 0);
      if (held + largest > this.workspace.mergeBytes && groups.at(-1)!.length > 1) {
        groups.push([]);
        held = 0;
      }
      groups.at(-1)!.push(run);
      held += largest;
    }
    return groups;
  }

  *#merge(runs: Run[]): Work<Run> {
    const { scratch } = this.workspace;
    const cursor = new MergeCursor(scratch, runs, false, 0);
    const merged: Run = [];
    const out = new ByteList();
    while (fillChunk(cursor, out, this.#chunkBytes)) {
      merged.push(scratch.put(out.view()));
      yield;
    }
    this.#repeats += cursor.repeats;
    return merged;
  }
}

function fillChunk(cursor: MergeCursor, out: ByteList, chunkBytes: number): boolean {
  out.length = 0;
  while (out.length < chunkBytes && cursor.next()) {
    const { key, keyLength, shared, tag, payload, start, end } = cursor;
    writeRecord(out, shared, key, shared, keyLength, tag, payload, start, end);
  }
  return out.length > 0;
}
