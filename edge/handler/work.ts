// Counts what one request uses: steps of its task, reads of a remote file, and bytes of answer. The
// same counts cut the task into slices. A clock alone could not: on Workers it stands still while
// code runs.

import { AdvisedError, TriePackError } from "../../bitstream/error.ts";
import { MORE, type Task } from "../../core/internal.ts";
import { ReadBudget } from "../budget.ts";
import { Answer } from "./answer.ts";
import { BadRequest, tooMuch } from "./refusals.ts";
import { PAUSED } from "./scheduler.ts";

const BYTES_PER_STEP = 16;
/** How many times the bytes of an answer a request may hold in order to sort, count or rank. */
const HELD_PER_BYTE = 5;
/** With the default steps this allows 40 reads, within the 50 subrequests of a free Worker. */
const STEPS_PER_READ = 5000;
/** Enough for a lookup or a short list with nothing cached, however few steps are allowed. */
const LEAST_READS = 16;

/** A slice is one of these, or parts of each that add up to one. It takes about a millisecond. */
const SLICE_STEPS = 512;
const SLICE_BYTES = 64 << 10;
const SLICE_READS = 8;
/**
 * Where the clock runs, it also ends a slice of slow steps. It never ends the first, so whether a
 * request is answered at once does not depend on how busy the machine is.
 */
const SLICE_MS = 2;
const STEPS_PER_CLOCK_READ = 16;

/** The reads that a request may make. If it starts over, it keeps the same budget. */
export function readBudgetFor(maxSteps: number): ReadBudget {
  return new ReadBudget(Math.max(LEAST_READS, Math.floor(maxSteps / STEPS_PER_READ)));
}

export class Work {
  readonly maxSteps: number;
  readonly maxBytes: number;
  readonly maxHeld: number;
  readonly answer: Answer;
  readonly #reads: ReadBudget;
  #steps: number = 0;
  /** How much had been used, in slices, when the current slice began. */
  #sliceStart: number;
  /** When the current slice is to end, or `undefined` between slices. */
  #deadline: number | undefined = Infinity;

  constructor(maxSteps: number, reads: ReadBudget) {
    this.maxSteps = maxSteps;
    this.maxBytes = maxSteps * BYTES_PER_STEP;
    this.maxHeld = this.maxBytes * HELD_PER_BYTE;
    this.answer = new Answer(this.maxBytes);
    this.#reads = reads;
    this.#sliceStart = this.#slicesUsed;
  }

  /** Whether a list should end here, while there is enough left to see if another entry follows. */
  get isLow(): boolean {
    const reads = this.#reads;
    return this.#steps > this.maxSteps / 2 || reads.used > reads.left || this.answer.isFull;
  }

  /** Whether this step is the last, or no more can be read. */
  get #isSpent(): boolean {
    return this.#steps >= this.maxSteps || this.#reads.isSpent;
  }

  get #slicesUsed(): number {
    return this.#steps / SLICE_STEPS + this.answer.bytes / SLICE_BYTES +
      this.#reads.used / SLICE_READS;
  }

  /** The same task, but one that pauses after each slice, and is refused once it has used too much. */
  meter<T>(task: Task<T>): Task<T | typeof PAUSED> {
    return () => {
      if (++this.#steps > this.maxSteps) throw tooMuch(`${this.maxSteps} steps`);
      this.#deadline ??= performance.now() + SLICE_MS;
      try {
        const result = task();
        return result === MORE && this.#endsSlice() ? PAUSED : result;
      } catch (error) {
        if (!isTooLarge(error)) throw error;
        // Advice to raise an option of the library is of no use to a client.
        const isForProgram = error instanceof AdvisedError;
        throw new BadRequest(isForProgram ? `${error.problem}; ask for less` : error.message);
      }
    };
  }

  /**
   * The same task, but one that ends with `partial()` where it would be refused. `partial` gives
   * `undefined` if nothing that was found can stand as an answer.
   */
  orPartial(
    task: Task<Answer | undefined>,
    partial: () => Answer | undefined,
  ): Task<Answer | undefined> {
    const stop = (): Answer | undefined => {
      const answer = partial();
      if (answer !== undefined) answer.hasStoppedEarly = true;
      return answer;
    };
    return () => {
      try {
        return (this.#isSpent ? stop() : undefined) ?? task();
      } catch (error) {
        const answer = isTooLarge(error) ? stop() : undefined;
        if (answer === undefined) throw error;
        return answer;
      }
    };
  }

  #endsSlice(): boolean {
    const used = this.#slicesUsed;
    const isLate = this.#steps % STEPS_PER_CLOCK_READ === 0 && performance.now() > this.#deadline!;
    if (used - this.#sliceStart < 1 && !isLate) return false;
    this.#sliceStart = used;
    this.#deadline = undefined;
    return true;
  }
}

/** Whether a reader refused to build something larger than the caps that it was given. */
function isTooLarge(error: unknown): error is TriePackError {
  return error instanceof TriePackError && error.code === "LIMIT";
}
