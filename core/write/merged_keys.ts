/** Keys in rising order. What it shows holds until the next move. */
export interface KeyStream {
  /** Moves to the next key, or at first to the first. */
  next(): boolean;
  readonly key: Uint8Array;
  readonly keyLength: number;
  /** Exactly how many leading bytes the key shares with the one before; 0 for the first. */
  readonly shared: number;
  readonly bytesRead: number;
}

/** In place of a shared length, for a stream that has ended. It loses to any other. */
const ENDED = -1;
const NO_STREAM = -1;

/**
 * The keys of several streams in order. Of equal keys, that of the latest stream is given.
 *
 * It is a tree of losers. Stream `s` is leaf `count + s`, and node `n` has the parent `n >> 1`. A
 * node keeps the stream that lost there, and how many bytes its key shares with the key that beat
 * it. On the path of the last winner, those lengths are all against that winner's key. Of two keys
 * above it, the one that shares more is the lower, so bytes are compared only on a tie, and only
 * from there.
 */
export class MergedKeys<S extends KeyStream> implements KeyStream {
  key: Uint8Array = new Uint8Array(0);
  keyLength: number = -1;
  shared: number = 0;
  /** How many keys have given way to a later stream's. */
  repeats: number = 0;
  readonly streams: readonly S[];
  readonly totalBytes: number;
  readonly #losers: Int32Array;
  readonly #loserShares: Int32Array;
  #winner: number = NO_STREAM;

  /** `totalBytes` is what `bytesRead` will come to. */
  constructor(streams: readonly S[], totalBytes: number) {
    this.streams = streams;
    this.totalBytes = totalBytes;
    this.#losers = new Int32Array(streams.length).fill(NO_STREAM);
    this.#loserShares = new Int32Array(streams.length);
  }

  /** The stream that the key comes from. */
  get current(): S {
    return this.streams[this.#winner];
  }

  get bytesRead(): number {
    return this.streams.reduce((sum, stream) => sum + stream.bytesRead, 0);
  }

  next(): boolean {
    for (;;) {
      let shared = ENDED;
      if (this.#winner !== NO_STREAM) shared = this.#advance(this.#winner);
      else for (let i = 0; i < this.streams.length; i++) shared = this.#advance(i);
      if (shared === ENDED) return false;
      const { key, keyLength } = this.current;
      if (shared === keyLength && shared === this.keyLength) {
        this.repeats++;
        continue;
      }
      this.key = key;
      this.keyLength = keyLength;
      this.shared = shared;
      return true;
    }
  }

  /** Plays a stream's next key up the tree. Returns what the winner shares with the last winner. */
  #advance(stream: number): number {
    const streams = this.streams;
    const losers = this.#losers;
    const shares = this.#loserShares;
    let shared = streams[stream].next() ? streams[stream].shared : ENDED;
    for (let node = streams.length + stream >> 1; node > 0; node >>= 1) {
      const other = losers[node];
      const otherShared = shares[node];
      if (other === NO_STREAM) {
        // The tree is still being filled, and the first to reach a node waits there.
        losers[node] = stream;
        shares[node] = shared;
        return ENDED;
      }
      if (otherShared > shared) {
        losers[node] = stream;
        shares[node] = shared;
        stream = other;
        shared = otherShared;
      } else if (otherShared === shared && shared !== ENDED) {
        const a = streams[stream];
        const b = streams[other];
        const most = Math.min(a.keyLength, b.keyLength);
        let depth = shared;
        while (depth < most && a.key[depth] === b.key[depth]) depth++;
        shares[node] = depth;
        const order = depth < most ? a.key[depth] - b.key[depth] : a.keyLength - b.keyLength;
        if (order > 0 || order === 0 && other > stream) {
          losers[node] = stream;
          stream = other;
        }
      }
    }
    this.#winner = stream;
    return shared;
  }
}
