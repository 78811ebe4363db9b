import { TriePackError } from "../../bitstream/error.ts";
import type { Store } from "../../core/internal.ts";
import { OutOfReads } from "../budget.ts";
import type { Answer } from "./answer.ts";
import type { Settings } from "./options.ts";
import { Refusal, tooMuch } from "./refusals.ts";

const PREFLIGHT_SECONDS = 86_400;

type Fields = Record<string, string>;

/** Makes one handler's responses. Their headers are put together once, and so checked once. */
export class Replies {
  readonly #tag: string;
  readonly #cors: Fields | undefined;
  readonly #found: ResponseInit;
  readonly #unchanged: ResponseInit;
  readonly #absent: ResponseInit;
  readonly #uncached: Fields;

  constructor(store: Store, { allowedOrigin, cacheControl }: Settings) {
    this.#cors = allowedOrigin === undefined ? undefined : {
      "access-control-allow-origin": allowedOrigin,
      "access-control-expose-headers": "etag, retry-after",
    };
    // An answer depends only on the file and the URL.
    const etag = this.#tag = `"${checksumText(store)}-${store.info.bytes.toString(16)}"`;
    const json = { "content-type": "application/json", "x-content-type-options": "nosniff" };
    const cached = { ...this.#cors, "cache-control": cacheControl };
    this.#found = { headers: { ...json, ...cached, etag } };
    this.#unchanged = { status: 304, headers: { ...cached, etag } };
    this.#absent = { status: 404, headers: { ...json, ...cached } };
    this.#uncached = { ...json, ...this.#cors, "cache-control": "no-store" };
    new Headers(cached);
  }

  answer(request: Request, answer: Answer | undefined): Response {
    if (answer === undefined) return reply(request, '{"error":"No such key"}', this.#absent);
    // Asked again, with pages cached, an answer that a cap cut short may be longer.
    if (answer.hasStoppedEarly) return reply(request, answer.json(), { headers: this.#uncached });
    const tags = request.headers.get("if-none-match");
    // A tag holds no quote, so this finds it in a list, and with the `W/` that a proxy may add.
    const isUnchanged = tags !== null && (tags === "*" || tags.includes(this.#tag));
    if (isUnchanged) return new Response(null, this.#unchanged);
    return reply(request, answer.json(), this.#found);
  }

  /** Answers a method other than GET and HEAD. */
  otherMethod(request: Request): Response {
    const allow = this.#cors ? "GET, HEAD, OPTIONS" : "GET, HEAD";
    if (!this.#cors || request.method !== "OPTIONS") {
      return this.refuse(request, 405, `Cannot use this method: expected ${allow}`, { allow });
    }
    const headers = {
      ...this.#cors,
      "access-control-allow-methods": allow,
      // The wildcard stands for every header but this one.
      "access-control-allow-headers": "*, authorization",
      "access-control-max-age": String(PREFLIGHT_SECONDS),
    };
    return new Response(null, { status: 204, headers });
  }

  /** A fault in the file goes to the log. Its message may name the storage, which is private. */
  fail(request: Request, error: unknown): Response {
    if (error instanceof Refusal) {
      return this.refuse(request, error.status, error.message, error.headers);
    }
    if (error instanceof OutOfReads) {
      return this.fail(request, tooMuch(`${error.budget.most} reads of the file`));
    }
    if (!(error instanceof TriePackError)) throw error;
    console.error(error.message);
    return error.code === "REMOTE"
      ? this.refuse(request, 502, "Cannot answer: the file could not be read from its storage")
      : this.refuse(request, 500, `Cannot answer: reading the file failed with ${error.code}`);
  }

  refuse(request: Request, status: number, error: string, more?: Fields): Response {
    const headers = { ...this.#uncached, ...more };
    return reply(request, JSON.stringify({ error }), { status, headers });
  }
}

function reply(request: Request, json: string, init: ResponseInit): Response {
  if (request.method !== "HEAD") return new Response(json, init);
  const response = new Response(null, init);
  response.headers.set("content-length", String(new TextEncoder().encode(json).length));
  return response;
}

export function checksumText(store: Store): string {
  return store.info.checksum.toString(16).padStart(8, "0");
}
