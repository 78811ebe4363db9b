import { type KeySieve, PAST_EVERY_BYTE } from "../store.ts";
import { pointAt, pointLength } from "../utf8.ts";
import { type Automaton, NO_POINT } from "./automaton.ts";

const FIRST_TRAIL = 0x80;

/**
 * Runs an automaton over keys a byte at a time, and says how far to skip when it refuses one. Keys
 * that are not UTF-8 have no code points, and are refused.
 */
export class Sieve implements KeySieve {
  depth: number = 0;
  byte: number = 0;
  readonly automaton: Automaton;
  /**
   * For each place in the key, the number of points before it. Within a point it is negative: less
   * the number of that point's bytes that lie before the place.
   */
  readonly #states: number[] = [0];

  constructor(automaton: Automaton) {
    this.automaton = automaton;
  }

  take(key: Uint8Array, at: number): boolean {
    const n = this.#states[at];
    const byte = key[at];
    if (n < 0 || byte >= FIRST_TRAIL) return this.#takePart(key, at);
    if (!this.automaton.step(n, byte)) return this.#refuse(key, at, n, byte);
    this.#states[at + 1] = n + 1;
    return true;
  }

  leastAfter(length: number): number {
    const n = this.#states[length];
    if (n < 0) return FIRST_TRAIL;
    const point = this.automaton.accepts(n) ? 0 : this.automaton.above(n, -1);
    return point < FIRST_TRAIL ? point : point < NO_POINT ? leadOf(point) : PAST_EVERY_BYTE;
  }

  accepts(length: number): boolean {
    const n = this.#states[length];
    return n >= 0 && this.automaton.accepts(n);
  }

  skipTo(depth: number, byte: number): false {
    this.depth = depth;
    this.byte = byte;
    return false;
  }

  /** Takes a byte of a point that has several. */
  #takePart(key: Uint8Array, at: number): boolean {
    const states = this.#states;
    const start = at + Math.min(states[at], 0);
    if (at + 1 - start < Math.clz32(~key[start] << 24)) {
      states[at + 1] = start - at - 1;
      return true;
    }
    const n = states[start];
    const point = pointAt(key, start, at + 1);
    if (point < 0) return this.skipTo(at, key[at] + 1);
    if (!this.automaton.step(n, point)) return this.#refuse(key, start, n, point);
    states[at + 1] = n + 1;
    return true;
  }

  /**
   * Skips to the next point that state `n` may take in place of this one, which starts at `at`. If
   * there is none, it tries the point before, and so on back.
   */
  #refuse(key: Uint8Array, at: number, n: number, point: number): false {
    let next = this.automaton.above(n, point);
    while (next >= NO_POINT) {
      if (n === 0) return this.skipTo(0, PAST_EVERY_BYTE);
      point = key[--at];
      if (point >= FIRST_TRAIL) point = pointAt(key, at += this.#states[at], key.length);
      next = this.automaton.above(--n, point);
    }
    if (next < FIRST_TRAIL) return this.skipTo(at, next);
    // The skip is to the first byte in which the two points differ.
    let shift = 6 * (pointLength(next) - 1);
    let byte = leadOf(next);
    for (; byte === key[at]; at++) byte = FIRST_TRAIL | ((next >> (shift -= 6)) & 0x3f);
    return this.skipTo(at, byte);
  }
}

/** The first byte of a point that has several. */
function leadOf(point: number): number {
  const length = pointLength(point);
  return ((0xff00 >> length) & 0xff) | (point >> (6 * (length - 1)));
}
