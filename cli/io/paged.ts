// A dense file of any size, read from disk by pages. The reads are synchronous, so its store is
// used just as that of a file in memory is.

import {
  checkLength,
  type Container,
  DenseStore,
  FIXED_BYTES,
  readContainer,
  readHeadLength,
  type Store,
  truncated,
  verifyPage,
  Window,
  type WindowSource,
} from "../../core/internal.ts";
import type { InputFile } from "../runtime/mod.ts";
import { readRange } from "./input.ts";

/** Also the most that is fetched whole: a classic file, or one whose server ignores `Range`. */
export const URL_CACHE_BYTES = 256 << 20;

const DEFAULT_CACHE_BYTES = 32 << 20;
/** Small pages are read together, in runs of this size. */
const RUN_BYTES = 32 << 10;

/** Reads, verifies and caches the pages of a dense file. */
export class FilePages implements WindowSource {
  readonly container: Container;
  readonly #file: InputFile;
  readonly #runBytes: number;
  readonly #maxRuns: number;
  /** By number, from the least recently used to the most. */
  readonly #runs: Map<number, Window> = new Map();
  #last: Window = new Window(new Uint8Array(0), 0);

  /** The file must be dense, and have a size. */
  constructor(file: InputFile, cacheBytes: number = DEFAULT_CACHE_BYTES) {
    const headBytes = readHeadLength(readRange(file, 0, FIXED_BYTES));
    if (headBytes > file.size!) truncated(file.size!, headBytes);
    this.container = readContainer(readRange(file, 0, headBytes), true);
    checkLength(file.size!, this.container.info.bytes);
    this.#file = file;
    this.#runBytes = Math.max(RUN_BYTES, this.container.pageBytes);
    this.#maxRuns = Math.max(2, cacheBytes / this.#runBytes);
  }

  openStore(): Store {
    const { offset, bytes } = this.container.phrases;
    return new DenseStore(this.container, this.#copy(offset, offset + bytes), this);
  }

  window(start: number, end: number): Window {
    if (start >= this.#last.offset && end <= this.#last.end) return this.#last;
    const run = this.#runAt(start);
    return end <= run.end ? run : new Window(this.#copy(start, end), start);
  }

  /** Checks every page, and caches none. Yields the number of bytes checked so far. */
  *verify(): Generator<number> {
    const { headBytes, info } = this.container;
    for (let run = 0; headBytes + run * this.#runBytes < info.bytes; run++) {
      yield this.#read(run).end;
    }
  }

  #copy(start: number, end: number): Uint8Array {
    const copy = new Uint8Array(end - start);
    for (let at = start; at < end;) {
      const run = this.#runAt(at);
      copy.set(run.bytes.subarray(at - run.offset, end - run.offset), at - start);
      at = run.end;
    }
    return copy;
  }

  #runAt(offset: number): Window {
    const number = Math.floor((offset - this.container.headBytes) / this.#runBytes);
    const run = this.#runs.get(number) ?? this.#read(number);
    this.#runs.delete(number);
    this.#runs.set(number, run);
    if (this.#runs.size > this.#maxRuns) this.#runs.delete(this.#runs.keys().next().value!);
    return this.#last = run;
  }

  #read(run: number): Window {
    const { headBytes, pageBytes, info } = this.container;
    const start = headBytes + run * this.#runBytes;
    const end = Math.min(start + this.#runBytes, info.bytes);
    const bytes = readRange(this.#file, start, end);
    if (start + bytes.length < end) truncated(start + bytes.length, info.bytes);
    for (let at = 0; at < bytes.length; at += pageBytes) {
      const page = (start + at - headBytes) / pageBytes;
      verifyPage(this.container, page, bytes.subarray(at, at + pageBytes));
    }
    return new Window(bytes, start);
  }
}
