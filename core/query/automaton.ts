/** Tests keys a code point at a time. State `n` is the one after `n` points; all are kept. */
export interface Automaton {
  /** Returns whether any key that starts so could still be accepted, and if so sets state `n + 1`. */
  step(n: number, point: number): boolean;
  /** A point above this one, which may be -1, with none between that state `n` would take. */
  above(n: number, point: number): number;
  accepts(n: number): boolean;
  /** Another that accepts the same keys, with states of its own. */
  copy(): Automaton;
}

/** For `above`: no higher point would be taken. It is one above the last code point. */
export const NO_POINT = 0x110000;
