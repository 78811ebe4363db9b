import type { TriePackError } from "../../bitstream/error.ts";
import type { ReadBudget } from "../budget.ts";
import type { HttpClient } from "../origin/client.ts";
import { refusal } from "../origin/failure.ts";
import { type Origin, stateOf } from "../origin/origin.ts";
import { Folders } from "./folders.ts";
import { isSplitIndex, MAX_INDEX_BYTES, parseIndex, type Part, SIGNATURE_BYTES } from "./index.ts";

/** How many parts one read fetches at once. Only opening reads more than one, as a rule. */
const PARTS_AT_ONCE = 16;

/** Fetches the client's URL as an index. Gives `undefined`, early, if it is some other file. */
export function openSplit(
  client: HttpClient,
  signal: AbortSignal | undefined,
): Promise<SplitOrigin | undefined> {
  return client.get({
    // Parts never change, but the index does whenever the file is split again.
    browserCache: "no-cache",
    signal,
    async take(response, body, url) {
      if (response.status !== 200) throw refusal(response);
      if (!isSplitIndex(await body.upTo(SIGNATURE_BYTES))) return undefined;
      return new SplitOrigin(client, url, parseIndex(await body.upTo(MAX_INDEX_BYTES + 1)));
    },
  });
}

/** A file in parts, each fetched whole by a plain GET, which a server may compress and cache. */
export class SplitOrigin implements Origin {
  size: number | undefined;
  readonly #client: HttpClient;
  readonly #folders: Folders;
  readonly #parts: readonly Part[];

  /** The index came from `indexUrl`, after any redirects. */
  constructor(client: HttpClient, indexUrl: URL, parts: readonly Part[]) {
    this.size = parts.at(-1)!.end;
    this.#client = client;
    this.#folders = new Folders(client, indexUrl);
    this.#parts = parts;
  }

  async read(
    start: number,
    end: number,
    signal: AbortSignal | undefined,
    budget?: ReadBudget,
  ): Promise<Uint8Array> {
    const parts = this.#covering(start, end);
    const fetched: Uint8Array[] = [];
    for (let i = 0; i < parts.length; i += PARTS_AT_ONCE) {
      const batch = parts.slice(i, i + PARTS_AT_ONCE)
        .map((part) => this.#folders.fetch(part, signal, budget));
      fetched.push(...await Promise.all(batch));
    }
    if (parts.length === 0) return new Uint8Array(0);
    const offset = parts[0].start;
    if (parts.length === 1) return fetched[0].subarray(start - offset);
    const bytes = new Uint8Array(parts.at(-1)!.end - offset);
    parts.forEach((part, i) => bytes.set(fetched[i], part.start - offset));
    return bytes.subarray(start - offset);
  }

  cost(start: number, end: number): number {
    return this.#covering(start, end).length * this.#client.hops;
  }

  widen(start: number, end: number): [start: number, end: number] {
    const parts = this.#covering(start, end);
    return [parts[0].start, parts.at(-1)!.end];
  }

  blame(damage: TriePackError): TriePackError {
    const cause = "the file was damaged when it was split, or the index mixes parts of two files";
    return this.#client.error(`${stateOf(damage)}; ${cause}`);
  }

  #covering(start: number, end: number): Part[] {
    const parts = this.#parts;
    let first = 0;
    for (let above = parts.length; first < above;) {
      const middle = first + above >> 1;
      if (parts[middle].end <= start) first = middle + 1;
      else above = middle;
    }
    let last = first;
    while (last < parts.length && parts[last].start < end) last++;
    return parts.slice(first, last);
  }
}
