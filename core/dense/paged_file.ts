// What the readers of a file on disk and of a file at a URL have in common. Each holds only some of
// the file, as runs of pages that it has verified. They differ in how they get a run that they lack.

import { TriePackError } from "../../bitstream/error.ts";
import { type Container, verifyPage } from "./container.ts";
import type { Run } from "./run_cache.ts";
import { Window, type WindowSource } from "./window.ts";

/** A dense file that is read by pages. */
export abstract class PagedFile implements WindowSource {
  readonly container: Container;
  readonly pageBytes: number;
  /** The number of pages. */
  readonly count: number;

  constructor(container: Container) {
    this.container = container;
    this.pageBytes = container.pageBytes;
    this.count = this.pageAt(container.info.bytes - 1) + 1;
  }

  /** The run that holds a page. */
  protected abstract runOf(page: number): Run;

  /** The page that holds a byte. */
  pageAt(offset: number): number {
    return Math.floor((offset - this.container.headBytes) / this.pageBytes);
  }

  /** Where a page starts; for the page after the last, where the file ends. */
  offsetOf(page: number): number {
    return Math.min(this.container.headBytes + page * this.pageBytes, this.container.info.bytes);
  }

  /** A run, if one holds all the bytes, and else a copy of them. */
  window(start: number, end: number): Window {
    if (start >= end) return new Window(new Uint8Array(0), start);
    let run = this.runOf(this.pageAt(start));
    if (end <= run.end) return run;
    const joined = new Uint8Array(end - start);
    joined.set(run.bytes.subarray(start - run.offset));
    while (run.end < end) {
      const at = run.end;
      run = this.runOf(run.to);
      joined.set(run.bytes.subarray(at - run.offset, end - run.offset), at - start);
    }
    return new Window(joined, start);
  }

  /** Checks that bytes which have just been read start with the pages from `from` up to `to`. */
  verifyRead(from: number, to: number, bytes: Uint8Array): void {
    const start = this.offsetOf(from);
    if (start + bytes.length < this.offsetOf(to)) {
      throw new TriePackError(
        "TRUNCATED",
        `Cannot read file: it is cut off before byte ${start + bytes.length} of ` +
          this.container.info.bytes,
      );
    }
    for (let page = from; page < to; page++) {
      const end = this.offsetOf(page + 1) - start;
      verifyPage(this.container, page, bytes.subarray(this.offsetOf(page) - start, end));
    }
  }
}
