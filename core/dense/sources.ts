// The sources of windows for a file that is wholly in memory.

import { type Container, verifyPage } from "./container.ts";
import { Window, type WindowSource } from "./window.ts";

/** Bytes that were checked on opening, or that are not to be checked. */
export class WholeFile implements WindowSource {
  protected readonly bytes: Uint8Array;
  /** Readers hold positions within a window in 31 bits, so this is on the first 2 GiB only. */
  readonly #first: Window;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
    this.#first = new Window(bytes.subarray(0, 2 ** 31 - 1), 0);
  }

  window(start: number, end: number): Window {
    return end <= this.#first.end
      ? this.#first
      : new Window(this.bytes.subarray(start, end), start);
  }
}

/** Checks each page when it is first asked for. */
export class LazyFile extends WholeFile {
  readonly #container: Container;
  readonly #isChecked: boolean[] = [];

  constructor(container: Container, bytes: Uint8Array) {
    super(bytes);
    this.#container = container;
  }

  override window(start: number, end: number): Window {
    this.check(start, end);
    return super.window(start, end);
  }

  unchecked(start: number, end: number): Uint8Array {
    return this.bytes.subarray(start, end);
  }

  check(start: number, end: number): number {
    const { headBytes, pageBytes } = this.#container;
    let page = Math.floor((start - headBytes) / pageBytes);
    let at = headBytes + page * pageBytes;
    for (; at < end; page++, at += pageBytes) {
      if (this.#isChecked[page]) continue;
      verifyPage(this.#container, page, this.bytes.subarray(at, at + pageBytes));
      this.#isChecked[page] = true;
    }
    return at;
  }
}
