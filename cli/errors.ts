import { AdvisedError, type Remedy } from "../bitstream/error.ts";
import { noticeOf } from "../convert/notice.ts";
import { withFlags } from "./option_flags.ts";

export const EXIT_USAGE = 1;
export const EXIT_DATA = 2;
export const EXIT_NOT_FOUND = 3;

/** As "ENOENT: no such file or directory, open 'a'" or "listen EACCES: permission denied ::1:80". */
const NODE_SYSTEM_ERROR = /^(?:\w+ )?E[A-Z]+: (\w)(.*?)(?:, \w+(?: '.*)?| \S+:\d+)?$/s;

/** Deno's own message advises a flag as if it were the command's. */
const ALL_ACCESS = "Deno opens this path only with every permission; " +
  "give -A to 'deno run' or 'deno install', or use another folder";

/** What takes the place of an error's advice to programs. */
const ADVICE: Readonly<Record<Remedy, string>> = {
  maxBytes: "; raise --max-bytes",
  cacheBytes: "; or download it",
  pathArray: "",
  stream: "; --format dense writes a file of any size",
  rawBytes: "; 'trp list' shows what is stored",
};

/** A mistake in the command line. Any other error is a fault in a file or its data. */
export class UsageError extends Error {}

/** An error whose message already names its file. */
export class FileError extends Error {}

/** The reader of standard output has gone, which is no fault. */
export class ClosedPipe extends Error {}

/** Runs work on one file, and puts the file's name in front of any fault. */
export async function inFile<T>(path: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw named(path, error);
  }
}

export function named(path: string, error: unknown): Error {
  if (error instanceof UsageError || error instanceof FileError || error instanceof ClosedPipe) {
    return error;
  }
  const cause = causeOf(error).replace(/^Cannot read https?:\S+: /, "Cannot read file: ");
  return new FileError(`${displayName(path)}: ${cause}`, { cause: error });
}

export function isUrl(path: string): boolean {
  return /^https?:\/\//i.test(path);
}

/** A URL is shown without its password and query, which may grant access. */
export function displayName(path: string): string {
  if (isUrl(path)) return path.replace(/(?<=\/\/)[^/?#]*@|[?#].*/gs, "");
  return path === "-" ? "standard input" : path;
}

/** An error's message in the command's terms, less the code and the call that a runtime adds. */
export function causeOf(error: unknown): string {
  if (error instanceof AdvisedError) return error.problem + ADVICE[error.remedy];
  return withFlags(noticeOf(error))
    .replace(/ \(os error \d+\).*/s, "")
    .replace(NODE_SYSTEM_ERROR, (_, first, rest) => first.toUpperCase() + rest)
    .replace(/^Requires all access to .*/s, ALL_ACCESS);
}
