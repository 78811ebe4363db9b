import { TriePackError } from "../../bitstream/error.ts";
import type { RemoteOptions } from "../types.ts";
import { type Origin, reasonOf } from "./origin.ts";
import { Failure, type Part, readPart } from "./response.ts";
import { pause, Stall, watch } from "./timers.ts";

const MAX_TRIES = 3;
/** Before try `n + 1` comes a wait of between half and all of this times `2 ** n`. */
const BACKOFF_MS = 100;

/**
 * A file on an HTTP server. Requests carry no `If-Range` or `If-Match`: those cost a browser a
 * preflight, and fail on a weak ETag and on mirrors that each make their own. The checksums in the
 * file's head already tie every page to one version, so an ETag serves only to explain a failure.
 */
export class HttpOrigin implements Origin {
  size: number | undefined;
  readonly #url: string;
  /** The URL for messages, without the password or query that it may have. */
  readonly #name: string;
  readonly #fetch: RemoteOptions["fetch"];
  readonly #headers: Headers;
  readonly #timeout: number;
  readonly #wholeBytes: number;
  #firstTag: string | undefined;
  #lastTag: string | undefined;

  constructor(url: string | URL, options: RemoteOptions, timeout: number, wholeBytes: number) {
    const target = resolve(url);
    this.#headers = new Headers(options.headers);
    // `fetch` refuses a URL that holds credentials, with an error that quotes them.
    if ((target.username || target.password) && !this.#headers.has("authorization")) {
      this.#headers.set("authorization", basicAuthorization(target));
    }
    target.username = target.password = "";
    this.#url = target.href;
    this.#name = target.host ? target.origin + target.pathname : "file";
    this.#fetch = options.fetch;
    this.#timeout = timeout;
    this.#wholeBytes = wholeBytes;
  }

  async read(start: number, end: number, signal: AbortSignal | undefined): Promise<Uint8Array> {
    const first = await this.#retrying(start, end, signal);
    const wanted = Math.min(end, this.size ?? end) - start;
    if (first.length >= wanted) return first;
    // A server may send less than a range and say so. Only the file's end gives an empty piece.
    const bytes = new Uint8Array(wanted);
    bytes.set(first);
    let length = first.length;
    while (length < Math.min(wanted, (this.size ?? end) - start)) {
      const piece = await this.#retrying(start + length, start + wanted, signal);
      bytes.set(piece, length);
      length += piece.length;
    }
    return bytes.subarray(0, length);
  }

  blame(damage: TriePackError): TriePackError {
    const state = damage.message.slice(damage.message.indexOf(": ") + 2);
    const cause = this.#firstTag !== this.#lastTag
      ? "the file was replaced, as its new ETag shows; open it again"
      : "the file was replaced or is damaged, or the server compresses or cuts its responses";
    return this.#error(`${state}; ${cause}`);
  }

  async #retrying(start: number, end: number, signal?: AbortSignal): Promise<Uint8Array> {
    for (let tries = 1;; tries++) {
      try {
        const { bytes, size } = await watch(
          this.#timeout,
          signal,
          (signal, progress) => this.#request(start, end, signal, progress),
        );
        this.size ??= size;
        return bytes;
      } catch (error) {
        signal?.throwIfAborted();
        await pause(this.#delayAfter(error, tries), signal);
      }
    }
  }

  /** How long to wait before another try. Throws if there is to be none. */
  #delayAfter(error: unknown, tries: number): number {
    if (error instanceof Stall) {
      throw this.#error(`the server stalled, and sent nothing for ${this.#timeout} ms`);
    }
    if (!(error instanceof Failure)) throw error;
    const { state, delay } = error;
    if (delay === undefined) throw this.#error(state);
    if (tries === MAX_TRIES) throw this.#error(`${state}, on the last of ${tries} tries`);
    if (delay > this.#timeout) {
      throw this.#error(`${state}, and asks for a wait of ${Math.ceil(delay / 1000)} s`);
    }
    return Math.max(delay, BACKOFF_MS * 2 ** tries * (1 + Math.random()) / 2);
  }

  async #request(
    start: number,
    end: number,
    signal: AbortSignal,
    progress: () => void,
  ): Promise<Part> {
    const headers = new Headers(this.#headers);
    headers.set("range", `bytes=${start}-${Math.min(end, this.size ?? end) - 1}`);
    // Browsers and Workers refuse a `fetch` that is called as another object's method.
    const request = this.#fetch ?? fetch;
    let response: Response;
    try {
      response = await request(this.#url, { headers, signal });
    } catch (error) {
      throw new Failure(`the request failed (${reasonOf(error)})`, 0);
    }
    progress();
    const tag = response.ok ? response.headers.get("etag")?.replace(/^W\//, "") : undefined;
    this.#firstTag ??= tag;
    this.#lastTag = tag ?? this.#lastTag;
    const wholeBytes = this.#wholeBytes;
    return readPart(response, { start, end, size: this.size, wholeBytes, progress });
  }

  #error(state: string): TriePackError {
    return new TriePackError("REMOTE", `Cannot read ${this.#name}: ${state}`);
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
