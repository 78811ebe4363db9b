/** Reads a stream of chunks by lengths of its own. It keeps the chunks, which must not be reused. */
export class ChunkQueue {
  readonly #source: AsyncIterator<Uint8Array>;
  readonly #chunks: Uint8Array[] = [];
  #length: number = 0;

  constructor(chunks: AsyncIterable<Uint8Array>) {
    this.#source = chunks[Symbol.asyncIterator]();
  }

  /** A copy of the next bytes, or of all that are left if those are fewer. */
  async peek(length: number): Promise<Uint8Array<ArrayBuffer>> {
    while (this.#length < length) {
      const { done, value } = await this.#source.next();
      if (done) break;
      this.#chunks.push(value);
      this.#length += value.length;
    }
    const bytes = new Uint8Array(Math.min(length, this.#length));
    for (let i = 0, at = 0; at < bytes.length; at += this.#chunks[i++].length) {
      bytes.set(this.#chunks[i].subarray(0, bytes.length - at), at);
    }
    return bytes;
  }

  /** As `peek`, and moves past them. */
  async take(length: number): Promise<Uint8Array<ArrayBuffer>> {
    const bytes = await this.peek(length);
    this.#length -= bytes.length;
    for (let left = bytes.length; left > 0;) {
      const first = this.#chunks.shift()!;
      if (first.length > left) this.#chunks.unshift(first.subarray(left));
      left -= first.length;
    }
    return bytes;
  }

  /** Passes over all that is left, and gives its length. */
  async drain(): Promise<number> {
    let length = this.#length;
    for (let next; !(next = await this.#source.next()).done;) length += next.value.length;
    return length;
  }

  async close(): Promise<void> {
    await this.#source.return?.();
  }
}
