import { withRoom } from "../bytes.ts";
import { malformed } from "../faults.ts";
import { symbolOf, UNKNOWN_CODE } from "./code.ts";
import { PADDING_BYTES } from "./fields.ts";
import * as file from "./layout.ts";
import type { Phrases } from "./phrases.ts";
import * as row from "./steps.ts";
import { MAX_BUCKET_TOKENS, MAX_TAIL } from "./tokens.ts";
import type { Window } from "./window.ts";

// V8 loads an imported constant at every use, but folds a module's own into the code.
const MAX_CODE_BITS = file.MAX_CODE_BITS;
const TABLE_BITS = file.TABLE_BITS;
const LENGTH_BITS = file.LENGTH_BITS;
const LENGTH_MASK = file.LENGTH_MASK;
const JUMP_BITS = row.JUMP_BITS;
const JUMP_MASK = row.JUMP_MASK;
const ACTION_BITS = row.ACTION_BITS;
const ACTION_MASK = row.ACTION_MASK;
const DROP = row.DROP;
const KEY_BYTE = row.KEY_BYTE;
const BUMP = row.BUMP;
const END_OF_PHRASE = row.END_OF_PHRASE;
const SUMMARY_SHIFT = row.SUMMARY_SHIFT;
const CLEARANCE = row.CLEARANCE;
const HORIZON = row.HORIZON;
const GROWTH = row.GROWTH;
const ENTRIES = row.ENTRIES;
const START = row.START;
const MAX_RANK = row.MAX_CUT << ACTION_BITS;

export const KEY_LENGTH = "has a key that is too long, or that cuts into its parent's";
export const OVERRUN = "runs past the end of its space";
export const KEY_ORDER = "has keys out of order";

/** Reads coded text, of a bucket or a large value: a step at a time, or by whole phrases. */
export class BucketReader {
  /** After a lookup, how many bytes of its target begin the key that it stopped in. */
  matched: number = 0;
  readonly phrases: Phrases;
  /** The current symbol's next step, and the length of the key when that symbol began. */
  at: number = 0;
  origin: number = 0;
  /** The text starts at `start` in the window. Its next code is at `bit`, and none is past `lastBit`. */
  window!: Window;
  start: number = 0;
  bit: number = 0;
  lastBit: number = 0;
  /** The current symbol's summary, and how many entries had not ended when it began. */
  summary: number = 0;
  left: number = 0;
  /** What errors call the text. */
  readonly #part: string;
  /** How many tokens a text may have, and how many more the current one may. */
  readonly #mostTokens: number;
  #room: number = 0;
  /** For `passEntries`: the summaries of the phrases that it has passed. */
  readonly #passed: number[] = [];

  constructor(phrases: Phrases, part: string = "bucket", mostTokens: number = MAX_BUCKET_TOKENS) {
    this.#part = part;
    this.#mostTokens = mostTokens;
    this.phrases = phrases;
  }

  /** Starts on text that lies, padding included, from `start` up to `end` in the file. */
  open(window: Window, start: number, end: number, keyLength: number, count: number): void {
    this.window = window;
    this.start = start - window.offset;
    this.bit = 0;
    this.lastBit = (end - start - PADDING_BYTES) * 8;
    this.summary = this.phrases.decoder.symbolCount << SUMMARY_SHIFT;
    this.at = 0;
    this.origin = keyLength;
    this.left = count;
    this.#room = this.#mostTokens;
  }

  /** What the step does that the last read or search stopped on. */
  get action(): number {
    return this.phrases.steps[this.at] >> JUMP_BITS & ACTION_MASK;
  }

  get isOnLastStep(): boolean {
    return this.phrases.steps[this.at + 1] === END_OF_PHRASE;
  }

  /** Where in the key that step acts. */
  get place(): number {
    return this.origin - (this.phrases.steps[this.at] >> JUMP_BITS + ACTION_BITS);
  }

  /** Moves past that step. Only a read may follow. */
  pass(): void {
    this.at++;
  }

