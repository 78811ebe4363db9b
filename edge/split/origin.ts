import { crc32 } from "../../bitstream/crc32.ts";
import type { TriePackError } from "../../bitstream/error.ts";
import type { ReadBudget } from "../budget.ts";
import type { HttpClient } from "../origin/client.ts";
import { Failure, refusal } from "../origin/failure.ts";
import { type Origin, stateOf } from "../origin/origin.ts";
import { isSplitIndex, MAX_INDEX_BYTES, parseIndex, type Part, SIGNATURE_BYTES } from "./index.ts";

/** How many parts one read fetches at once. Only opening reads more than one, as a rule. */
const PARTS_AT_ONCE = 16;
const ADVICE = "upload all the parts, unchanged, before the index, and open the file again";

/** Fetches the client's URL as an index. Gives `undefined`, early, if it is some other file. */
export async function openSplit(
  client: HttpClient,
  signal: AbortSignal | undefined,
): Promise<SplitOrigin | undefined> {
  const parts = await client.get({
    // Parts never change, but the index does whenever the file is split again.
    browserCache: "no-cache",
    signal,
    async take(response, body) {
      if (response.status !== 200) throw refusal(response);
      if (!isSplitIndex(await body.upTo(SIGNATURE_BYTES))) return undefined;
      return parseIndex(await body.upTo(MAX_INDEX_BYTES + 1));
    },
  });
  return parts && new SplitOrigin(client, parts);
}

/** A file in parts, each fetched whole by a plain GET, which a server may compress and cache. */
export class SplitOrigin implements Origin {
  size: number | undefined;
  readonly #client: HttpClient;
  readonly #parts: readonly Part[];

  constructor(client: HttpClient, parts: readonly Part[]) {
    this.size = parts.at(-1)!.end;
    this.#client = client;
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
      const batch = parts.slice(i, i + PARTS_AT_ONCE);
      fetched.push(...await Promise.all(batch.map((part) => this.#fetch(part, signal, budget))));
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

  #fetch(part: Part, signal?: AbortSignal, budget?: ReadBudget): Promise<Uint8Array> {
    const length = part.end - part.start;
    return this.#client.get({
      sibling: part.name,
      signal,
      budget,
      async take(response, body) {
        if (response.status === 404 || response.status === 410) {
          const state = `the server answered ${response.status}, so the part is missing`;
          throw new Failure(state, { advice: ADVICE });
        }
        if (response.status !== 200) throw refusal(response);
        const bytes = await body.upTo(length + 1);
        if (bytes.length === length && crc32(bytes) === part.checksum) return bytes;
        // Some hosts answer 200 with a page of their own for a file that they lack.
        const isPage = /^text\/html/i.test(response.headers.get("content-type") ?? "");
        if (isPage) {
          throw new Failure("the server sent a web page, so the part is missing", {
            advice: ADVICE,
          });
        }
        const state = bytes.length === length
          ? "the checksum is not the one in the index"
          : `the length is not the ${length} bytes in the index`;
        // A body with no stated length may have been cut on its way.
        const delay = bytes.length < length ? 0 : undefined;
        throw new Failure(`${state}, so the part is damaged or of another file`, {
          delay,
          advice: ADVICE,
        });
      },
    });
  }
}
