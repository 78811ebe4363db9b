import type { Random } from "../../tests/support/random.ts";

/**
 * How far an input got: it was refused at the door, a fault was found further in, or it is sound.
 * A target that saw only refusals would have tested next to nothing.
 */
export type Verdict = "refused" | "damaged" | "sound";

/** A parser, and the way to try it. */
export interface Target<Input extends Uint8Array | string = Uint8Array | string> {
  /** Its part of a run, against the shares of the others. */
  readonly share: number;
  make(random: Random): Input;
  /** Throws if the parser breaks a promise. */
  check(input: Input, random: Random): Verdict | Promise<Verdict>;
}
