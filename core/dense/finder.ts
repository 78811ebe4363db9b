// A lookup: down the routes to a bucket, then along it. The two halves share one function, since
// handing the first's result on through fields would cost a tenth of the time.
//
// The search of the bucket never builds a key. It keeps `wanted`, the rank (see steps.ts) of the step that would add the
// target's next byte. A lower step acts after the place where the key has left the target, or puts
// a lower byte there, and so cannot matter. An equal one is a match, and a higher one is the end.
//
// Here is the search for "caker" in "bake baker bakes cake caker cakes". A rank is written as cut
// and action, and P is the phrase (0 a) (-1 k) (-2 e) (-3 drop) (-3 r) (-3 drop) (-3 s) (1 drop).
//
// | Symbol | `wanted` | Highest step | So                                                       |
// | ------ | -------- | ------------ | -------------------------------------------------------- |
// | b      | (0 c)    | (0 b)        | Pass it. The key grows by 1, and so does the wanted cut  |
// | P      | (1 c)    | (1 drop)     | Pass its three entries. The key shrinks by 1             |
// | c      | (0 c)    | (0 c)        | Enter it, and match. (-1 a) is wanted; the key grows by 1 |
// | P      | (0 a)    | (1 drop)     | Enter it, and match a, k and e                           |
// |        | (-3 r)   |              | (-3 drop) is lower. Its jump leads to (-3 r), a match    |
// |        | (-4 any) |              | (-3 drop) is higher. It adds no byte, so the key is there |
//
// A bump does not say what byte it leaves. So `gap` keeps how far the key's byte at the wanted
// place is below the target's: the least margin by which a step has fallen short since the last
// match, which was 1 after "b" above. A bump there takes 1 off it, and is a match at 0.

import { type BucketReader, KEY_LENGTH, OVERRUN } from "./bucket.ts";
import { symbolOf, UNKNOWN_CODE } from "./code.ts";
import type { Trie } from "./cursor.ts";
import * as fields from "./fields.ts";
import * as code from "./layout.ts";
import type { NodeRef } from "./node_ref.ts";
import * as layout from "./route_layout.ts";
import * as row from "./steps.ts";

// V8 loads an imported constant at every use, but folds a module's own into the code.
const PADDING_BYTES = fields.PADDING_BYTES;
const MAX_CODE_BITS = code.MAX_CODE_BITS;
const TABLE_BITS = code.TABLE_BITS;
const LENGTH_BITS = code.LENGTH_BITS;
const LENGTH_MASK = code.LENGTH_MASK;
const FIELD_MASK = layout.FIELD_MASK;
const LABEL_SHIFT = layout.LABEL_SHIFT;
const BEYOND = layout.BEYOND;
const SLOTS = layout.SLOTS;
const IS_ROUTE = layout.IS_ROUTE;
const HAS_LABEL = layout.HAS_LABEL;
const LOWEST_SHIFT = layout.LOWEST_SHIFT;
const ADDRESS_SHIFT = layout.ADDRESS_SHIFT;
const FIRST = layout.FIRST;
const START = layout.START;
const STATE = layout.STATE;
const LINK_CELLS = layout.LINK_CELLS;
const BYTE_MASK = layout.BYTE_MASK;
const SEPARATED_SHIFT = layout.SEPARATED_SHIFT;
const IS_NODE = layout.IS_NODE;
const REACH_SHIFT = layout.REACH_SHIFT;
const ROOT_SLOT = layout.ROOT_SLOT;
const JUMP_BITS = row.JUMP_BITS;
const JUMP_MASK = row.JUMP_MASK;
const ACTION_BITS = row.ACTION_BITS;
const ACTION_MASK = row.ACTION_MASK;
const KEY_BYTE = row.KEY_BYTE;
const BUMP = row.BUMP;
const END_OF_PHRASE = row.END_OF_PHRASE;
const SUMMARY_SHIFT = row.SUMMARY_SHIFT;
const CLEARANCE = row.CLEARANCE;
const HORIZON = row.HORIZON;
const GROWTH = row.GROWTH;
const ENTRIES = row.ENTRIES;
const FIRST_STEP = row.START;
/** Far more entries than a bucket has. A false count is held to it, to stay in 31 bits. */
const MAX_COUNT = 1 << 30;
const MAX_RANK = row.MAX_CUT << ACTION_BITS;

// How a lookup ends.
/** The key lies before or after a node, which the reference is left on. */
export const NO_BUCKET = 0;
/** It is above all keys of its bucket. */
export const PASSED = 1;
/** The search is on a byte that takes the key above it, or on an end that cuts into the match. */
export const STOPPED = 2;
/** The search is on the step after its last byte, and that step adds none. */
export const FOUND = 3;

