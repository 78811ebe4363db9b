import { TriePackError } from "../../bitstream/error.ts";
import type { Source } from "./source.ts";

const LEAST_DEFAULT = 128 << 20;
const DEFAULT_PER_FILE_BYTE = 200;
/** `0,` is two bytes of text but far more time and memory, which the default has to bound too. */
const DEFAULT_VALUE_COST = 64;

/** Counts what one call rebuilds, since a small file can describe a huge document. */
export class Budget {
  /** What each value counts beyond its text. */
  readonly valueCost: number;
  readonly cap: number;
  #spent: number = 0;

  constructor({ store }: Source, maxBytes: number | undefined) {
    this.valueCost = maxBytes === undefined ? DEFAULT_VALUE_COST : 0;
    this.cap = maxBytes ?? Math.max(LEAST_DEFAULT, store.info.bytes * DEFAULT_PER_FILE_BYTE);
  }

  spend(bytes: number): void {
    this.require(this.#spent += bytes);
  }

  /** Refuses a result that is known to take at least this much. */
  require(bytes: number): void {
    if (bytes <= this.cap) return;
    const counted = this.valueCost > 0 ? `, counting ${this.valueCost} for each value` : "";
    throw new TriePackError(
      "LIMIT",
      `Cannot decode JSON: it takes more than ${this.cap} bytes${counted}; raise maxBytes, or ` +
        "read a part",
    );
  }
}
