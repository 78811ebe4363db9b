import { MissingBytes } from "../../core/store.ts";
import type { Task } from "../../core/task.ts";
import { BadRequest } from "./params.ts";

const BYTES_PER_STEP = 16;
/** With the default steps this allows 40 reads, within the 50 subrequests of a free Worker. */
const STEPS_PER_READ = 5000;
/** Enough for a lookup or a short list with nothing cached, however few steps are allowed. */
const LEAST_READS = 16;

/** What one request has used of its steps, reads and bytes of answer. */
export class Work {
  readonly maxBytes: number;
  readonly #maxSteps: number;
  readonly #maxReads: number;
  #steps: number = 0;
  #reads: number = 0;
  #bytes: number = 0;

  constructor(maxSteps: number) {
    this.#maxSteps = maxSteps;
    this.#maxReads = Math.max(LEAST_READS, maxSteps / STEPS_PER_READ);
    this.maxBytes = maxSteps * BYTES_PER_STEP;
  }

  /** Whether a list should end here, while there is enough left to see if another entry follows. */
  get isLow(): boolean {
    return this.#steps > this.#maxSteps / 2 || this.#reads > this.#maxReads / 2 || this.isFull;
  }

  get isFull(): boolean {
    return this.#bytes > this.maxBytes;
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
        if (!(error instanceof MissingBytes) || ++this.#reads <= this.#maxReads) throw error;
        throw tooMuch(`${this.#reads - 1} reads of the file`);
      }
    };
  }
}

export function tooMuch(limit: string): BadRequest {
  return new BadRequest(`Cannot answer: it takes more than ${limit}; ask for less`);
}
