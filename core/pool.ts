/** Cuts short runs of bytes out of larger buffers. In Deno a new buffer costs two lookups. */
export class Pool {
  readonly #size: number;
  #buffer: ArrayBuffer | undefined;
  #left: number = 0;

  constructor(size: number) {
    this.#size = size;
  }

  /** So many zeros, which nothing else will use. */
  take(length: number): Uint8Array {
    if (length > this.#size / 8) return new Uint8Array(length);
    // A buffer that its user has transferred has no length.
    if (length > this.#left || !this.#buffer?.byteLength) {
      this.#buffer = new ArrayBuffer(this.#left = this.#size);
    }
    return new Uint8Array(this.#buffer, this.#left -= length, length);
  }

  /** A copy of the first `length` bytes. */
  copy(bytes: Uint8Array, length: number): Uint8Array {
    const copy = this.take(length);
    for (let i = 0; i < length; i++) copy[i] = bytes[i];
    return copy;
  }
}

let shared: Pool | undefined;

/** Zeros for a query's own use. They share a buffer with other queries', so no user may get them. */
export function pooledBytes(length: number): Uint8Array {
  return (shared ??= new Pool(16 << 10)).take(length);
}
