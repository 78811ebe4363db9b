// The sources of windows for a file that is wholly in memory.

import { type Container, verifyPage } from "./container.ts";
import { Window, type WindowSource } from "./window.ts";

/** Readers hold positions within a window in 31 bits. */
const MAX_WINDOW_BYTES = 2 ** 31 - 1;
/** A longer file is seen through windows that start at multiples of this. */
const SPAN_BYTES = 2 ** 30;

/** Bytes that were checked on opening, or that are not to be checked. */
export class WholeFile implements WindowSource {
  readonly #bytes: Uint8Array;
  readonly #spans: Window[] = [];

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  window(start: number, end: number): Window {
    const bytes = this.#bytes;
    const span = bytes.length > MAX_WINDOW_BYTES ? Math.floor(start / SPAN_BYTES) : 0;
    const offset = span * SPAN_BYTES;
    const window = this.#spans[span] ??= new Window(
      bytes.subarray(offset, offset + MAX_WINDOW_BYTES),
      offset,
    );
    // Only a large value can be so long, and that is read by `subarray` alone.
    return end <= window.end ? window : new Window(bytes.subarray(start, end), start);
  }
}

/**
 * Checks each page when it is first asked for. A reader may use all of a window, so each covers
 * checked pages only: at least those asked for, and the whole file once all have passed.
 */
export class LazyFile implements WindowSource {
  readonly #container: Container;
  readonly #bytes: Uint8Array;
  readonly #isChecked: Uint8Array;
  #unchecked: number;
  /** For each page, the last window made that starts with it. */
  readonly #windows: (Window | undefined)[];
  #whole: WholeFile | undefined;

  constructor(container: Container, bytes: Uint8Array) {
    this.#container = container;
    this.#bytes = bytes;
    this.#unchecked = Math.ceil((bytes.length - container.headBytes) / container.pageBytes);
    this.#isChecked = new Uint8Array(this.#unchecked);
    this.#windows = new Array(this.#unchecked);
  }

  window(start: number, end: number): Window {
    if (this.#whole) return this.#whole.window(start, end);
    const { headBytes, pageBytes } = this.#container;
    const page = Math.floor((start - headBytes) / pageBytes);
    const last = this.#windows[page];
    if (last !== undefined && end <= last.end) return last;
    const offset = headBytes + page * pageBytes;
    const checked = this.#bytes.subarray(offset, this.check(start, end));
    return this.#windows[page] = new Window(checked, offset);
  }

  check(start: number, end: number): number {
    const { headBytes, pageBytes } = this.#container;
    let page = Math.floor((start - headBytes) / pageBytes);
    let at = headBytes + page * pageBytes;
    for (; at < end; page++, at += pageBytes) {
      if (this.#isChecked[page]) continue;
      verifyPage(this.#container, page, this.#bytes.subarray(at, at + pageBytes));
      this.#isChecked[page] = 1;
      if (--this.#unchecked === 0) this.#whole = new WholeFile(this.#bytes);
    }
    return at;
  }
}
