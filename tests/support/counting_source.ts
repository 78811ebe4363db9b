export interface Traffic {
  trips: number;
  requests: number;
  bytes: number;
}

/** Answers all waiting reads at once, as a network with a long delay would: that is a round trip. */
export class CountingSource {
  readonly size: number;
  readonly #file: Uint8Array;
  #traffic: Traffic = { trips: 0, requests: 0, bytes: 0 };
  #trip: Promise<void> | undefined;

  constructor(file: Uint8Array) {
    this.#file = file;
    this.size = file.length;
  }

  async read(start: number, end: number): Promise<Uint8Array> {
    const bytes = this.#file.subarray(start, end);
    this.#traffic.requests++;
    this.#traffic.bytes += bytes.length;
    await (this.#trip ??= new Promise((resolve) =>
      setTimeout(() => {
        this.#traffic.trips++;
        this.#trip = undefined;
        resolve();
      })
    ));
    return bytes;
  }

  /** The traffic since the last call. */
  take(): Traffic {
    const traffic = this.#traffic;
    this.#traffic = { trips: 0, requests: 0, bytes: 0 };
    return traffic;
  }
}
