// Serves a file at a URL, and takes up each file that replaces it. A replaced file shows when a
// read fails, but cached pages never fail, so the origin is also asked at an interval.

import type { HandlerOptions } from "../../edge/handler/options.ts";
import { openRemote } from "../../edge/open.ts";
import { displayName, named } from "../errors.ts";
import { URL_CACHE_BYTES } from "../io/open.ts";
import type { FetchHandler } from "../runtime/mod.ts";
import type { Shell } from "../shell.ts";
import { stampOf } from "./stamp.ts";
import { isSameFile, type Version, versionOf } from "./version.ts";

export const REFRESH_MS = 10_000;
/** After a try that found no new file, failures for this long lead to no other. */
const REST_MS = 1000;

export class RemoteService implements AsyncDisposable {
  #current!: Version;
  /** The origin's stamp from just before the file was last opened. */
  #stamp: string | undefined;
  #refreshing: Promise<void> | undefined;
  #restsUntil: number = 0;
  /** The fault that was last reported, if it has lasted. */
  #fault: string | undefined;
  #timer: ReturnType<typeof setInterval> | undefined;

  private constructor(
    private readonly url: string,
    private readonly shell: Shell,
    private readonly options: HandlerOptions,
  ) {}

  static async open(
    url: string,
    shell: Shell,
    options: HandlerOptions,
    refreshMs: number = REFRESH_MS,
  ): Promise<RemoteService> {
    const service = new RemoteService(url, shell, options);
    service.#stamp = await stampOf(url);
    service.#current = await service.#load();
    service.#timer = setInterval(() => service.#refresh("interval"), refreshMs);
    return service;
  }

  readonly handler: FetchHandler = (request) => {
    const asked = this.#current;
    const response = asked.handler(request);
    if (response instanceof Response && !isReadFailure(response)) return response;
    return this.#orFromNewFile(request, asked, response);
  };

  async [Symbol.asyncDispose](): Promise<void> {
    clearInterval(this.#timer);
    await this.#refreshing;
  }

  async #orFromNewFile(
    request: Request,
    asked: Version,
    pending: Response | Promise<Response>,
  ): Promise<Response> {
    const response = await pending;
    if (!isReadFailure(response)) return response;
    // A look that is under way may have been made before the file was replaced.
    await this.#refreshing;
    if (asked === this.#current && performance.now() >= this.#restsUntil) {
      await this.#refresh("failure");
    }
    return asked === this.#current ? response : await this.#current.handler(request);
  }

  #refresh(cause: Cause): Promise<void> {
    return this.#refreshing ??= this.#look(cause).finally(() => this.#refreshing = undefined);
  }

  async #look(cause: Cause): Promise<void> {
    const { url, shell } = this;
    let isNew = false;
    try {
      const stamp = await stampOf(url);
      if (cause === "failure" || stamp === undefined || stamp !== this.#stamp) {
        const next = await this.#load();
        isNew = !isSameFile(next.info, this.#current.info);
        // The same file keeps its cache, unless the reader that has the cache is failing.
        if (isNew || cause === "failure") this.#current = next;
        if (isNew) shell.note(`Serving the new ${displayName(url)}: ${next.contents}`);
        this.#stamp = stamp;
      }
      this.#fault = undefined;
    } catch (error) {
      const { message } = named(url, error);
      if (message !== this.#fault) shell.note(`trp: ${message}; still serving the old file`);
      this.#fault = message;
    }
    if (cause === "failure" && !isNew) this.#restsUntil = performance.now() + REST_MS;
  }

  async #load(): Promise<Version> {
    return versionOf(await openRemote(this.url, { cacheBytes: URL_CACHE_BYTES }), this.options);
  }
}

/** Why the origin is being asked. */
type Cause = "interval" | "failure";

function isReadFailure({ status }: Response): boolean {
  return status === 500 || status === 502;
}
