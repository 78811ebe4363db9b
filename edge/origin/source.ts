import { TriePackError } from "../../bitstream/error.ts";
import { describe } from "../../core/internal.ts";
import type { ReadBudget } from "../budget.ts";
import type { ByteSource } from "../types.ts";
import { type Origin, reasonOf } from "./origin.ts";
import { Stall, watch } from "./timers.ts";

export function blobSource(blob: Blob): ByteSource {
  return { size: blob.size, read: (start, end) => blob.slice(start, end).arrayBuffer() };
}

/** A user's source, held to its contract. */
export class SourceOrigin implements Origin {
  size: number | undefined;
  readonly #source: ByteSource;
  readonly #timeout: number;

  constructor(source: ByteSource, timeout: number) {
    this.size = source.size;
    this.#source = source;
    this.#timeout = timeout;
  }

  async read(
    start: number,
    end: number,
    signal: AbortSignal | undefined,
    budget?: ReadBudget,
  ): Promise<Uint8Array> {
    end = Math.min(end, this.size ?? end);
    if (start >= end) return new Uint8Array(0);
    budget?.spend(1);
    try {
      return await watch(this.#timeout, signal, async (signal) => {
        return copyOf(await this.#source.read(start, end, signal), end - start);
      });
    } catch (error) {
      signal?.throwIfAborted();
      const state = error instanceof Stall
        ? `gave nothing for ${this.#timeout} ms; raise timeout if it is only slow`
        : `failed: ${reasonOf(error)}`;
      throw new TriePackError("REMOTE", `Cannot read file: its source ${state}`, { cause: error });
    }
  }

  cost(): number {
    return 1;
  }

  blame(damage: TriePackError): TriePackError {
    return damage;
  }
}

/** A source may reuse its buffer, or hand out a view that keeps a far larger one alive. */
function copyOf(bytes: Uint8Array | ArrayBuffer, most: number): Uint8Array {
  if (typeof bytes?.byteLength !== "number") {
    throw new TypeError(`read gave ${describe(bytes)}, expected a Uint8Array or ArrayBuffer`);
  }
  if (bytes.byteLength > most) {
    throw new RangeError(`read gave ${bytes.byteLength} bytes for a range of ${most}`);
  }
  return new Uint8Array(ArrayBuffer.isView(bytes) ? bytes : new Uint8Array(bytes));
}
