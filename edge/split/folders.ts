// Finds the parts of a split file whose index may redirect. Hosts differ: one sends `latest/` on to
// the folder of a version, where the parts are too, and another sends each file to an address of its
// own, which says nothing of where the others are.

import { crc32 } from "../../bitstream/crc32.ts";
import { TriePackError } from "../../bitstream/error.ts";
import { isLfsPointer } from "../../core/internal.ts";
import type { ReadBudget } from "../budget.ts";
import { beside, isPresigned, shown } from "../origin/address.ts";
import type { Body } from "../origin/body.ts";
import type { HttpClient } from "../origin/client.ts";
import { Failure, LFS_ADVICE, refusal } from "../origin/failure.ts";
import type { Part } from "./index.ts";

const ADVICE = "upload all the parts, unchanged, before the index, and open the file again";

/** Looks for each part beside the URL that was given, and beside the one that it redirected to. */
export class Folders {
  readonly #client: HttpClient;
  /** The URLs to look beside. The one that last had a part is first. */
  #indexes: readonly URL[];
  /** Until some part has been found, one that is missing may only be in another folder. */
  #advice: string = ADVICE;

  constructor(client: HttpClient, target: URL) {
    this.#client = client;
    this.#indexes = [client.url];
    if (beside(target, "").href === beside(client.url, "").href) return;
    const redirect = `the index redirects to ${shown(target)}`;
    if (isPresigned(target)) {
      this.#advice = `${redirect}, signed for that path alone, so each part must redirect too`;
    } else if (!client.sender.maySend(target)) {
      this.#advice = `${redirect}, where your own fetch is not sent; open the index by that URL`;
    } else {
      this.#advice = `${redirect}, so put the parts, unchanged, beside one of the two`;
      this.#indexes = [client.url, target];
    }
  }

  /** A part's bytes, checked. If no folder has them, the error is that of the likeliest. */
  async fetch(part: Part, signal?: AbortSignal, budget?: ReadBudget): Promise<Uint8Array> {
    const { name } = part;
    let firstError: TriePackError | undefined;
    for (const index of this.#indexes) {
      try {
        return await this.#client.get({
          part: { name, url: beside(index, name) },
          signal,
          budget,
          take: async (response, body, url) => {
            const bytes = await readPart(part, response, body, this.#advice);
            this.#foundAt(url, name);
            return bytes;
          },
        });
      } catch (error) {
        if (!(error instanceof TriePackError)) throw error;
        firstError ??= error;
      }
    }
    throw firstError;
  }

  /** A part that came from beside the redirect's target shows that the rest need no redirect. */
  #foundAt(url: URL, name: string): void {
    this.#advice = ADVICE;
    const found = this.#indexes.find((index) => beside(index, name).href === url.href) ??
      this.#client.url;
    this.#indexes = [found, ...this.#indexes.filter((index) => index !== found)];
  }
}

async function readPart(
  part: Part,
  response: Response,
  body: Body,
  advice: string,
): Promise<Uint8Array> {
  const { status, headers } = response;
  if (status === 404 || status === 410) {
    throw new Failure(`the server answered ${status}, so the part is missing`, { advice });
  }
  if (status !== 200) throw refusal(response);
  const length = part.end - part.start;
  const bytes = await body.upTo(length + 1);
  if (bytes.length === length && crc32(bytes) === part.checksum) return bytes;
  if (isLfsPointer(bytes)) {
    throw new Failure("the server sent a Git LFS pointer", { advice: LFS_ADVICE });
  }
  // Some hosts answer 200 with a page of their own for a file that they lack.
  if (/^text\/html/i.test(headers.get("content-type") ?? "")) {
    throw new Failure("the server sent a web page, so the part is missing", { advice });
  }
  const state = bytes.length === length
    ? "the checksum is not the one in the index"
    : `the length is not the ${length} bytes in the index`;
  // A body with no stated length may have been cut on its way.
  const delay = bytes.length < length ? 0 : undefined;
  throw new Failure(`${state}, so the part is damaged or of another file`, { delay, advice });
}