  /**
   * Reads steps while their action is `base` plus a byte, into a buffer from `length` on, and
   * returns the new length. It also stops when that reaches `most`.
   */
  read(base: number, into: Uint8Array, length: number, most: number): number {
    const { phrases } = this;
    for (;;) {
      const { steps } = phrases;
      let at = this.at;
      for (;; at++) {
        const byte = (steps[at] >> JUMP_BITS & ACTION_MASK) - base;
        if (byte >>> 8 !== 0 || length === most) break;
        into[length++] = byte;
      }
      this.at = at;
      if (steps[at] !== END_OF_PHRASE) return length;

      this.#nextSymbol();
    }
  }

  /** Just after `open`: goes to a step of the symbol whose code ends at this bit. */
  resume(bit: number, summary: number, at: number, matched: number): void {
    this.bit = bit;
    this.summary = summary;
    this.at = at;
    this.matched = matched;
  }

  /** Whether the current step ends the bucket's last entry, and so is not to be applied. */
  get isOnLastEnd(): boolean {
    return this.isOnLastStep && this.left <= this.phrases.summaries[this.summary + ENTRIES];
  }

  /** How many entries have not ended before the current step. */
  countLeft(): number {
    const { steps, summaries } = this.phrases;
    let left = this.left;
    for (let at = summaries[this.summary + START]; at < this.at; at++) {
      const action = steps[at] >> JUMP_BITS & ACTION_MASK;
      if (action === DROP || action === BUMP) left--;
    }
    return left;
  }

  /** After a search that has stopped: how many entries are at or above its target. */
  countAbove(targetLength: number): number {
    return this.countLeft() - (this.matched < targetLength && row.endsEntry(this.action) ? 1 : 0);
  }

  /**
   * From the start of a bucket, moves to the `count`th end of an entry. It writes what that step
   * keeps of the key from `base` on, and returns the buffer that has it.
   *
   * It goes forward by whole phrases, and then back through them. The last step to write at a place
   * has the key's byte there, so only a few phrases have to be opened.
   */
  passEntries(count: number, key: Uint8Array, base: number): Uint8Array {
    const { summaries } = this.phrases;
    const passed = this.#passed;
    let phrase = 0;
    for (this.#nextSymbol(); count > summaries[this.summary + ENTRIES]; this.#nextSymbol()) {
      count -= summaries[this.summary + ENTRIES];
      passed[phrase++] = this.summary;
      this.#room--;
    }
    const { steps } = this.phrases;
    let { at, origin } = this;
    for (;; at++) {
      const action = steps[at] >> JUMP_BITS & ACTION_MASK;
      if ((action === DROP || action === BUMP) && --count === 0) break;
    }
    this.at = at;
    let place = this.action === BUMP ? this.place : this.place - 1;
    if (place >= base + MAX_TAIL) this.fault(KEY_LENGTH);
    key = withRoom(key, place + 1);

    for (let bumps = 0; place >= base;) {
      // Each row of steps follows the end of another.
      const step = steps[--at];
      if (step !== END_OF_PHRASE) {
        const action = (step >> JUMP_BITS) - (origin - place << ACTION_BITS);
        if (action === BUMP) bumps++;
        if (action >> 8 !== KEY_BYTE >> 8) continue;
        key[place--] = action + bumps;
        bumps = 0;
        continue;
      }
      let summary: number;
      do {
        if (phrase === 0) {
          // All that is left is the bucket's prefix, whose separator may have been bumped.
          key[place] += bumps;
          return key;
        }
        summary = passed[--phrase];
        origin -= summaries[summary + GROWTH] >> ACTION_BITS;
      } while (
        HORIZON - summaries[summary + CLEARANCE] < (origin - place << ACTION_BITS | KEY_BYTE)
      );
      at = summaries[summary + START];
      while (steps[at] !== END_OF_PHRASE) at += steps[at] & JUMP_MASK;
    }
    return key;
  }

