import { malformed } from "../faults.ts";
import { symbolOf } from "./code.ts";
import * as fields from "./fields.ts";
import * as file from "./layout.ts";
import type { Phrases } from "./phrases.ts";
import * as row from "./steps.ts";
import { MAX_BUCKET_TOKENS } from "./tokens.ts";
import type { Window } from "./window.ts";

// V8 loads an imported constant at every use, but folds a module's own into the code.
const PADDING_BYTES = fields.PADDING_BYTES;
const MAX_CODE_BITS = file.MAX_CODE_BITS;
const LENGTH_MASK = file.LENGTH_MASK;
const JUMP_BITS = row.JUMP_BITS;
const ACTION_BITS = row.ACTION_BITS;
const ACTION_MASK = row.ACTION_MASK;
const END_OF_PHRASE = row.END_OF_PHRASE;
const SUMMARY_SHIFT = row.SUMMARY_SHIFT;
const GROWTH = row.GROWTH;
const ENTRIES = row.ENTRIES;
const START = row.START;

export const OVERRUN = "runs past the end of its space";

/** Reads coded text, of a bucket or a large value, a step at a time. */
export class StepReader {
  readonly phrases: Phrases;
  /** The current symbol's next step, and the length of the key when that symbol began. */
  at: number = 0;
  origin: number = 0;
  /** What errors call the text. */
  readonly #part: string;
  protected window!: Window;
  protected start: number = 0;
  protected bit: number = 0;
  protected lastBit: number = 0;
  /** The current symbol's summary, and how many entries had not ended when it began. */
  protected summary: number = 0;
  protected left: number = 0;
  /** How many tokens a text may have, and how many more the current one may. */
  protected readonly mostTokens: number;
  protected room: number = 0;

  constructor(phrases: Phrases, part: string = "bucket", mostTokens: number = MAX_BUCKET_TOKENS) {
    this.#part = part;
    this.mostTokens = mostTokens;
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
    this.room = this.mostTokens;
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
    const phrases = this.phrases;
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

      this.nextSymbol();
    }
  }

  /** Reports a fault in the text that is being read. */
  fault(problem: string): never {
    malformed(this.#part, this.window.offset + this.start, problem);
  }

  protected ruleFor(window: number): number {
    return this.phrases.decoder.ruleFor(window) || this.fault("has a code that no symbol has");
  }

  /** From the end of one symbol, moves to the first step of the next. */
  nextSymbol(): void {
    const phrases = this.phrases;
    const { summaries } = phrases;
    this.room -= this.at - summaries[this.summary + START];
    if (this.room <= 0) this.fault(`has more than ${this.mostTokens} tokens`);
    this.origin += summaries[this.summary + GROWTH] >> ACTION_BITS;
    this.left -= summaries[this.summary + ENTRIES];
    const bit = this.bit;
    if (bit > this.lastBit) this.fault(OVERRUN);
    const word = this.window.view.getInt32(this.start + (bit >>> 3));
    const window = word << (bit & 7) >>> 32 - MAX_CODE_BITS;
    const rule = this.ruleFor(window);
    const symbol = symbolOf(window, rule);
    this.bit = bit + (rule & LENGTH_MASK);
    this.summary = symbol << SUMMARY_SHIFT;
    this.at = summaries[this.summary + START] || phrases.load(symbol);
  }
}
