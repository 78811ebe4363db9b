/** The cause of a {@linkcode TriePackError}, for programs to test. */
export type ErrorCode =
  | "BAD_MAGIC"
  | "VERSION"
  | "TRUNCATED"
  | "CORRUPT"
  | "LIMIT"
  | "INVALID_UTF8"
  | "JSON_SYNTAX"
  | "REMOTE";

/**
 * A fault in data: a damaged file, bad input text, a limit passed or a failing server.
 * Misuse of the API throws `TypeError` or `RangeError` instead.
 *
 * @example
 * ```ts
 * import { Dict, TriePackError } from "@trp/triepack";
 * import { assertEquals, assertThrows } from "@std/assert";
 *
 * const error = assertThrows(() => Dict.open(new Uint8Array(64)), TriePackError);
 * assertEquals(error.code, "BAD_MAGIC");
 * ```
 */
export class TriePackError extends Error {
  /** Always `"TriePackError"`. */
  override readonly name: string = "TriePackError";
  /** The kind of fault. Codes are stable; the wording of messages is not. */
  readonly code: ErrorCode;

  /** Makes an error of the given kind. */
  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

/** What the advice of an error asks a program to use. */
export type Remedy = "maxBytes" | "cacheBytes" | "pathArray" | "rawBytes" | "stream";

/**
 * An error whose advice names the library's API. The command, the handler and the inspector keep
 * `problem`, and give their own advice for the `remedy`. It is not public.
 */
export class AdvisedError extends TriePackError {
  readonly problem: string;
  readonly remedy: Remedy;

  constructor(code: ErrorCode, problem: string, remedy: Remedy, advice: string) {
    super(code, `${problem}; ${advice}`);
    this.problem = problem;
    this.remedy = remedy;
  }
}