/**
 * Looks for a key in a trie that has keys. With a reader, it also leaves the reference on the bucket
 * or node where it ends, and the reader on the step where it stops.
 */
export function find(
  { routes, phrases }: Trie,
  ref: NodeRef,
  key: Uint8Array,
  length: number,
  reader?: BucketReader,
): number {
  const { cells } = routes;
  let slot = ROOT_SLOT;
  let next = cells[slot];
  let matched = 0;
  let byte = 0;
  length |= 0;
  while (next & IS_ROUTE) {
    const route = next >> ADDRESS_SHIFT;
    const head = cells[route];
    if (next & HAS_LABEL) {
      const { bytes } = routes;
      const end = route << 2;
      for (let at = end - (head >> LABEL_SHIFT) | 0; at < end; at = at + 1 | 0) {
        if (matched === length || key[matched] !== bytes[at]) {
          if (reader) routes.toRoute(ref, route, matched < length ? key[matched] - bytes[at] : -1);
          return NO_BUCKET;
        }
        matched = matched + 1 | 0;
      }
    }
    byte = matched < length ? key[matched] : -1;
    const offset = byte - (next >> LOWEST_SHIFT & BYTE_MASK) | 0;
    if (offset >>> 0 < (head & FIELD_MASK)) {
      next = cells[slot = route + SLOTS + offset | 0];
      if ((next & IS_ROUTE) === 0) break;
      matched = matched + 1 | 0;
    } else {
      // Of these two slots, only child 0's can lead to a route, and that takes no byte.
      next = cells[slot = route + BEYOND + (offset >> 31) | 0];
    }
  }

  const link = next >> ADDRESS_SHIFT;
  const state = cells[link + STATE];
  // Masks take the place of branches, which would go either way at random.
  const isSeparated = state << 31 - SEPARATED_SHIFT >> 31;
  let gap = ref.gap = byte - (state & BYTE_MASK) & isSeparated;
  let left = ref.count = cells[link + LINK_CELLS + FIRST] - (ref.first = cells[link + FIRST]) | 0;
  ref.start = cells[link + START];
  ref.end = ref.start + (state >> REACH_SHIFT);
  ref.depth = matched;
  ref.matched = matched = matched - (gap - 1 >> 31 & isSeparated) | 0;
  ref.isNode = false;
  if (state & IS_NODE) {
    if (gap !== 0 || !routes.descend(ref, slot, key, length)) return NO_BUCKET;
    gap = ref.gap | 0;
    matched = ref.matched | 0;
    left = Math.min(ref.count, MAX_COUNT) | 0;
  }

  const file = ref.window();
  const { view } = file;
  const start = ref.start - file.offset | 0;
  const lastBit = ref.end - ref.start - PADDING_BYTES << 3;
  const { summaries, decoder } = phrases;
  const { table } = decoder;
  let bit = 0;
  // If there is a gap, the bucket's prefix ends with a separator below the target's byte.
  let wanted = -gap >>> 31 << ACTION_BITS | (matched < length ? KEY_BYTE + key[matched] : 0);
  gap |= gap - 1 >> 31 & HORIZON;
  for (;;) {
    // Whole phrases go by here, however many entries they hold, until one has a step to stop on.
    let window: number;
    let rule: number;
    let summary = 0;
    for (;;) {
      if (bit > lastBit) ref.fault(OVERRUN);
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
      if (left <= 0) return PASSED;
    }
    if (rule === 0) {
      rule = decoder.ruleFor(window) || ref.fault(UNKNOWN_CODE);
      summary = symbolOf(window, rule) << SUMMARY_SHIFT;
    }
    bit = bit + (rule & LENGTH_MASK) | 0;
    // The end of a phrase stops the walk below only while it outranks what is wanted.
    if (wanted + MAX_RANK >>> 0 >= 2 * MAX_RANK) ref.fault(KEY_LENGTH);

    let at = (summaries[summary | FIRST_STEP] || phrases.load(summary >> SUMMARY_SHIFT)) | 0;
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
      reader?.open(file, ref.start, ref.end, matched + (wanted >> ACTION_BITS), left);
      reader?.resume(bit, summary, at, matched);
      const addsByte = (step >> JUMP_BITS & ACTION_MASK) >> 8 === KEY_BYTE >> 8;
      return matched === length && !addsByte ? FOUND : STOPPED;
    }
    wanted = wanted + summaries[summary | GROWTH] | 0;
    left = left - summaries[summary | ENTRIES] | 0;
    if (left <= 0) return PASSED;
  }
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
