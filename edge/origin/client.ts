import { TriePackError } from "../../bitstream/error.ts";
import type { ReadBudget } from "../budget.ts";
import { isBrowser } from "../runtime.ts";
import type { RemoteOptions } from "../types.ts";
import { Failure } from "./failure.ts";
import { reasonOf } from "./origin.ts";
import { Body } from "./body.ts";
import { pause, Stall, watch } from "./timers.ts";

const MAX_TRIES = 3;
/** Before try `n + 1` comes a wait of between half and all of this times `2 ** n`. */
const BACKOFF_MS = 100;
/** Node and browsers do not fetch a `file:` URL. */
const LOCAL_ADVICE = "for a file on disk, pass a Blob, as from fs.openAsBlob, in place of its URL";

/** One GET, and how to read its response. */
export interface Get<T> {
  /** The name of a file beside the client's own, to fetch in its place. */
  readonly sibling?: string;
  readonly headers?: Readonly<Record<string, string>>;
  /** For browsers only. Workers throw on this field, or take it to bypass the CDN's cache. */
  readonly browserCache?: "no-store" | "no-cache";
  readonly signal: AbortSignal | undefined;
  readonly budget?: ReadBudget;
  /** Throws a `Failure` if the response will not do. */
  take(response: Response, body: Body): Promise<T>;
}

/** Makes the requests for one URL, with its credentials, timeout and retries. */
export class HttpClient {
  /** How many requests a GET takes: 2 while the server redirects. `fetch` hides any further hops. */
  hops: number = 1;
  readonly #url: URL;
  readonly #fetch: RemoteOptions["fetch"];
  readonly #headers: Headers;
  readonly #timeout: number;

  constructor(url: string | URL, options: RemoteOptions, timeout: number) {
    const target = this.#url = resolve(url);
    this.#headers = new Headers(options.headers);
    // `fetch` refuses a URL that holds credentials, with an error that quotes them.
    if ((target.username || target.password) && !this.#headers.has("authorization")) {
      this.#headers.set("authorization", basicAuthorization(target));
    }
    target.username = target.password = "";
    this.#fetch = options.fetch;
    this.#timeout = timeout;
  }

  get path(): string {
    return this.#url.pathname;
  }

  async get<T>(request: Get<T>): Promise<T> {
    const { signal, budget, sibling } = request;
    for (let tries = 1;; tries++) {
      budget?.spend(this.hops);
      try {
        return await watch(
          this.#timeout,
          signal,
          (signal, progress) => this.#try(request, signal, progress),
        );
      } catch (error) {
        signal?.throwIfAborted();
        await pause(this.#delayAfter(error, tries, sibling), signal);
      }
    }
  }

  /** An error that shows the URL without the password or query that it may have. */
  error(state: string, sibling?: string): TriePackError {
    const { host, origin, pathname } = this.#url;
    const part = sibling === undefined ? "" : `for its part ${sibling}, `;
    return new TriePackError(
      "REMOTE",
      `Cannot read ${host ? origin + pathname : "file"}: ${part}${state}`,
    );
  }

  /** How long to wait before another try. Throws if there is to be none. */
  #delayAfter(error: unknown, tries: number, sibling: string | undefined): number {
    if (error instanceof Stall) {
      throw this.error(`the server stalled, and sent nothing for ${this.#timeout} ms`, sibling);
    }
    if (!(error instanceof Failure)) throw error;
    const { state, delay, advice } = error;
    const fail = (detail: string): TriePackError =>
      this.error(`${state}${detail}${advice ? `; ${advice}` : ""}`, sibling);
    if (delay === undefined) throw fail("");
    if (tries === MAX_TRIES) throw fail(`, on the last of ${tries} tries`);
    if (delay > this.#timeout) throw fail(`, and asks for a wait of ${Math.ceil(delay / 1000)} s`);
    return Math.max(delay, BACKOFF_MS * 2 ** tries * (1 + Math.random()) / 2);
  }

  async #try<T>(request: Get<T>, signal: AbortSignal, progress: () => void): Promise<T> {
    const { sibling, browserCache, budget } = request;
    const headers = new Headers(this.#headers);
    for (const [name, value] of Object.entries(request.headers ?? {})) headers.set(name, value);
    const cache = browserCache && isBrowser() ? { cache: browserCache } : {};
    // The query goes along, since it may hold a token for the whole folder.
    const url = sibling ? new URL(`./${sibling}${this.#url.search}`, this.#url) : this.#url;
    // Browsers and Workers refuse a `fetch` that is called as another object's method.
    const send = this.#fetch ?? fetch;
    const paid = this.hops;
    let response: Response;
    try {
      response = await send(url.href, { headers, signal, ...cache });
    } catch (error) {
      const remedy = url.protocol === "file:" ? { advice: LOCAL_ADVICE } : { delay: 0 };
      throw new Failure(`the request failed (${reasonOf(error)})`, remedy);
    }
    progress();
    this.hops = response.redirected ? 2 : 1;
    if (budget) budget.used += this.hops - paid;
    const body = new Body(response, progress);
    try {
      return await request.take(response, body);
    } finally {
      body.close();
    }
  }
}

function resolve(url: string | URL): URL {
  try {
    return new URL(url);
  } catch {
    try {
      // In a page, a `Request` resolves a relative URL as `fetch` would.
      return new URL(new Request(url).url);
    } catch {
      throw new TypeError("Cannot open file: got a string that is no URL, expected https://...");
    }
  }
}

function basicAuthorization({ username, password }: URL): string {
  const binary = `${username}:${password}`
    .replace(/%([\da-f]{2})/gi, (_, hex) => String.fromCharCode(parseInt(hex, 16)));
  return `Basic ${btoa(binary)}`;
}
