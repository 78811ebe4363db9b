// Sends requests, and keeps the credentials for a file's URL away from every other origin.
//
// On a redirect to another origin, `fetch` drops `Authorization` but passes on a header such as
// `X-Api-Key`. So redirects are followed here, except in two cases. A browser does not show them.
// And a caller's own `fetch` may add credentials to any request, so it is never given a URL of
// another origin, and must follow redirects itself.

import { isBrowser } from "../runtime.ts";
import type { RemoteOptions } from "../types.ts";
import { basicAuthorization, resolve } from "./address.ts";
import { DISK_ADVICE, Failure } from "./failure.ts";
import { reasonOf } from "./origin.ts";

const REDIRECTS = [301, 302, 303, 307, 308];
/** As in the Fetch standard. */
const MAX_REDIRECTS = 20;

/** What one request adds to the caller's options. */
export interface Extras {
  readonly headers?: Readonly<Record<string, string>>;
  /** For browsers only. Workers throw on this field, or take it to bypass the CDN's cache. */
  readonly browserCache?: "no-store" | "no-cache";
}

/** The response at the end of any redirects. */
export interface Answer {
  readonly response: Response;
  /** Where it came from. */
  readonly url: URL;
  /** How many requests it took. Redirects that `fetch` follows count as one, as it hides the rest. */
  readonly requests: number;
}

export class Sender {
  /** The URL that the caller gave, less its user and password. */
  readonly url: URL;
  readonly #fetch: RemoteOptions["fetch"];
  /** Any of these may be a credential. */
  readonly #headers: Headers;

  constructor(given: string | URL, options: RemoteOptions) {
    const url = this.url = resolve(given);
    this.#headers = new Headers(options.headers);
    // `fetch` refuses a URL that holds credentials, with an error that quotes them.
    if ((url.username || url.password) && !this.#headers.has("authorization")) {
      this.#headers.set("authorization", basicAuthorization(url));
    }
    url.username = url.password = "";
    this.#fetch = options.fetch;
  }

  /** Whether a request may go straight to a URL that a redirect has led to. */
  maySend(url: URL): boolean {
    return this.#fetch === undefined || this.#isTrusted(url);
  }

  /** Throws a `Failure` if no response comes. */
  async send(url: URL, extras: Extras, signal: AbortSignal): Promise<Answer> {
    if (this.#fetch || isBrowser()) {
      const response = await this.#request(url, extras, { signal });
      return response.redirected
        ? { response, url: new URL(response.url, url), requests: 2 }
        : { response, url, requests: 1 };
    }
    for (let requests = 1;; requests++) {
      const response = await this.#request(url, extras, { signal, redirect: "manual" });
      const location = REDIRECTS.includes(response.status) && response.headers.get("location");
      if (!location) return { response, url, requests };
      response.body?.cancel().catch(() => {});
      if (requests > MAX_REDIRECTS) {
        throw new Failure(`the server redirects more than ${MAX_REDIRECTS} times`);
      }
      url = targetOf(location, url);
    }
  }

  /** The caller's origin, or the same host over HTTPS. */
  #isTrusted(url: URL): boolean {
    return url.host === this.url.host && [this.url.protocol, "https:"].includes(url.protocol);
  }

  async #request(url: URL, extras: Extras, init: RequestInit): Promise<Response> {
    const headers = new Headers(this.#isTrusted(url) ? this.#headers : {});
    for (const [name, value] of Object.entries(extras.headers ?? {})) headers.set(name, value);
    const cache = extras.browserCache && isBrowser() ? { cache: extras.browserCache } : {};
    // Browsers and Workers refuse a `fetch` that is called as another object's method.
    const send = this.#fetch ?? fetch;
    try {
      return await send(url.href, { headers, ...init, ...cache });
    } catch (error) {
      throw unanswered(url, error);
    }
  }
}

/** A server must not lead to a `file:` URL, which Deno and Bun would read. */
function targetOf(location: string, from: URL): URL {
  try {
    const url = new URL(location, from);
    if (/^https?:$/.test(url.protocol)) return url;
  } catch {
    // Workers with an old compatibility date have no `URL.canParse`.
  }
  throw new Failure("the server redirects to something other than an HTTP URL");
}

function unanswered(url: URL, error: unknown): Failure {
  const state = `the request failed (${reasonOf(error)})`;
  // Node and browsers do not fetch a `file:` URL.
  if (url.protocol === "file:") return new Failure(state, { advice: DISK_ADVICE });
  // A browser does not tell a page why it has refused a response.
  const advice = isBrowser() ? "if the server is up, check that it sends CORS headers" : undefined;
  return new Failure(state, { delay: 0, advice });
}
