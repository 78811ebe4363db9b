import { corrupt } from "../faults.ts";
import { MAX_CODE_BITS } from "./code.ts";
import {
  CLEARANCE,
  END_OF_PARTS,
  ENTRIES,
  GROWTH,
  HORIZON,
  LEVEL_SHIFT,
  PARTS,
  type Phrases,
  SUMMARY_SHIFT,
  SYMBOL_MASK,
  TOKEN_SHIFT,
} from "./phrases.ts";
import { BUMP, MAX_TAIL, VALUE_BYTE } from "./tokens.ts";

/** As a position in the lists of parts: no phrase is open, and the next symbol is in the file. */
const IN_FILE = 0;
/** As the current item: none has been read yet. */
const NO_ITEM = -1;

// How a search ends.
/** On the first token after the key. */
export const FOUND = 0;
/** On a key byte, above the target's, at the place `matched`. */
export const ABOVE = 1;
/** On the end of an entry below the target. The entry after it is above the target. */
export const ENDS_BELOW = 2;
/** Every entry is below the target. */
export const EXHAUSTED = 3;

/** Reads coded tokens, of a bucket or a large value: one by one, or by searching for a key. */
export class BucketReader {
  /** How many entries have not ended, the current one included. */
  left: number = 0;
  /** After a search: how many bytes matched, and how many more the current key has. */
  matched: number = 0;
  beyond: number = 0;
  readonly #phrases: Phrases;
  #view!: DataView;
  #start: number = 0;
  #bit: number = 0;
  #lastBit: number = 0;
  #item: number = NO_ITEM;
  /** The next item of the innermost open phrase, and where to go on in those around it. */
  #part: number = IN_FILE;
  readonly #outer: number[] = [0, 0, 0, 0, 0, 0, 0, 0];
  #nesting: number = 0;

  constructor(phrases: Phrases) {
    this.#phrases = phrases;
  }

  /** Starts at byte `start`. No code may start after byte `limit`. */
  open(view: DataView, start: number, limit: number, count: number): void {
    this.#view = view;
    this.#start = start;
    this.#bit = 0;
    this.#lastBit = (limit - start) * 8;
    this.#item = NO_ITEM;
    this.#part = IN_FILE;
    this.#nesting = 0;
    this.left = count;
  }

  /** The token that the last read or search stopped on. */
  get token(): number {
    return (this.#item >> TOKEN_SHIFT) - 1;
  }

  /**
   * Reads on while tokens are from `lowest` up to `lowest + 255`, and puts their low bytes into a
   * buffer from `at` on. Returns where they end; `token` is then the first of another kind. If
   * the buffer fills, as far as `end`, it stops on the token that did not fit.
   */
  readRun(lowest: number, into: Uint8Array, at: number, end: number): number {
    const phrases = this.#phrases;
    const outer = this.#outer;
    let parts = phrases.parts;
    let part = this.#part;
    let item: number;
    for (;;) {
      item = part === IN_FILE ? this.#decode() : parts[part++];
      if (item <= SYMBOL_MASK) {
        if (item === END_OF_PARTS) {
          part = outer[--this.#nesting];
          continue;
        }
        const opened = phrases.open(item);
        parts = phrases.parts;
        if (opened > 0) {
          outer[this.#nesting++] = part;
          part = opened;
          continue;
        }
        item = ~opened;
      }
      const byte = (item >> TOKEN_SHIFT) - 1 - lowest;
      if (byte >>> 8 !== 0 || at === end) break;
      into[at++] = byte;
    }
    this.#item = item;
    this.#part = part;
    return at;
  }

  /**
   * Moves on to the first entry that is not below a target, of which `matched` bytes begin the
   * current key and `byte` comes next (-1 if it has no more). The current key has `beyond` more
   * bytes, the first of them `gap` below `byte`.
   *
   * Keys rise, so the target can only be reached by cutting back to the place where it differs and
   * putting its byte there. `slack` is how far the reader is from that. A phrase whose reach is
   * less is passed whole, however many entries it holds; only the others are opened.
   */
  search(
    key: Uint8Array,
    length: number,
    matched: number,
    byte: number,
    beyond: number,
    gap: number,
  ): number {
    const phrases = this.#phrases;
    const { summaries, decoder } = phrases;
    const outer = this.#outer;
    const view = this.#view;
    const start = this.#start;
    const lastBit = this.#lastBit;
    let parts = phrases.parts;
    let bit = this.#bit;
    let part = this.#part;
    let nesting = this.#nesting;
    let item = this.#item;
    let left = this.left | 0;
    let slack = (beyond << LEVEL_SHIFT) + byte + 1 | 0;
    let outcome = FOUND;

    for (let held = item !== NO_ITEM;;) {
      if (held) held = false;
      else {
        if (part === IN_FILE) {
          if (bit > lastBit) overrun();
          const window = view.getInt32(start + (bit >> 3)) << (bit & 7) >>> 32 - MAX_CODE_BITS;
          const bits = decoder.lengthOf(window);
          item = decoder.symbolOf(window, bits);
          bit = bit + bits | 0;
        } else if ((item = parts[part++]) === END_OF_PARTS) {
          part = outer[--nesting];
          continue;
        }
      }

      const at = (item & SYMBOL_MASK) << SUMMARY_SHIFT;
      const margin = slack + summaries[at | CLEARANCE] - HORIZON | 0;
      if (margin > 0) {
        // The least margin so far is how far the key's byte at `matched` is below the target's.
        gap = gap + (margin - gap & margin - gap >> 31) | 0;
        slack = slack + summaries[at | GROWTH] | 0;
        left = left - summaries[at | ENTRIES] | 0;
        if (left > 0) continue;
        return EXHAUSTED;
      }

      if (item <= SYMBOL_MASK) {
        const opened = summaries[at | PARTS];
        if (opened === 0) {
          phrases.open(item);
          parts = phrases.parts;
          held = true;
          continue;
        }
        if (opened > 0) {
          outer[nesting++] = part;
          part = opened;
          continue;
        }
        item = ~opened;
      }

      const token = (item >> TOKEN_SHIFT) - 1;
      if (token !== byte || token >= VALUE_BYTE) {
        if (byte < 0 || token < VALUE_BYTE) {
          outcome = token < VALUE_BYTE ? ABOVE : FOUND;
          break;
        }
        if (token < BUMP || (token & MAX_TAIL) + 1 !== slack >> LEVEL_SHIFT) {
          outcome = ENDS_BELOW;
          break;
        }
        if (--left === 0) return EXHAUSTED;
        slack = (1 << LEVEL_SHIFT) + byte + 1;
        if (--gap > 0) continue;
      }
      byte = ++matched < length ? key[matched] : -1;
      slack = byte + 1;
      gap = HORIZON;
    }

    this.#bit = bit;
    this.#part = part;
    this.#nesting = nesting;
    this.#item = item;
    this.left = left;
    this.matched = matched;
    this.beyond = slack >> LEVEL_SHIFT;
    return outcome;
  }

  #decode(): number {
    const bit = this.#bit;
    if (bit > this.#lastBit) overrun();
    const { decoder } = this.#phrases;
    const window = this.#view.getInt32(this.#start + (bit >>> 3)) << (bit & 7) >>>
      32 - MAX_CODE_BITS;
    const bits = decoder.lengthOf(window);
    this.#bit = bit + bits;
    return decoder.symbolOf(window, bits);
  }
}

function overrun(): never {
  corrupt("coded text runs past the end of its block");
}
