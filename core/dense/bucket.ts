import { withRoom } from "../bytes.ts";
import { symbolOf } from "./code.ts";
import * as fields from "./fields.ts";
import * as file from "./layout.ts";
import type { NodeRef } from "./node_ref.ts";
import { OVERRUN, StepReader } from "./step_reader.ts";
import * as row from "./steps.ts";
import { MAX_BUCKET_TOKENS, MAX_TAIL } from "./tokens.ts";

// V8 loads an imported constant at every use, but folds a module's own into the code.
const PADDING_BYTES = fields.PADDING_BYTES;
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
/** Far more entries than a bucket has. A false count is held to it, to stay in 31 bits. */
const MAX_COUNT = 1 << 30;
const MAX_RANK = row.MAX_CUT << ACTION_BITS;

export const KEY_LENGTH = "has a key that is too long, or that cuts into its parent's";
export const KEY_ORDER = "has keys out of order";

/** For `passEntries`: the summaries of the phrases that it has passed. */
let trail: Int32Array | undefined;

/** Moves through a bucket by whole phrases, to a key or to an entry by its number. */
export class BucketReader extends StepReader {
  /** After a search, how many bytes of its target begin the key that it stopped in. */
  matched: number = 0;
  /** After a search that has stopped, whether that key is the target. */
  isOnTarget: boolean = false;

