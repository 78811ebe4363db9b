import { NULL } from "../tags.ts";
import type { Entry } from "./records.ts";
import { type Run, RunReader } from "./runs.ts";
import type { Scratch } from "./scratch.ts";

/** In place of a shared length, for a run that has ended. It loses to any other. */
const ENDED = -1;
const NO_RUN = -1;

/**
 * The entries of several runs in order. Of equal keys, that of the latest run is given.
 *
 * It is a tree of losers. Run `r` is leaf `count + r`, and node `n` has the parent `n >> 1`. A node
 * keeps the run that lost there, and how many bytes its key shares with the key that beat it. On
 * the path of the last winner, those lengths are all against that winner's key. Of two keys above
 * it, the one that shares more is the lower, so bytes are compared only on a tie, and only from there.
 */
export class MergeCursor implements Entry {
  key: Uint8Array = new Uint8Array(0);
  keyLength: number = -1;
  shared: number = 0;
  tag: number = NULL;
  payload: Uint8Array = this.key;
  start: number = 0;
  end: number = 0;
  /** How many entries have given way to a later one. */
  repeats: number;
  readonly totalBytes: number;
  readonly #readers: RunReader[];
  readonly #losers: Int32Array;
  readonly #loserShares: Int32Array;
  #winner: number = NO_RUN;

  constructor(scratch: Scratch, runs: readonly Run[], keep: boolean, repeats: number) {
    this.repeats = repeats;
    this.totalBytes = runs.flat().reduce((sum, chunk) => sum + chunk.length, 0);
    this.#readers = runs.map((run) => new RunReader(scratch, run, keep));
    this.#losers = new Int32Array(runs.length).fill(NO_RUN);
    this.#loserShares = new Int32Array(runs.length);
  }

  get bytesRead(): number {
    return this.#readers.reduce((sum, reader) => sum + reader.bytesRead, 0);
  }

  next(): boolean {
    for (;;) {
      let shared = ENDED;
      if (this.#winner !== NO_RUN) shared = this.#advance(this.#winner);
      else for (let run = 0; run < this.#readers.length; run++) shared = this.#advance(run);
      if (shared === ENDED) return false;
      const reader = this.#readers[this.#winner];
      if (shared === reader.keyLength && shared === this.keyLength) {
        this.repeats++;
        continue;
      }
      this.key = reader.key;
      this.keyLength = reader.keyLength;
      this.shared = shared;
      this.tag = reader.tag;
      this.payload = reader.payload;
      this.start = reader.start;
      this.end = reader.end;
      return true;
    }
  }

  /** Plays a run's next key up the tree. Returns what the winner shares with the last winner. */
  #advance(run: number): number {
    const readers = this.#readers;
    const losers = this.#losers;
    const shares = this.#loserShares;
    let shared = readers[run].next() ? readers[run].shared : ENDED;
    for (let node = readers.length + run >> 1; node > 0; node >>= 1) {
      const other = losers[node];
      const otherShared = shares[node];
      if (other === NO_RUN) {
        // The tree is still being filled, and the first to reach a node waits there.
        losers[node] = run;
        shares[node] = shared;
        return ENDED;
      }
      if (otherShared > shared) {
        losers[node] = run;
        shares[node] = shared;
        run = other;
        shared = otherShared;
      } else if (otherShared === shared && shared !== ENDED) {
        const a = readers[run];
        const b = readers[other];
        const most = Math.min(a.keyLength, b.keyLength);
        let depth = shared;
        while (depth < most && a.key[depth] === b.key[depth]) depth++;
        shares[node] = depth;
        const order = depth < most ? a.key[depth] - b.key[depth] : a.keyLength - b.keyLength;
        if (order > 0 || order === 0 && other > run) {
          losers[node] = run;
          run = other;
        }
      }
    }
    this.#winner = run;
    return shared;
  }
}
