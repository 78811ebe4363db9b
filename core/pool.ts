const POOL_BYTES = 8192;

/** Cuts short runs of bytes out of larger buffers. In Deno a new buffer costs two lookups. */
export class Pool {
  #buffer: ArrayBuffer | undefined;
  #left: number = 0;

  /** So many zeros, which nothing else will use. */
  take(length: number): Uint8Array {
    if (length > POOL_BYTES / 8) return new Uint8Array(length);
    // A buffer that its user has transferred has no length.
    if (length > this.#left || !this.#buffer?.byteLength) {
      this.#buffer = new ArrayBuffer(this.#left = POOL_BYTES);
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
  return (shared ??= new Pool()).take(length);
}