  /**
   * Moves on to the first step that leaves the key with at least this byte at a place, or that cuts
   * it shorter; `false` if there is none. The key's own byte there is `gap` less, if it has one.
   */
  skipTo(place: number, byte: number, gap: number = HORIZON): boolean {
    for (;;) {
      const { steps } = this.phrases;
      const wanted = this.origin - place << ACTION_BITS | KEY_BYTE + byte;
      let at = this.at | 0;
      for (let step = steps[at]; step !== END_OF_PHRASE; step = steps[at]) {
        const margin = wanted - (step >> JUMP_BITS) | 0;
        if (margin > 0) {
          gap = gap + (margin - gap & margin - gap >> 31) | 0;
          at = at + (step & JUMP_MASK) | 0;
        } else if (step >> JUMP_BITS === (wanted | BUMP) && --gap > 0) at++;
        else {
          this.at = at;
          return true;
        }
      }
      if ((gap = this.passPhrases(wanted, gap)) < 0) return false;
    }
  }

  /**
   * The loop over phrases in finder.ts, for callers that follow steps themselves. From the end of a phrase,
   * it moves to the start of the next one that has a step of the wanted rank or above. Returns the
   * new gap, or -1 if the bucket ends first.
   */
  passPhrases(wanted: number, gap: number): number {
    const { phrases } = this;
    const { summaries, decoder } = phrases;
    const { table } = decoder;
    const { view } = this.window;
    const start = this.start | 0;
    const lastBit = this.lastBit | 0;
    const before = wanted |= 0;
    let bit = this.bit | 0;
    let summary = this.summary | 0;
    let left = this.left | 0;
    let window: number;
    let rule: number;
    for (;;) {
      wanted = wanted + summaries[summary | GROWTH] | 0;
      left = left - summaries[summary | ENTRIES] | 0;
      if (left <= 0) return -1;
      if (bit > lastBit) this.fault(OVERRUN);
      window = view.getInt32(start + (bit >> 3)) << (bit & 7) >>> 32 - MAX_CODE_BITS;
      rule = table[window >> MAX_CODE_BITS - TABLE_BITS];
      if (rule === 0) break;
      summary = (window >> MAX_CODE_BITS - (rule & LENGTH_MASK)) + (rule >> LENGTH_BITS) <<
        SUMMARY_SHIFT;
      const margin = wanted + summaries[summary | CLEARANCE] - HORIZON | 0;
      if (margin <= 0) break;
      gap = gap + (margin - gap & margin - gap >> 31) | 0;
      bit = bit + (rule & LENGTH_MASK) | 0;
    }
    if (rule === 0) summary = symbolOf(window, rule = this.#ruleFor(window)) << SUMMARY_SHIFT;
    if (wanted + MAX_RANK >>> 0 >= 2 * MAX_RANK) this.fault(KEY_LENGTH);
    this.bit = bit + (rule & LENGTH_MASK);
    this.summary = summary;
    this.left = left;
    this.origin += wanted - before >> ACTION_BITS;
    this.at = summaries[summary | START] || phrases.load(summary >> SUMMARY_SHIFT);
    return gap;
  }

  /** Reports a fault in the text that is being read. */
  fault(problem: string): never {
    malformed(this.#part, this.window.offset + this.start, problem);
  }

  #ruleFor(window: number): number {
    return this.phrases.decoder.ruleFor(window) || this.fault(UNKNOWN_CODE);
  }

  /** From the end of one symbol, moves to the first step of the next. */
  #nextSymbol(): void {
    const { phrases } = this;
    const { summaries } = phrases;
    this.#room -= this.at - summaries[this.summary + START];
    if (this.#room <= 0) this.fault(`has more than ${this.#mostTokens} tokens`);
    this.origin += summaries[this.summary + GROWTH] >> ACTION_BITS;
    this.left -= summaries[this.summary + ENTRIES];
    const bit = this.bit;
    if (bit > this.lastBit) this.fault(OVERRUN);
    const word = this.window.view.getInt32(this.start + (bit >>> 3));
    const window = word << (bit & 7) >>> 32 - MAX_CODE_BITS;
    const rule = this.#ruleFor(window);
    const symbol = symbolOf(window, rule);
    this.bit = bit + (rule & LENGTH_MASK);
    this.summary = symbol << SUMMARY_SHIFT;
    this.at = summaries[this.summary + START] || phrases.load(symbol);
  }
}
