import { TriePackError } from "../../bitstream/error.ts";
import type { Task } from "../../core/internal.ts";
import { ReadBudget } from "../budget.ts";
import { BadRequest } from "./params.ts";

const BYTES_PER_STEP = 16;
/** With the default steps this allows 40 reads, within the 50 subrequests of a free Worker. */
const STEPS_PER_READ = 5000;
/** Enough for a lookup or a short list with nothing cached, however few steps are allowed. */
const LEAST_READS = 16;

/** What one request has used of its steps, reads and bytes of answer. */
export class Work {
  readonly maxBytes: number;
  readonly reads: ReadBudget;
  /** Whether the answer is only what had been found when a cap was reached. */
  hasStoppedEarly: boolean = false;
  readonly #maxSteps: number;
  #steps: number = 0;
  #bytes: number = 0;

  constructor(maxSteps: number) {
    this.#maxSteps = maxSteps;
    this.reads = new ReadBudget(Math.max(LEAST_READS, Math.floor(maxSteps / STEPS_PER_READ)));
    this.maxBytes = maxSteps * BYTES_PER_STEP;
  }

  /** Whether a list should end here, while there is enough left to see if another entry follows. */
  get isLow(): boolean {
    return this.#steps > this.#maxSteps / 2 || this.reads.used > this.reads.left || this.isFull;
  }

  get isFull(): boolean {
    return this.#bytes > this.maxBytes;
  }

  /** Whether this step is the last, or no more can be read. */
  get isSpent(): boolean {
    return this.#steps >= this.#maxSteps || this.reads.isSpent;
  }

  /** Counts a part of the answer, and gives it back. */
  add(json: string): string {
    this.#bytes += json.length;
    return json;
  }

  /** The same task, refused once it has used too much. */
  meter<T>(task: Task<T>): Task<T> {
    return () => {
      if (++this.#steps > this.#maxSteps) throw tooMuch(`${this.#maxSteps} steps`);
      try {
        return task();
      } catch (error) {
        throw isTooLarge(error) ? tooMuch(`${this.maxBytes} bytes`) : error;
      }
    };
  }

  /**
   * The same task, but one that ends with `partial()` where it would be refused. `partial` gives
   * `undefined` if nothing that was found can stand as an answer.
   */
  orPartial<T>(task: Task<T>, partial: () => T | undefined): Task<T> {
    const stop = (): T | undefined => {
      this.hasStoppedEarly = true;
      const answer = partial();
      this.hasStoppedEarly = answer !== undefined;
      return answer;
    };
    return () => {
      try {
        return (this.isSpent ? stop() : undefined) ?? task();
      } catch (error) {
        const answer = isTooLarge(error) ? stop() : undefined;
        if (answer === undefined) throw error;
        return answer;
      }
    };
  }
}

/** Whether one value was refused for being over `maxBytes`. */
function isTooLarge(error: unknown): boolean {
  return error instanceof TriePackError && error.code === "LIMIT";
}

export function tooMuch(limit: string): BadRequest {
  return new BadRequest(`Cannot answer: it takes more than ${limit}; ask for less`);
}
