import { NULL } from "../tags.ts";
import { MergedKeys } from "./merged_keys.ts";
import type { Entry } from "./records.ts";
import { type Run, RunReader } from "./runs.ts";
import type { Scratch } from "./scratch.ts";

/** The entries of several runs in order. Of equal keys, that of the latest run is given. */
export class MergeCursor extends MergedKeys<RunReader> implements Entry {
  tag: number = NULL;
  payload: Uint8Array = this.key;
  start: number = 0;
  end: number = 0;

  constructor(scratch: Scratch, runs: readonly Run[], keep: boolean, repeats: number) {
    super(
      runs.map((run) => new RunReader(scratch, run, keep)),
      runs.flat().reduce((sum, chunk) => sum + chunk.length, 0),
    );
    this.repeats = repeats;
  }

  override next(): boolean {
    if (!super.next()) return false;
    ({ tag: this.tag, payload: this.payload, start: this.start, end: this.end } = this.current);
    return true;
  }
}
