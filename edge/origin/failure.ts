import { AdvisedError, TriePackError } from "../../bitstream/error.ts";

/** For a `file:` URL, which no runtime's `fetch` reads by ranges. */
export const DISK_ADVICE = "for a file on disk, use openFile from @trp/triepack/fs";
export const LFS_ADVICE =
  "use the host's URL for downloading the file, or run 'git lfs pull' before you publish it";

/** Why one request failed. */
export class Failure {
  readonly state: string;
  /** If set, even to 0, the request is worth making again after this many milliseconds. */
  readonly delay: number | undefined;
  /** The way out. */
  readonly advice: string | undefined;

  constructor(state: string, { delay, advice }: { delay?: number; advice?: string } = {}) {
    this.state = state;
    this.delay = delay;
    this.advice = advice;
  }

  /** The error for when no try is left. `problem` names the file, and holds the state. */
  toError(problem: string): TriePackError {
    return new TriePackError("REMOTE", this.advice ? `${problem}; ${this.advice}` : problem);
  }
}

/** A file that would have to be fetched whole, and does not fit. */
export class TooLarge extends Failure {
  override toError(problem: string): TriePackError {
    const advised = super.toError(problem).message;
    return new AdvisedError("REMOTE", advised, "cacheBytes", "or raise cacheBytes");
  }
}

/** The failure that a response's status stands for. */
export function refusal({ status, headers }: Response): Failure {
  const state = `the server answered ${status}`;
  if (status === 408 || status === 429 || status >= 500) {
    return new Failure(state, { delay: delayOf(headers.get("retry-after")) });
  }
  return new Failure(status === 404 || status === 410 ? `${state}, no such file` : state);
}

/** `Retry-After` holds seconds or a date. */
function delayOf(retryAfter: string | null): number {
  if (retryAfter === null) return 0;
  if (/^\d+$/.test(retryAfter)) return Number(retryAfter) * 1000;
  return Math.max(0, Date.parse(retryAfter) - Date.now()) || 0;
}
