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

import type { BucketReader } from "./bucket.ts";
import type { Trie } from "./trie.ts";
import type * as fields from "./fields.ts";
import type * as code from "./layout.ts";
import type { NodeRef } from "./node_ref.ts";
import type * as layout from "./route_layout.ts";
import type * as row from "./steps.ts";

// V8 loads an imported constant at every use, which costs a quarter of a lookup, and a bundler writes
// constants into their uses only in a module that imports no code. So this one imports types alone,
// and those hold these copies to their originals.
const PADDING_BYTES: typeof fields.PADDING_BYTES = 4;
const MAX_CODE_BITS: typeof code.MAX_CODE_BITS = 24;
const TABLE_BITS: typeof code.TABLE_BITS = 11;
const LENGTH_BITS: typeof code.LENGTH_BITS = 5;
const LENGTH_MASK: typeof code.LENGTH_MASK = 31;
const FIELD_MASK: typeof layout.FIELD_MASK = 0x1ff;
const LABEL_SHIFT: typeof layout.LABEL_SHIFT = 18;
const BEYOND: typeof layout.BEYOND = 2;
const SLOTS: typeof layout.SLOTS = 3;
const IS_ROUTE: typeof layout.IS_ROUTE = 1;
const HAS_LABEL: typeof layout.HAS_LABEL = 2;
const LOWEST_SHIFT: typeof layout.LOWEST_SHIFT = 2;
const ADDRESS_SHIFT: typeof layout.ADDRESS_SHIFT = 10;
const FIRST: typeof layout.FIRST = 0;
const START: typeof layout.START = 1;
const STATE: typeof layout.STATE = 2;
const LINK_CELLS: typeof layout.LINK_CELLS = 3;
const BYTE_MASK: typeof layout.BYTE_MASK = 0xff;
const SEPARATED_SHIFT: typeof layout.SEPARATED_SHIFT = 8;
const IS_NODE: typeof layout.IS_NODE = 0x200;
const REACH_SHIFT: typeof layout.REACH_SHIFT = 10;
const ROOT_SLOT: typeof layout.ROOT_SLOT = 0;
const JUMP_BITS: typeof row.JUMP_BITS = 8;
const JUMP_MASK: typeof row.JUMP_MASK = 0xff;
const ACTION_BITS: typeof row.ACTION_BITS = 10;
const ACTION_MASK: typeof row.ACTION_MASK = 0x3ff;
const KEY_BYTE: typeof row.KEY_BYTE = 0x200;
const BUMP: typeof row.BUMP = 0x3ff;
const END_OF_PHRASE: typeof row.END_OF_PHRASE = 0x7fffffff;
const SUMMARY_SHIFT: typeof row.SUMMARY_SHIFT = 2;
const CLEARANCE: typeof row.CLEARANCE = 0;
const HORIZON: typeof row.HORIZON = 0x20000000;
const GROWTH: typeof row.GROWTH = 1;
const ENTRIES: typeof row.ENTRIES = 2;
const FIRST_STEP: typeof row.START = 3;
const MAX_CUT: typeof row.MAX_CUT = 0x1000;
/** Far more entries than a bucket has. A false count is held to it, to stay in 31 bits. */
const MAX_COUNT = 1 << 30;
const MAX_RANK = MAX_CUT << ACTION_BITS;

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
  let slot: number = ROOT_SLOT;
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
      if (bit > lastBit) ref.fault("runs past the end of its space");
      window = view.getInt32(start + (bit >> 3) | 0) << (bit & 7) >>> 32 - MAX_CODE_BITS;
      rule = table[window >> MAX_CODE_BITS - TABLE_BITS];
      // V8 lifts its checks out of a loop only if that has no loop or call inside.
      if (rule === 0) break;
      summary = summaryOf(window, rule);
      const margin = wanted + summaries[summary | CLEARANCE] - HORIZON | 0;
      if (margin <= 0) break;
      gap = gap + (margin - gap & margin - gap >> 31) | 0;
      bit = bit + (rule & LENGTH_MASK) | 0;
      wanted = wanted + summaries[summary | GROWTH] | 0;
      left = left - summaries[summary | ENTRIES] | 0;
      if (left <= 0) return PASSED;
    }
    if (rule === 0) {
      rule = decoder.ruleFor(window) || ref.fault("has a code that no symbol has");
      summary = summaryOf(window, rule);
    }
    bit = bit + (rule & LENGTH_MASK) | 0;
    // The end of a phrase stops the walk below only while it outranks what is wanted.
    if (wanted + MAX_RANK >>> 0 >= 2 * MAX_RANK) {
      ref.fault("has a key that is too long, or that cuts into its parent's");
    }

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

/** Where the summary lies of the symbol whose code starts a window, as `symbolOf` in code.ts. */
function summaryOf(window: number, rule: number): number {
  return (window >> MAX_CODE_BITS - (rule & LENGTH_MASK)) + (rule >> LENGTH_BITS) << SUMMARY_SHIFT;
}