  /** Just after `open`: goes to a step of the symbol whose code ends at this bit, to read a value. */
  resume(bit: number, summary: number, at: number): void {
    this.bit = bit;
    this.summary = summary;
    this.at = at;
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
    const passed = trail ??= new Int32Array(MAX_BUCKET_TOKENS);
    let phrase = 0;
    for (this.nextSymbol(); count > summaries[this.summary + ENTRIES]; this.nextSymbol()) {
      count -= summaries[this.summary + ENTRIES];
      passed[phrase++] = this.summary;
      this.room--;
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
   * Opens the bucket that a target has been routed to, and passes the entries below the target.
   * Returns `false` if the bucket ends first. Else it stops on the step after the target's last
   * byte, on a byte that takes the key above the target, or on an end that cuts into the match.
   *
   * It never builds a key. It keeps `wanted`, the rank (see steps.ts) of the step that would add the
   * target's next byte. A lower step acts after the place where the key has left the target, or puts
   * a lower byte there, and so cannot matter. An equal one is a match, and a higher one is the end.
   *
   * Here is the search for "caker" in "bake baker bakes cake caker cakes". A rank is written as cut
   * and action, and P is the phrase (0 a) (-1 k) (-2 e) (-3 drop) (-3 r) (-3 drop) (-3 s) (1 drop).
   *
   * | Symbol | `wanted` | Highest step | So                                                       |
   * | ------ | -------- | ------------ | -------------------------------------------------------- |
   * | b      | (0 c)    | (0 b)        | Pass it. The key grows by 1, and so does the wanted cut  |
   * | P      | (1 c)    | (1 drop)     | Pass its three entries. The key shrinks by 1             |
   * | c      | (0 c)    | (0 c)        | Enter it, and match. (-1 a) is wanted; the key grows by 1 |
   * | P      | (0 a)    | (1 drop)     | Enter it, and match a, k and e                           |
   * |        | (-3 r)   |              | (-3 drop) is lower. Its jump leads to (-3 r), a match    |
   * |        | (-4 any) |              | (-3 drop) is higher. It adds no byte, so the key is there |
   *
   * A bump does not say what byte it leaves. So `gap` keeps how far the key's byte at the wanted
   * place is below the target's: the least margin by which a step has fallen short since the last
   * match, which was 1 after "b" above. A bump there takes 1 off it, and is a match at 0.
   *
   * text_finder.ts has a copy of this loop, to be kept in step with it.
   */
  search(ref: NodeRef, key: Uint8Array, length: number): boolean {
    const { phrases } = this;
    const { summaries, decoder } = phrases;
    const { table } = decoder;
    const { view, offset } = this.window = ref.window();
    const start = this.start = ref.start - offset | 0;
    const lastBit = this.lastBit = ref.end - ref.start - PADDING_BYTES << 3;
    let left = Math.min(ref.count, MAX_COUNT) | 0;
    let matched = ref.matched | 0;
    let gap = ref.gap | 0;
    let bit = 0;
    length |= 0;
    // The prefix ends with a separator below the target's byte if there is a gap.
    let wanted = -gap >>> 31 << ACTION_BITS | (matched < length ? KEY_BYTE + key[matched] : 0);
    gap |= gap - 1 >> 31 & HORIZON;

    for (;;) {
      // Whole phrases go by here, however many entries they hold, until one has a step to stop on.
      let window: number;
      let rule: number;
      let summary = 0;
      for (;;) {
        if (bit > lastBit) this.fault(OVERRUN);
        window = view.getInt32(start + (bit >> 3) | 0) << (bit & 7) >>> 32 - MAX_CODE_BITS;
        rule = table[window >> MAX_CODE_BITS - TABLE_BITS];
        // V8 lifts its checks out of a loop only if that has no loop or call inside.
        if (rule === 0) break;
        summary = (window >> MAX_CODE_BITS - (rule & LENGTH_MASK)) + (rule >> LENGTH_BITS) <<
          SUMMARY_SHIFT;
        const margin = wanted + summaries[summary | CLEARANCE] - HORIZON | 0;
        if (margin <= 0) break;
        gap = gap + (margin - gap & margin - gap >> 31) | 0;
        bit = bit + (rule & LENGTH_MASK) | 0;
        wanted = wanted + summaries[summary | GROWTH] | 0;
        left = left - summaries[summary | ENTRIES] | 0;
        if (left <= 0) return false;
      }
      if (rule === 0) summary = symbolOf(window, rule = this.ruleFor(window)) << SUMMARY_SHIFT;
      bit = bit + (rule & LENGTH_MASK) | 0;
      // The end of a phrase stops the walk below only while it outranks what is wanted.
      if (wanted + MAX_RANK >>> 0 >= 2 * MAX_RANK) this.fault(KEY_LENGTH);

      let at = (summaries[summary | START] || phrases.load(summary >> SUMMARY_SHIFT)) | 0;
      const { steps } = phrases;
      let step = steps[at];
      for (;;) {
        for (let margin; (margin = wanted - (step >> JUMP_BITS) | 0) > 0; step = steps[at]) {
          gap = gap + (margin - gap & margin - gap >> 31) | 0;
          at = at + (step & JUMP_MASK) | 0;
        }
        if (step >> JUMP_BITS !== wanted) {
          if (step >> JUMP_BITS !== (wanted | BUMP) || matched === length) break;
          if (--gap > 0) {
            step = steps[++at];
            continue;
          }
        }
        gap = HORIZON;
        do {
          matched = matched + 1 | 0;
          wanted = (wanted & ~ACTION_MASK) - (1 << ACTION_BITS) |
            (matched < length ? KEY_BYTE + key[matched] : 0);
          step = steps[at = at + 1 | 0];
        } while (step >> JUMP_BITS === wanted);
      }

      if (step !== END_OF_PHRASE) {
        this.bit = bit;
        this.summary = summary;
        this.left = left;
        this.room = this.mostTokens;
        this.at = at;
        this.origin = matched + (wanted >> ACTION_BITS) | 0;
        this.matched = matched;
        this.isOnTarget = matched === length &&
          (step >> JUMP_BITS & ACTION_MASK) >> 8 !== KEY_BYTE >> 8;
        return true;
      }
      wanted = wanted + summaries[summary | GROWTH] | 0;
      left = left - summaries[summary | ENTRIES] | 0;
      if (left <= 0) return false;
    }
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
   * The first loop of `search`, for callers that follow steps themselves. From the end of a phrase,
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
    if (rule === 0) summary = symbolOf(window, rule = this.ruleFor(window)) << SUMMARY_SHIFT;
    if (wanted >= MAX_RANK || wanted <= -MAX_RANK) this.fault(KEY_LENGTH);
    this.bit = bit + (rule & LENGTH_MASK);
    this.summary = summary;
    this.left = left;
    this.origin += wanted - before >> ACTION_BITS;
    this.at = summaries[summary | START] || phrases.load(summary >> SUMMARY_SHIFT);
    return gap;
  }
}
