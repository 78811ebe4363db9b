// The key that a lookup seeks, which it matches a byte at a time. A string is not copied: each UTF-16
// unit becomes its one to three bytes of UTF-8 only when the lookup gets there, and that work
// overlaps with the wait for memory.

import type { Key } from "../types.ts";
import { continuation, pointOfText } from "../utf8.ts";
import * as rows from "./steps.ts";

// These are bound here for speed: see "Hot loops" in docs/architecture.md.
const { actionIn, cutIn, KEY_ACTION, makeRank, NO_ACTION } = rows;

/** What a lone surrogate is taken for. It is above every byte, so no key has it. */
const UNMATCHABLE = 0x100;

export class Target {
  /** How many of its bytes have been matched. */
  matched: number = 0;
  #key: Key = "";
  /** How many units or bytes the key has, and which is to be read next. */
  #length: number = 0;
  #next: number = 0;
  /** The actions that add the unmatched bytes of the last unit read, the first in the lowest bits. */
  #pending: number = NO_ACTION;

  /** Starts on the first `length` units of a string, or bytes of a buffer. */
  start(key: Key, length: number): this {
    this.#key = key;
    this.#length = length;
    this.#next = this.matched = 0;
    this.#pending = this.#read();
    return this;
  }

  /** The action (see steps.ts) that would add its next byte, or `NO_ACTION` if all are matched. */
  get action(): number {
    return actionIn(this.#pending);
  }

  /** Its next byte, or a negative number if all are matched. */
  get byte(): number {
    return actionIn(this.#pending) - KEY_ACTION;
  }

  get isMatched(): boolean {
    return this.#pending === NO_ACTION;
  }

  /** Takes the next byte as matched. */
  advance(): void {
    this.matched = (this.matched + 1) | 0;
    this.#pending = cutIn(this.#pending) || this.#read();
  }

  #read(): number {
    const key = this.#key;
    const at = this.#next;
    if (at >= this.#length) return NO_ACTION;
    this.#next = (at + 1) | 0;
    if (typeof key !== "string") return KEY_ACTION | key[at];
    const unit = key.charCodeAt(at);
    return unit < 0x80 ? KEY_ACTION | unit : wideActions(key, at, unit);
  }
}

/** The actions for a unit beyond ASCII. Of the four bytes of a pair of surrogates, each has two. */
function wideActions(text: string, at: number, unit: number): number {
  if (unit < 0x800) return queue(0xc0 | (unit >> 6), queue(continuation(unit)));
  return widerActions(text, at, unit);
}

function widerActions(text: string, at: number, unit: number): number {
  if (unit < 0xd800 || unit > 0xdfff) {
    return queue(0xe0 | (unit >> 12), queue(continuation(unit >> 6), queue(continuation(unit))));
  }
  const isHigh = unit < 0xdc00;
  const point = pointOfText(text, isHigh ? at : Math.max(0, at - 1));
  if (point <= 0xffff) return queue(UNMATCHABLE);
  return isHigh
    ? queue(0xf0 | (point >> 18), queue(continuation(point >> 12)))
    : queue(continuation(point >> 6), queue(continuation(point)));
}

/** The action that adds a byte, in front of some others. */
function queue(byte: number, later: number = NO_ACTION): number {
  return makeRank(later, KEY_ACTION | byte);
}
