import { withRoom } from "../bytes.ts";
import { malformed } from "../faults.ts";
import * as masks from "../masks.ts";
import * as code from "./code.ts";
import { PADDING_BYTES } from "./fields.ts";
import type { Phrases } from "./phrases.ts";
import * as rows from "./steps.ts";
import { MAX_BUCKET_TOKENS, MAX_TAIL } from "./tokens.ts";
import type { Window } from "./window.ts";

// These are bound here for speed: see "Hot loops" in docs/architecture.md.
const { isWithin, lesser } = masks;
const { codeLength, NO_RULE, peek, quickRule, symbolOf, UNKNOWN_CODE } = code;
const { actionOf, addsToKey, BUMP_ACTION, bumpAt, byteOf, cutIn, cutOf, END_OF_PHRASE } = rows;
const { endsEntry, entriesOf, firstStepOf, growthOf, highestOf, isSoundRank, jumpOf } = rows;
const { KEY_ACTION, makeRank, NO_GAP, rankOf, summaryOf, symbolIn } = rows;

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
  /**
   * The text starts at `start` in the window. Its next code is at `bit`, and none is past
   * `lastBit`.
   */
  window!: Window;
  start: number = 0;
  bit: number = 0;
  lastBit: number = 0;
  /** The current symbol's summary, and how many entries had not ended when it began. */
  summary: number = 0;
  left: number = 0;
  /**
   * For a search that skips: how far the key's byte at the wanted place is below the wanted one.
   */
  gap: number = 0;
  /** What errors call the text. */
  readonly #part: string;
  /** How many tokens a text may have, and how many more the current one may. */
  readonly #mostTokens: number;
  #tokensLeft: number = 0;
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
    this.summary = summaryOf(this.phrases.decoder.symbolCount);
    this.at = 0;
    this.origin = keyLength;
    this.left = count;
    this.#tokensLeft = this.#mostTokens;
  }

  /** The step that the last read or search stopped on. */
  get step(): number {
    return this.phrases.steps[this.at];
  }

  get action(): number {
    return actionOf(this.step);
  }

  get isOnLastStep(): boolean {
    return this.phrases.steps[this.at + 1] === END_OF_PHRASE;
  }

  /** Where in the key that step acts. */
  get place(): number {
    return this.origin - cutOf(this.step);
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
        const byte = actionOf(steps[at]) - base;
        if (!isWithin(byte, 0x100) || length === most) break;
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
    return this.isOnLastStep && this.left <= entriesOf(this.phrases.summaries, this.summary);
  }

  /** How many entries have not ended before the current step. */
  countLeft(): number {
    const { steps, summaries } = this.phrases;
    let left = this.left;
    for (let at = firstStepOf(summaries, this.summary); at < this.at; at++) {
      if (endsEntry(actionOf(steps[at]))) left--;
    }
    return left;
  }

  /** After a search that has stopped: how many entries are at or above its target. */
  countAbove(targetLength: number): number {
    return this.countLeft() - (this.matched < targetLength && endsEntry(this.action) ? 1 : 0);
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
    for (this.#nextSymbol(); count > entriesOf(summaries, this.summary); this.#nextSymbol()) {
      count -= entriesOf(summaries, this.summary);
      passed[phrase++] = this.summary;
      this.#tokensLeft--;
    }
    const { steps } = this.phrases;
    let { at, origin } = this;
    for (;; at++) {
      if (endsEntry(actionOf(steps[at])) && --count === 0) break;
    }
    this.at = at;
    let place = this.action === BUMP_ACTION ? this.place : this.place - 1;
    if (place >= base + MAX_TAIL) this.fault(KEY_LENGTH);
    key = withRoom(key, place + 1);

    for (let bumps = 0; place >= base;) {
      // Each row of steps follows the end of another.
      const step = steps[--at];
      if (step !== END_OF_PHRASE) {
        if (cutOf(step) !== origin - place) continue;
        if (actionOf(step) === BUMP_ACTION) bumps++;
        if (!addsToKey(step)) continue;
        key[place--] = byteOf(step) + bumps;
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
        origin -= cutIn(growthOf(summaries, summary));
      } while (
        highestOf(summaries, summary) < makeRank(origin - place, KEY_ACTION)
      );
      at = firstStepOf(summaries, summary);
      while (steps[at] !== END_OF_PHRASE) at += jumpOf(steps[at]);
    }
    return key;
  }

  /**
   * Moves on to the first step that leaves the key with at least this byte at a place, or that cuts
   * it shorter; `false` if there is none. The key's own byte there is `gap` less, if it has one.
   */
  skipTo(place: number, byte: number, gap: number = NO_GAP): boolean {
    for (;; gap = this.gap) {
      const { steps } = this.phrases;
      const wanted = makeRank(this.origin - place, KEY_ACTION + byte);
      let at = this.at | 0;
      for (let step = steps[at]; step !== END_OF_PHRASE; step = steps[at]) {
        if (rankOf(step) < wanted) {
          gap = lesser(gap, (wanted - rankOf(step)) | 0);
          at = (at + jumpOf(step)) | 0;
        } else if (rankOf(step) === bumpAt(wanted) && --gap > 0) at++;
        else {
          this.at = at;
          return true;
        }
      }
      if (!this.passPhrases(wanted, gap)) return false;
    }
  }

  /**
   * From the end of a phrase, moves to the start of the next one that has a step of the wanted rank
   * or above, and sets `gap`. Returns `false` if the bucket ends first. finder.ts has this loop
   * too, on local variables: going through a reader's fields makes a lookup slower.
   */
  passPhrases(wanted: number, gap: number): boolean {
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
      wanted = (wanted + growthOf(summaries, summary)) | 0;
      left = (left - entriesOf(summaries, summary)) | 0;
      if (left <= 0) return false;
      if (bit > lastBit) return this.fault(OVERRUN);
      window = peek(view, start, bit);
      rule = quickRule(table, window);
      if (rule === NO_RULE) break;
      summary = summaryOf(symbolOf(window, rule));
      const margin = (wanted - highestOf(summaries, summary)) | 0;
      if (margin <= 0) break;
      gap = lesser(gap, margin);
      bit = (bit + codeLength(rule)) | 0;
    }
    if (rule === NO_RULE) summary = summaryOf(symbolOf(window, rule = this.#ruleFor(window)));
    if (!isSoundRank(wanted)) this.fault(KEY_LENGTH);
    this.bit = bit + codeLength(rule);
    this.summary = summary;
    this.left = left;
    this.gap = gap;
    this.origin += cutIn(wanted - before);
    this.at = firstStepOf(summaries, summary) || phrases.load(symbolIn(summary));
    return true;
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
    this.#tokensLeft -= this.at - firstStepOf(summaries, this.summary);
    if (this.#tokensLeft <= 0) this.fault(`has more than ${this.#mostTokens} tokens`);
    this.origin += cutIn(growthOf(summaries, this.summary));
    this.left -= entriesOf(summaries, this.summary);
    const bit = this.bit;
    if (bit > this.lastBit) this.fault(OVERRUN);
    const window = peek(this.window.view, this.start, bit);
    const rule = this.#ruleFor(window);
    const symbol = symbolOf(window, rule);
    this.bit = bit + codeLength(rule);
    this.summary = summaryOf(symbol);
    this.at = firstStepOf(summaries, this.summary) || phrases.load(symbol);
  }
}
