import { TriePackError } from "../../bitstream/error.ts";
import type { ReadBudget } from "../budget.ts";
import type { RemoteOptions } from "../types.ts";
import { shown } from "./address.ts";
import { Body } from "./body.ts";
import { denial, isDenial } from "./denial.ts";
import { Failure } from "./failure.ts";
import { type Extras, Sender } from "./sender.ts";
import { pause, Stall, watch } from "./timers.ts";

const MAX_TRIES = 3;
/** Before try `n + 1` comes a wait of between half and all of this times `2 ** n`. */
const BACKOFF_MS = 100;

/** One GET, and how to read its response. */
export interface Get<T> extends Extras {
  /** A part of a split file, to fetch in place of the client's own URL. */
  readonly part?: { readonly name: string; readonly url: URL };
  readonly signal: AbortSignal | undefined;
  readonly budget?: ReadBudget;
  /** Throws a `Failure` if the response will not do. It came from `url`, after any redirects. */
  take(response: Response, body: Body, url: URL): Promise<T>;
}

/**
 * Makes the requests for one URL, with its timeout and retries. Where the URL redirects, later
 * requests go straight to the target, until one fails there. A host may allow few redirects, and
 * its targets may expire.
 */
export class HttpClient {
  /** How many requests the next GET should take, redirects included. */
  hops: number = 1;
  readonly sender: Sender;
  readonly #timeout: number;
  #target: URL | undefined;

  constructor(url: string | URL, options: RemoteOptions, timeout: number) {
    this.sender = new Sender(url, options);
    this.#timeout = timeout;
  }

  get url(): URL {
    return this.sender.url;
  }

  async get<T>(request: Get<T>): Promise<T> {
    const { signal, part } = request;
    const target = part ? undefined : this.#target;
    if (target) {
      try {
        return await this.#try(request, target);
      } catch (error) {
        signal?.throwIfAborted();
        if (!(error instanceof Failure || error instanceof Stall)) throw error;
        if (this.#target === target) this.forgetTarget();
        // A target that has merely expired is no reason to wait, or to give up.
        const isExpired = error instanceof Failure && error.delay === undefined;
        if (!isExpired) await pause(this.#delayAfter(error, 0, undefined), signal);
      }
    }
    for (let tries = 1;; tries++) {
      try {
        return await this.#try(request, part?.url ?? this.url);
      } catch (error) {
        signal?.throwIfAborted();
        await pause(this.#delayAfter(error, tries, part?.name), signal);
      }
    }
  }

  /** Has the next request ask the first URL where the file is. */
  forgetTarget(): void {
    this.#target = undefined;
  }

  /** An error that shows the URL without the password or query that it may have. */
  error(state: string, part?: string): TriePackError {
    return new TriePackError("REMOTE", this.#problem(state, part));
  }

  #problem(state: string, part: string | undefined): string {
    return `Cannot read ${shown(this.url)}: ${part ? `for its part ${part}, ` : ""}${state}`;
  }

  /** How long to wait before another try. Throws if there is to be none. */
  #delayAfter(error: unknown, tries: number, part: string | undefined): number {
    if (error instanceof Stall) {
      throw this.error(`the server stalled, and sent nothing for ${this.#timeout} ms`, part);
    }
    if (!(error instanceof Failure)) throw error;
    const { state, delay } = error;
    const fail = (detail: string): TriePackError =>
      error.toError(this.#problem(state + detail, part));
    if (delay === undefined) throw fail("");
    if (tries === MAX_TRIES) throw fail(`, on the last of ${tries} tries`);
    if (delay > this.#timeout) throw fail(`, and asks for a wait of ${Math.ceil(delay / 1000)} s`);
    return Math.max(delay, BACKOFF_MS * 2 ** tries * (1 + Math.random()) / 2);
  }

  #try<T>(request: Get<T>, asked: URL): Promise<T> {
    const { part, budget } = request;
    const paid = this.hops;
    budget?.spend(paid);
    return watch(this.#timeout, request.signal, async (signal, progress) => {
      const { response, url, requests } = await this.sender.send(asked, request, signal);
      progress();
      this.hops = requests;
      if (budget) budget.used += requests - paid;
      const body = new Body(response, progress);
      try {
        if (isDenial(response)) throw await denial(response, body, asked, part !== undefined);
        const result = await request.take(response, body, url);
        if (!part && requests > 1 && this.sender.maySend(url)) {
          this.#target = url;
          this.hops = 1;
        }
        return result;
      } finally {
        body.close();
      }
    });
  }
}
