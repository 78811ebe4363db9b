// A lookup: down the routes to a bucket, then along it. docs/architecture.md has the overview,
// and text_finder.ts the same loops for a string: a change to either belongs in both.
//
// The search of the bucket never builds a key. It keeps `wanted`, the rank (see steps.ts) of the
// step that would add the target's next byte. A lower step acts after the place where the key has
// left the target, or puts a lower byte there, and so cannot matter. An equal one is a match, and a
// higher one ends the search. So every entry that has been passed is below the target, and the key
// that the steps have spelled starts with the `matched` bytes. Cuts count from the start of the
// current symbol, so each symbol's growth is added to `wanted` as the search leaves it.
//
// Here is the search for "caker" in "bake baker bakes cake caker cakes". A rank is written as cut
// and action, and P is the phrase (0 a) (-1 k) (-2 e) (-3 drop) (-3 r) (-3 drop) (-3 s) (1 drop).
// "any" is `NO_ACTION`, which is wanted once the whole target has matched.
//
// | Symbol | `wanted` | Highest step | So                                                       |
// | ------ | -------- | ------------ | -------------------------------------------------------- |
// | b      | (0 c)    | (0 b)        | Pass it. The key grows by 1, and so does the wanted cut  |
// | P      | (1 c)    | (1 drop)     | Pass its three entries. The key shrinks by 1             |
// | c      | (0 c)    | (0 c)        | Enter it and match. (-1 a) is wanted; the key grows by 1 |
// | P      | (0 a)    | (1 drop)     | Enter it, and match a, k and e                           |
// |        | (-3 r)   |              | (-3 drop) is lower. Its jump leads to (-3 r), a match    |
// |        | (-4 any) |              | (-3 drop) is higher, and adds no byte: the key is there  |
//
// A bump does not say what byte it leaves. So `gap` keeps how far the key's byte at the wanted
// place is below the target's: the least margin by which a step has fallen short since the last
// match, which was 1 after "b" above. A bump there takes 1 off it, and is a match at 0.

import * as masks from "../masks.ts";
import { type BucketReader, KEY_LENGTH, OVERRUN } from "./bucket.ts";
import * as code from "./code.ts";
import { PADDING_BYTES } from "./fields.ts";
import type { NodeRef } from "./node_ref.ts";
import type { Phrases } from "./phrases.ts";
import * as layout from "./route_layout.ts";
import * as rows from "./steps.ts";
import type { Trie } from "./trie.ts";

// These are bound here for speed: see "Hot loops" in docs/architecture.md.
const { isWithin, lesser, maskIfBelow, oneIfZero } = masks;
const { codeLength, NO_RULE, peek, quickRule, symbolOf, UNKNOWN_CODE } = code;
const { addressOf, endEntryOf, firstEntryOf, hasLabel, isRoute, labelLengthOf } = layout;
const { leadsToNode, lowestOf, maskIfSeparated, offsetOf, reachOf, ROOT_SLOT } = layout;
const { separatorOf, slotInSpan, slotOutside, spanOf, stateOf } = layout;
const { addsToKey, bumpAt, cutIn, END_OF_PHRASE, entriesOf, firstStepOf, growthOf } = rows;
const { highestOf, isSoundRank, jumpOf, KEY_ACTION, makeRank, nextRank, NO_ACTION } = rows;
const { NO_GAP, rankOf, summaryOf, symbolIn } = rows;

/** Far more entries than a bucket has. A false count is held to it, to stay in 31 bits. */
const MAX_COUNT = 1 << 30;

// How a lookup ends.
/** The target lies before or after all the keys of a node, which the reference is left on. */
export const NO_BUCKET = 0;
/** The target is above all the keys of its bucket. */
export const PASSED = 1;
/** A step has taken the key above the target, or has ended an entry and cut into the match. */
export const STOPPED = 2;
/** The whole target has matched, and the next step adds nothing to the key. */
export const FOUND = 3;

/**
 * Looks for a key, the target, in a trie that has keys. With a reader, it also leaves the reference
 * on the bucket or node where it ends, and the reader on the step where it stops.
 */
export function find(
  { routes, phrases }: Trie,
  ref: NodeRef,
  key: Uint8Array,
  length: number,
  reader?: BucketReader,
): number {
  const { cells } = routes;
  let slot: number = ROOT_SLOT;
  let pointer = cells[slot];
  let matched = 0;
  let byte = 0;
  while (isRoute(pointer)) {
    const route = addressOf(pointer);
    const head = cells[route];
    if (hasLabel(pointer)) {
      const { bytes } = routes;
      const end = route << 2;
      for (let at = (end - labelLengthOf(head)) | 0; at < end; at = (at + 1) | 0) {
        byte = byteAt(key, length, matched);
        if (byte !== bytes[at]) {
          if (reader) routes.toRoute(ref, route, byte - bytes[at]);
          return NO_BUCKET;
        }
        matched = (matched + 1) | 0;
      }
    }
    byte = byteAt(key, length, matched);
    const offset = (byte - lowestOf(pointer)) | 0;
    if (isWithin(offset, spanOf(head))) {
      pointer = cells[slot = slotInSpan(route, offset)];
      if (!isRoute(pointer)) break;
      matched = (matched + 1) | 0;
    } else {
      // Of these two slots, only child 0's can lead to a route, and that takes no byte.
      pointer = cells[slot = slotOutside(route, offset)];
    }
  }

  // The routes have led to a link. The target's byte is `gap` above that child's separator, and so
  // matches it if the gap is 0. Child 0 and the root have no separator: no gap, and no match.
  const link = addressOf(pointer);
  const state = stateOf(cells, link);
  const gap = ref.gap = (byte - separatorOf(state)) & maskIfSeparated(state);
  ref.start = offsetOf(cells, link);
  ref.end = ref.start + reachOf(state);
  ref.isNode = leadsToNode(state);
  ref.first = firstEntryOf(cells, link);
  ref.count = endEntryOf(cells, link) - ref.first;
  ref.depth = matched;
  ref.matched = (matched + (oneIfZero(gap) & maskIfSeparated(state))) | 0;
  if (ref.isNode && (gap !== 0 || !routes.descend(ref, slot, key, length))) return NO_BUCKET;
  return searchBucket(phrases, ref, key, length, reader);
}

