import { AdvisedError } from "../../bitstream/error.ts";
import { LONGEST_STRING, MORE, type Task } from "../../core/internal.ts";
import type { Container } from "./branch.ts";
import { countLeaves, leastText } from "./extent.ts";
import type { Source } from "./source.ts";

/** By default, one call rebuilds as much text as a string holds, and this many values. */
export const LEAST_VALUES = 2 ** 26;
/** A large file is allowed more. Few documents pack this well. */
const BYTES_PER_FILE_BYTE = 200;
const VALUES_PER_FILE_BYTE = 3;

/** Counting a container's entries takes two more reads, so a result smaller than this is spared it. */
const COUNT_FROM_BYTES = 1 << 20;
/** The same under a cap on leaves, which is there to bound the work. */
const CAPPED_COUNT_FROM_BYTES = 1 << 14;
/** Past this, and out of all proportion to its file, a result is measured before it grows more. */
const MEASURE_FROM_BYTES = 1 << 24;

/** The root and the flags. Any other key stands for a value: an order, for its object. */
const HEADER_KEYS = 2;
/** A value takes at least a digit and a comma. */
const LEAST_VALUE_BYTES = 2;

/** Counts what one call rebuilds, since a small file can describe a huge document. */
export class Budget {
  /** The most bytes of JSON text. */
  readonly cap: number;
  readonly #maxValues: number;
  readonly #maxLeaves: number;
  #bytes: number = 0;
  #values: number = 0;
  #countFrom: number = 0;
  #measureFrom: number;
  #measuring: Task<number> | undefined;

  constructor({ store }: Source, maxBytes: number | undefined, maxLeaves: number = Infinity) {
    const { bytes } = store.info;
    this.#maxLeaves = maxLeaves;
    this.cap = maxBytes ?? Math.max(LONGEST_STRING, bytes * BYTES_PER_FILE_BYTE);
    this.#maxValues = maxBytes === undefined
      ? Math.max(LEAST_VALUES, bytes * VALUES_PER_FILE_BYTE)
      : Infinity;
    this.#measureFrom = maxBytes === Infinity
      ? Infinity
      : Math.max(MEASURE_FROM_BYTES, bytes * BYTES_PER_FILE_BYTE);
  }

  /** Counts one value or name, and the bytes of its text. */
  spend(bytes: number): void {
    this.require(this.#bytes += bytes, ++this.#values);
  }

  /** Refuses a result that is known to take at least this much. */
  require(bytes: number, values: number = 0): void {
    if (values > this.#maxValues) refuse(`has more than ${this.#maxValues} values`);
    if (bytes > this.cap) refuse(`takes more than ${this.cap} bytes`);
  }

  /**
   * Refuses a container that is sure to pass the limits, before it has taken much memory. Call it
   * before each step of the rebuilding; it returns `true` if it has used that step up.
   */
  looksAhead(container: Container): boolean {
    if (this.#bytes >= this.#countFrom) {
      const isRoot = container.shared === 0;
      const from = this.#maxLeaves === Infinity ? COUNT_FROM_BYTES : CAPPED_COUNT_FROM_BYTES;
      if (!isRoot && this.#bytes < from) this.#countFrom = from;
      else {
        const values = isRoot
          ? container.source.store.info.keys - HEADER_KEYS
          : countLeaves(container);
        if (values > this.#maxLeaves) refuse(`has more than ${this.#maxLeaves} values`);
        this.require(values * LEAST_VALUE_BYTES, values);
        this.#countFrom = Infinity;
      }
    }
    if (this.#bytes < this.#measureFrom) return false;
    const bytes = (this.#measuring ??= leastText(container, this.cap))();
    if (bytes !== MORE) {
      this.require(bytes);
      this.#measureFrom = Infinity;
    }
    return true;
  }
}

function refuse(state: string): never {
  const problem = `Cannot decode JSON: it ${state}`;
  throw new AdvisedError("LIMIT", problem, "maxBytes", "raise maxBytes, or read a part");
}
