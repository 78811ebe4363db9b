import { misuse } from "../bitstream/checks.ts";
import { AdvisedError, TriePackError } from "../bitstream/error.ts";

/** Options of every decoder. */
export interface CodecDecodeOptions {
  /**
   * The most bytes that a file may decode to, up to 256 MiB. Defaults to 16 MiB. Raising
   * it also lets the decoder do more work.
   */
  maxBytes?: number;
}

export const MIB = 2 ** 20;
export const DEFAULT_MAX_BYTES = 16 * MIB;
/** Keeps every bit position of the output below 2^31. */
const MAX_OUTPUT = 256 * MIB;

/** What one call of a decoder may produce and spend. A tiny file can ask for any amount of both. */
export class Budget {
  readonly #format: string;
  readonly #maxBytes: number;
  /** Work is allowed in proportion to this. Lowering the cap never stops an output that fits. */
  readonly scale: number;

  constructor(format: string, { maxBytes = DEFAULT_MAX_BYTES }: CodecDecodeOptions) {
    this.#format = format;
    this.#maxBytes = Math.min(checkRange("maxBytes", maxBytes, 0, Infinity), MAX_OUTPUT);
    this.scale = Math.max(this.#maxBytes, DEFAULT_MAX_BYTES);
  }

  checkOutput(length: number): void {
    if (length > this.#maxBytes) this.#fail(`its output passes the cap of ${this.#maxBytes} bytes`);
  }

  overworked(): never {
    this.#fail(`it takes more work than a cap of ${this.#maxBytes} bytes allows`);
  }

  #fail(state: string): never {
    const problem = `Cannot read ${this.#format}: ${state}`;
    if (this.#maxBytes >= MAX_OUTPUT) throw new TriePackError("LIMIT", problem);
    throw new AdvisedError("LIMIT", problem, "maxBytes", "raise maxBytes if you trust the file");
  }
}

/** Refuses to encode a part of the input that is over its limit. */
export function checkSize(format: string, part: string, size: number, limit: number): void {
  if (size <= limit) return;
  throw new TriePackError(
    "LIMIT",
    `Cannot write ${format}: ${part} takes ${size} bytes, and the limit is ${limit}`,
  );
}

export function checkRange(name: string, value: number, least: number, most: number): number {
  if (value >= least && value <= most && (Number.isInteger(value) || value === Infinity)) {
    return value;
  }
  const range = most === Infinity ? `${least} up` : `${least} to ${most}`;
  misuse(name, value, `a whole number from ${range}`);
}
