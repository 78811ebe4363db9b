import { withRoom } from "../../core/internal.ts";
import { Failure } from "./failure.ts";
import { reasonOf } from "./origin.ts";

/** A buffer starts no larger than this, so a length that is only claimed takes no memory. */
const FIRST_BUFFER_BYTES = 1 << 20;

/** A response's body, read no further than it is wanted. */
export class Body {
  readonly #reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
  readonly #progress: () => void;
  #bytes: Uint8Array = new Uint8Array(0);
  #length: number = 0;

  /** `progress` is called whenever bytes arrive. */
  constructor(response: Response, progress: () => void) {
    this.#reader = response.body?.getReader();
    this.#progress = progress;
  }

  /** The first `most` bytes, or all if there are fewer. A later call may ask for more. */
  async upTo(most: number): Promise<Uint8Array> {
    this.#bytes = withRoom(this.#bytes, Math.min(most, FIRST_BUFFER_BYTES));
    try {
      while (this.#reader && this.#length < most) {
        const { done, value } = await this.#reader.read();
        if (done) break;
        this.#bytes = withRoom(this.#bytes, this.#length + value.length);
        this.#bytes.set(value, this.#length);
        this.#length += value.length;
        this.#progress();
      }
    } catch (error) {
      throw new Failure(
        `the response is short: it broke off after ${this.#length} bytes (${reasonOf(error)})`,
        { delay: 0 },
      );
    }
    return this.#bytes.subarray(0, Math.min(most, this.#length));
  }

  close(): void {
    this.#reader?.cancel().catch(() => {});
  }
}
