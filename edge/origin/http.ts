import type { TriePackError } from "../../bitstream/error.ts";
import type { ReadBudget } from "../budget.ts";
import { isBun, isWorkerd } from "../runtime.ts";
import type { HttpClient } from "./client.ts";
import { type Origin, stateOf } from "./origin.ts";
import { type Piece, readPiece } from "./response.ts";

/**
 * A file on an HTTP server. Requests carry no `If-Range` or `If-Match`: those cost a browser a
 * preflight, and fail on a weak ETag and on mirrors that each make their own. The checksums in the
 * file's head already tie every page to one version, so an ETag serves only to explain a failure.
 */
export class HttpOrigin implements Origin {
  size: number | undefined;
  readonly #client: HttpClient;
  readonly #wholeBytes: number;
  #firstTag: string | undefined;
  #lastTag: string | undefined;

  constructor(client: HttpClient, wholeBytes: number) {
    this.#client = client;
    this.#wholeBytes = wholeBytes;
  }

  async read(
    start: number,
    end: number,
    signal: AbortSignal | undefined,
    budget?: ReadBudget,
  ): Promise<Uint8Array> {
    const first = await this.#readPiece(start, end, signal, budget);
    const wanted = Math.min(end, this.size ?? end) - start;
    if (first.length >= wanted) return first;
    // A server may send less than a range and say so. Only the file's end gives an empty piece.
    const bytes = new Uint8Array(wanted);
    bytes.set(first);
    let length = first.length;
    while (length < Math.min(wanted, (this.size ?? end) - start)) {
      const piece = await this.#readPiece(start + length, start + wanted, signal, budget);
      bytes.set(piece, length);
      length += piece.length;
    }
    return bytes.subarray(0, length);
  }

  cost(): number {
    return this.#client.hops;
  }

  blame(damage: TriePackError): TriePackError {
    this.#client.forgetTarget();
    const cause = this.#firstTag !== this.#lastTag
      ? "the file was replaced, as its new ETag shows; open it again"
      : "the file was replaced or is damaged, or the server compresses or cuts its responses";
    return this.#client.error(`${stateOf(damage)}; ${cause}`);
  }

  async #readPiece(
    start: number,
    end: number,
    signal: AbortSignal | undefined,
    budget: ReadBudget | undefined,
  ): Promise<Uint8Array> {
    const ask = (isOpenEnded: boolean): Promise<Piece | undefined> =>
      this.#client.get({
        headers: rangeHeaders(start, isOpenEnded ? undefined : Math.min(end, this.size ?? end)),
        // Chromium's cache lets one request for a URL through at a time, and answers ranges from a
        // stale or compressed copy of the file. The reader keeps its own cache of pages.
        browserCache: "no-store",
        signal,
        budget,
        take: (response, body) => {
          const tag = response.ok ? response.headers.get("etag")?.replace(/^W\//, "") : undefined;
          this.#firstTag ??= tag;
          this.#lastTag = tag ?? this.#lastTag;
          return readPiece(response, body, {
            start,
            end,
            isOpenEnded,
            size: this.size,
            wholeBytes: this.#wholeBytes,
            isOnDisk: this.#client.url.protocol === "file:",
          });
        },
      });
    const { bytes, size } = await ask(false) ?? (await ask(true))!;
    this.size ??= size;
    return bytes;
  }
}

function rangeHeaders(start: number, end: number | undefined): Record<string, string> {
  const range = `bytes=${start}-${end === undefined ? "" : end - 1}`;
  // The Fetch standard has a range ask for no compression. Bun and Workers need telling, and the
  // others must not be told: Node would send the word twice, and a browser forbids the header.
  return isBun() || isWorkerd() ? { range, "accept-encoding": "identity" } : { range };
}
