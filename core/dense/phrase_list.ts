// Decodes the symbols of a subtree ahead of the loop that follows their steps. On its own, that
// loop would wait for each phrase's steps to come from memory, one after another. Here the loads do
// not depend on each other, so they overlap, and the other loop needs no call.

import type { BucketReader } from "./bucket.ts";
import { codeLength, NO_RULE, peek, quickRule, symbolOf } from "./code.ts";
import {
  cutIn,
  entriesOf,
  firstStepOf,
  growthOf,
  highestOf,
  makeRank,
  NO_ACTION,
  summaryOf,
} from "./steps.ts";

// A phrase takes three cells of a list, and is named by the place of its first.
const AT = 0;
const FIRST_STEP = 1;
const ORIGIN = 2;
const PHRASE_CELLS = 3;
/** For more phrases than the encoder puts in a bucket of several entries. */
const MAX_CELLS = PHRASE_CELLS << 10;

export function newPhraseList(): Int32Array {
  return new Int32Array(MAX_CELLS + 1);
}

/** Where a listed phrase's steps start. After the last phrase it is 0, where none do. */
export function listedAt(list: Int32Array, phrase: number): number {
  return list[phrase + AT];
}

export function listedStep(list: Int32Array, phrase: number): number {
  return list[phrase + FIRST_STEP];
}

/** How many bytes the key has beyond the subtree's prefix when a listed phrase begins. */
export function listedOrigin(list: Int32Array, phrase: number): number {
  return list[phrase + ORIGIN];
}

export function nextListed(phrase: number): number {
  return (phrase + PHRASE_CELLS) | 0;
}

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
  let wanted = makeRank(bucket.origin - base, NO_ACTION);
  let phrase = 0;
  for (let isLast = false; !isLast && phrase < MAX_CELLS; phrase = nextListed(phrase)) {
    wanted = (wanted + growthOf(summaries, summary)) | 0;
    left = (left - entriesOf(summaries, summary)) | 0;
    if (left <= 0 || bit > lastBit) break;
    const window = peek(view, start, bit);
    const rule = quickRule(table, window) || decoder.ruleFor(window);
    if (rule === NO_RULE) break;
    const symbol = symbolOf(window, rule);
    summary = summaryOf(symbol);
    bit = (bit + codeLength(rule)) | 0;
    const at = firstStepOf(summaries, summary) || phrases.load(symbol);
    list[phrase + AT] = at;
    list[phrase + FIRST_STEP] = phrases.steps[at];
    list[phrase + ORIGIN] = cutIn(wanted);
    isLast = highestOf(summaries, summary) > wanted;
  }
  list[phrase + AT] = 0;
}
