import type { SpillFile } from "./stream_options.ts";

/** The file is handed out, and used again, in pages of this many bytes. */
const PAGE_BYTES = 1 << 14;

/** Bytes that were put aside: in memory, or in these pages of the file. */
export interface Stored {
  readonly length: number;
  bytes: Uint8Array | undefined;
  pages: number[];
}

/** Keeps bytes for later: in memory up to an allowance, and the rest in a file if there is one. */
export class Scratch {
  readonly #file: SpillFile | undefined;
  readonly #freePages: number[] = [];
  #pageCount: number = 0;
  #room: number;

  constructor(allowance: number, file: SpillFile | undefined) {
    this.#room = file ? allowance : Infinity;
    this.#file = file;
  }

  /** Keeps a copy of the bytes. */
  put(bytes: Uint8Array): Stored {
    const { length } = bytes;
    if (length <= this.#room) {
      this.#room -= length;
      return { length, bytes: new Uint8Array(bytes), pages: [] };
    }
    const pages = Array.from(
      { length: Math.ceil(length / PAGE_BYTES) },
      () => this.#freePages.pop() ?? this.#pageCount++,
    );
    this.#transfer("write", pages, bytes, 0);
    return { length, bytes: undefined, pages };
  }

  /** The bytes from `start` up to `end`, which the caller must not change. */
  get(stored: Stored, start: number = 0, end: number = stored.length): Uint8Array {
    if (stored.bytes) return stored.bytes.subarray(start, end);
    const bytes = new Uint8Array(end - start);
    this.#transfer("read", stored.pages, bytes, start);
    return bytes;
  }

  /** The bytes, for the last time. They are then the caller's own. */
  take(stored: Stored): Uint8Array {
    const bytes = this.get(stored);
    this.free(stored);
    return bytes;
  }

  free(stored: Stored): void {
    if (stored.bytes) this.#room += stored.length;
    // In this order they are handed out as they lie, and one call reads or writes several.
    while (stored.pages.length > 0) this.#freePages.push(stored.pages.pop()!);
    stored.bytes = undefined;
  }

  #transfer(action: "read" | "write", pages: number[], bytes: Uint8Array, start: number): void {
    for (let done = 0; done < bytes.length;) {
      const first = Math.floor((start + done) / PAGE_BYTES);
      let after = first + 1;
      while (after < pages.length && pages[after] === pages[after - 1] + 1) after++;
      const part = bytes.subarray(done, after * PAGE_BYTES - start);
      const at = pages[first] * PAGE_BYTES + (start + done) % PAGE_BYTES;
      const count = this.#file![action](part, { at });
      if (!(count > 0 && count <= part.length)) {
        throw new Error(
          `Cannot ${action} the spill file: got ${count} bytes at ${at}, expected ${part.length}`,
        );
      }
      done += count;
    }
  }
}
