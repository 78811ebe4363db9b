// A dense file of any size, read from disk by pages. The reads are synchronous, so a query never
// misses bytes, and runs just as it does on a file in memory.

import {
  checkLength,
  type Container,
  FIXED_BYTES,
  PagedFile,
  readContainer,
  readHeadLength,
  Run,
  RunCache,
  truncated,
} from "../core/internal.ts";
import { type InputFile, readRange } from "./disk.ts";

const DEFAULT_CACHE_BYTES = 32 << 20;
/** Small pages are read together, in runs of this size. */
const RUN_BYTES = 32 << 10;
/** A node or a bucket may lie across two runs. With fewer, each visit would read both again. */
const MIN_RUNS = 2;

/** Reads, verifies and caches the pages of a dense file. */
export class FilePages extends PagedFile implements Disposable {
  #file: InputFile | undefined;
  readonly #cache: RunCache = new RunCache();
  readonly #cacheBytes: number;
  readonly #runPages: number;

  /** The file must be dense, and have a size. Disposing of the pages closes it. */
  constructor(file: InputFile, cacheBytes: number = DEFAULT_CACHE_BYTES) {
    super(readHead(file));
    this.#file = file;
    this.#runPages = Math.ceil(RUN_BYTES / this.pageBytes);
    this.#cacheBytes = Math.max(cacheBytes, MIN_RUNS * this.#runPages * this.pageBytes);
  }

  /** Checks every page, and caches none. Yields the number of bytes checked so far. */
  *verify(): Generator<number> {
    for (let page = 0; page < this.count; page += this.#runPages) yield this.#read(page).end;
  }

  [Symbol.dispose](): void {
    // The system gives a closed file's descriptor to the next file opened, so it is forgotten.
    const file = this.#file;
    this.#file = undefined;
    this.#cache.trim(0);
    file?.[Symbol.dispose]();
  }

  protected override runOf(page: number): Run {
    let run = this.#cache.get(page);
    if (run === undefined) {
      this.#cache.add(run = this.#read(page - page % this.#runPages));
      this.#cache.trim(this.#cacheBytes);
    }
    return run;
  }

  #read(from: number): Run {
    const to = Math.min(from + this.#runPages, this.count);
    const bytes = readRange(this.#file ?? closed(), this.offsetOf(from), this.offsetOf(to));
    this.verifyRead(from, to, bytes);
    return new Run(bytes, this.offsetOf(from), from, to);
  }
}

export function closed(): never {
  throw new Error("Cannot read file: it has been closed; keep its source open while it is in use");
}

function readHead(file: InputFile): Container {
  const headBytes = readHeadLength(readRange(file, 0, FIXED_BYTES));
  if (headBytes > file.size!) truncated(file.size!, headBytes);
  const container = readContainer(readRange(file, 0, headBytes), true);
  checkLength(file.size!, container.info.bytes);
  return container;
}
