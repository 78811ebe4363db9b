// Decodes the symbols of a subtree ahead of the loop that follows their steps. On its own, that
// loop would wait for each phrase's steps to come from memory, one after another. Here the loads do
// not depend on each other, so they overlap, and the other loop needs no call.

import type { BucketReader } from "./bucket.ts";
import * as code from "./layout.ts";
import * as row from "./steps.ts";

// V8 loads an imported constant at every use, but folds a module's own into the code.
const MAX_CODE_BITS = code.MAX_CODE_BITS;
const TABLE_BITS = code.TABLE_BITS;
const LENGTH_BITS = code.LENGTH_BITS;
const LENGTH_MASK = code.LENGTH_MASK;
const ACTION_BITS = row.ACTION_BITS;
const SUMMARY_SHIFT = row.SUMMARY_SHIFT;
const CLEARANCE = row.CLEARANCE;
const HORIZON = row.HORIZON;
const GROWTH = row.GROWTH;
const ENTRIES = row.ENTRIES;
const START = row.START;

// A phrase takes three cells of a list.
/** Where its steps start, which is never 0. A 0 here ends the list. */
const AT = 0;
const FIRST_STEP = 1;
/** How many bytes the key has beyond the subtree's prefix when it begins. */
const ORIGIN = 2;
const PHRASE_CELLS = 3;
/** For more phrases than the encoder puts in a bucket of several entries. */
const MAX_CELLS = PHRASE_CELLS << 10;

export const LIST_LAYOUT = { AT, FIRST_STEP, ORIGIN, PHRASE_CELLS, MAX_CELLS } as const;

/**
 * Lists the phrases after a reader's current one, up to the first that cuts the key to `base` bytes
 * or ends the bucket. At anything amiss the list just ends. The reader stays where it is.
 */
export function listPhrases(bucket: BucketReader, base: number, list: Int32Array): void {
  const { phrases } = bucket;
  const { summaries, decoder } = phrases;
  const { table } = decoder;
  const { view } = bucket.window;
  const start = bucket.start | 0;
  const lastBit = bucket.lastBit | 0;
  let bit = bucket.bit | 0;
  let summary = bucket.summary | 0;
  let left = bucket.left | 0;
  // A step above this rank acts within the prefix.
  let wanted = bucket.origin - base << ACTION_BITS;
  let cell = 0;
  for (let isLast = false; !isLast && cell < MAX_CELLS; cell = cell + PHRASE_CELLS | 0) {
    wanted = wanted + summaries[summary | GROWTH] | 0;
    left = left - summaries[summary | ENTRIES] | 0;
    if (left <= 0 || bit > lastBit) break;
    const window = view.getInt32(start + (bit >> 3) | 0) << (bit & 7) >>> 32 - MAX_CODE_BITS;
    const rule = table[window >> MAX_CODE_BITS - TABLE_BITS] || decoder.ruleFor(window);
    if (rule === 0) break;
    summary = (window >> MAX_CODE_BITS - (rule & LENGTH_MASK)) + (rule >> LENGTH_BITS) <<
      SUMMARY_SHIFT;
    bit = bit + (rule & LENGTH_MASK) | 0;
    const at = summaries[summary | START] || phrases.load(summary >> SUMMARY_SHIFT);
    list[cell + AT] = at;
    list[cell + FIRST_STEP] = phrases.steps[at];
    list[cell + ORIGIN] = wanted >> ACTION_BITS;
    isLast = (wanted + summaries[summary | CLEARANCE] | 0) < HORIZON;
  }
  list[cell + AT] = 0;
}
