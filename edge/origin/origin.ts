import { TriePackError } from "../../bitstream/error.ts";
import type { ReadBudget } from "../budget.ts";

/** Where a file's bytes come from. It keeps nothing that is pending. */
export interface Origin {
  /** The file's length, once the origin or the file's head has told it. */
  size: number | undefined;
  /**
   * The bytes from `start` up to `end`, in a buffer that nothing else writes: fewer where the file
   * ends first, and more where the whole file or the rest of a part came with them. Each request
   * that it takes is paid from the budget.
   */
  read(
    start: number,
    end: number,
    signal: AbortSignal | undefined,
    budget?: ReadBudget,
  ): Promise<Uint8Array>;
  /** How many requests that read should take. */
  cost(start: number, end: number): number;
  /** Only for a split file: where the parts that hold these bytes start and end. */
  widen?(start: number, end: number): [start: number, end: number];
  /** The error to report when the bytes that were read fail a checksum or have a wrong length. */
  blame(damage: TriePackError): TriePackError;
}

/** Runs a check of bytes just read, and lets their origin explain any damage. */
export function checked<T>(origin: Origin, check: () => T): T {
  try {
    return check();
  } catch (error) {
    const isDamage = error instanceof TriePackError &&
      (error.code === "CORRUPT" || error.code === "TRUNCATED");
    throw isDamage ? origin.blame(error) : error;
  }
}

/** An error's message, less its "Cannot ...: ". */
export function stateOf({ message }: TriePackError): string {
  return message.slice(message.indexOf(": ") + 2);
}

/** What a foreign error says, less Deno's error number and any URL, which could hold a secret. */
export function reasonOf(error: unknown): string {
  const { message = String(error), cause } = Object(error);
  const text = cause?.message ? `${message}: ${cause.message}` : String(message);
  return text.replace(/[a-z][a-z\d+.-]*:\/\/\S*[^\s):]/gi, "<URL>").replace(
    / \(os error \d+\)/,
    "",
  );
}
