// Serves a file on this machine, and takes up each file that replaces it.

import { Driver } from "../../edge/driver.ts";
import type { HandlerOptions } from "../../edge/handler/options.ts";
import { causeOf } from "../errors.ts";
import { isStandardInput } from "../io/input.ts";
import { openLocalStore } from "../io/open.ts";
import { builtin, type FetchHandler } from "../runtime/mod.ts";
import type { Shell } from "../shell.ts";
import { type Version, versionOf } from "./version.ts";

/** A smaller file is held in memory, where not even `cp` over it can disturb an answer. */
export const PAGED_BYTES = 256 << 20;
const CACHE_BYTES = 128 << 20;

/** Polling, unlike a watcher, follows links and renames, and works on every file system. */
const POLL_MS = 200;
/** While a new file is being checked, requests wait for no longer than this. */
const SLICE_MS = 10;

export class LocalService implements Disposable {
  #current!: Version & Disposable;
  /** The state of the path at the last poll, and the last state that was tried. */
  #seen: string;
  #tried: string;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #isClosed: boolean = false;

  private constructor(
    private readonly path: string,
    private readonly shell: Shell,
    private readonly options: HandlerOptions,
    private readonly pagedBytes: number,
  ) {
    // Taken before the file is read, so that a change meanwhile is not missed.
    this.#seen = this.#tried = stateOf(path);
  }

  static async open(
    path: string,
    shell: Shell,
    options: HandlerOptions,
    pagedBytes: number = PAGED_BYTES,
  ): Promise<LocalService> {
    const service = new LocalService(path, shell, options, pagedBytes);
    service.#current = await service.#load();
    if (service.#seen !== STREAM) service.#schedule();
    return service;
  }

  readonly handler: FetchHandler = (request) => this.#current.handler(request);

  [Symbol.dispose](): void {
    this.#isClosed = true;
    clearTimeout(this.#timer);
    this.#current[Symbol.dispose]();
  }

  #schedule(): void {
    if (this.#isClosed) return;
    this.#timer = setTimeout(() => this.#poll().finally(() => this.#schedule()), POLL_MS);
  }

  async #poll(): Promise<void> {
    const { path, shell } = this;
    const state = stateOf(path);
    // A file that is still being written is given time to be finished.
    const isSettled = state === this.#seen;
    this.#seen = state;
    if (!isSettled || state === this.#tried) return;
    this.#tried = state;
    try {
      if (state === STREAM) throw new Error("it is not a regular file");
      const next = await this.#load();
      if (this.#isClosed) return next[Symbol.dispose]();
      this.#current[Symbol.dispose]();
      this.#current = next;
      shell.note(`Serving the new ${path}: ${next.contents}`);
    } catch (error) {
      // If it changed while it was read, the fault may not be its own, and a later poll will tell.
      if (stateOf(path) !== state) return;
      shell.note(`trp: ${path}: ${causeOf(error)}; still serving the old file`);
    }
  }

  /** Opens the file, and checks every checksum before any request can reach it. */
  async #load(): Promise<Version & Disposable> {
    const options = { pagedBytes: this.pagedBytes, cacheBytes: CACHE_BYTES };
    const file = await openLocalStore(this.path, this.shell, options);
    try {
      let sliceEnd = performance.now() + SLICE_MS;
      for (const _checked of file.pages?.verify() ?? []) {
        if (performance.now() < sliceEnd) continue;
        await new Promise((resume) => setTimeout(resume));
        sliceEnd = performance.now() + SLICE_MS;
      }
      return keptOpen(await versionOf(new Driver(file.store), this.options), file);
    } catch (error) {
      file[Symbol.dispose]();
      throw error;
    }
  }
}

/** A version that, once disposed of, closes its file when its last request has been answered. */
function keptOpen(version: Version, file: Disposable): Version & Disposable {
  let users = 1;
  const release = (): void => {
    if (--users === 0) file[Symbol.dispose]();
  };
  const handler: FetchHandler = (request) => {
    const response = version.handler(request);
    if (!(response instanceof Promise)) return response;
    users++;
    return response.finally(release);
  };
  return { ...version, handler, [Symbol.dispose]: release };
}

/** The state of what can be read only once, or is no file at all. */
const STREAM = "stream";

/** A text that changes whenever the file at a path does. */
function stateOf(path: string): string {
  if (isStandardInput(path)) return STREAM;
  try {
    const stats = builtin("node:fs").statSync(path);
    return stats.isFile() ? [stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs].join() : STREAM;
  } catch (error) {
    return causeOf(error);
  }
}