/** Searches the bucket that a reference has reached. */
function searchBucket(
  phrases: Phrases,
  ref: NodeRef,
  key: Uint8Array,
  length: number,
  reader: BucketReader | undefined,
): number {
  const file = ref.window();
  const { view } = file;
  const { summaries, decoder } = phrases;
  const { table } = decoder;
  const from = (ref.start - file.offset) | 0;
  const lastBit = (ref.end - ref.start - PADDING_BYTES) << 3;
  let bit = 0;
  let left = Math.min(ref.count, MAX_COUNT) | 0;
  let matched = ref.matched | 0;
  length |= 0;
  // The bucket's prefix may end with a separator that is below the target's byte. What is wanted
  // then acts on that byte, with a cut of 1.
  const isSeparatorLow = maskIfBelow(0, ref.gap | 0);
  let wanted = makeRank(1 & isSeparatorLow, actionFor(key, length, matched));
  let gap = ref.gap | (NO_GAP & ~isSeparatorLow);
  for (;;) {
    // Whole symbols go by here, however many entries they hold, until one has a step to stop on or
    // is not loaded yet. `window` and `rule` are those of code.ts; `left` counts entries.
    let window: number;
    let rule: number;
    let summary = 0;
    for (;;) {
      if (bit > lastBit) return ref.fault(OVERRUN);
      window = peek(view, from, bit);
      rule = quickRule(table, window);
      // V8 lifts its checks out of a loop only if that has no loop or call inside.
      if (rule === NO_RULE) break;
      summary = summaryOf(symbolOf(window, rule));
      const margin = (wanted - highestOf(summaries, summary)) | 0;
      if (margin <= 0) break;
      gap = lesser(gap, margin);
      bit = (bit + codeLength(rule)) | 0;
      wanted = (wanted + growthOf(summaries, summary)) | 0;
      left = (left - entriesOf(summaries, summary)) | 0;
      if (left <= 0) return PASSED;
    }
    if (rule === NO_RULE) {
      rule = decoder.ruleFor(window);
      if (rule === NO_RULE) return ref.fault(UNKNOWN_CODE);
      summary = summaryOf(symbolOf(window, rule));
    }
    bit = (bit + codeLength(rule)) | 0;
    // The end of a phrase stops the walk below only while it outranks what is wanted.
    if (!isSoundRank(wanted)) return ref.fault(KEY_LENGTH);

    // Within the phrase: jump past the steps that are too low, and match those that are wanted.
    let at = (firstStepOf(summaries, summary) || phrases.load(symbolIn(summary))) | 0;
    const { steps } = phrases;
    let step = steps[at];
    for (;;) {
      for (; rankOf(step) < wanted; step = steps[at]) {
        gap = lesser(gap, (wanted - rankOf(step)) | 0);
        at = (at + jumpOf(step)) | 0;
      }
      if (rankOf(step) !== wanted) {
        // Of the higher steps, only a bump at the wanted place lets the walk go on.
        if (rankOf(step) !== bumpAt(wanted) || matched === length) break;
        if (--gap > 0) {
          step = steps[++at];
          continue;
        }
      }
      gap = NO_GAP;
      do {
        matched = (matched + 1) | 0;
        wanted = nextRank(wanted, actionFor(key, length, matched));
        step = steps[at = (at + 1) | 0];
      } while (rankOf(step) === wanted);
    }

    if (step !== END_OF_PHRASE) {
      reader?.open(file, ref.start, ref.end, matched + cutIn(wanted), left);
      reader?.resume(bit, summary, at, matched);
      return matched === length && !addsToKey(step) ? FOUND : STOPPED;
    }
    wanted = (wanted + growthOf(summaries, summary)) | 0;
    left = (left - entriesOf(summaries, summary)) | 0;
    if (left <= 0) return PASSED;
  }
}

/** A key's byte at a place, or past its end a number below every byte. */
function byteAt(key: Uint8Array, length: number, at: number): number {
  return at < length ? key[at] : -1;
}

/** The action that would add a key's byte at a place. Past its end, any step will do. */
function actionFor(key: Uint8Array, length: number, at: number): number {
  return at < length ? KEY_ACTION + key[at] : NO_ACTION;
}

/** How many keys are below the bytes that `find` was last given with this reference and reader. */
export function rankAfter(
  outcome: number,
  ref: NodeRef,
  reader: BucketReader,
  length: number,
): number {
  if (outcome === NO_BUCKET && ref.gap < 0) return ref.first;
  return ref.first + ref.count - (outcome >= STOPPED ? reader.countAbove(length) : 0);
}
