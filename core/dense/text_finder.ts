// The fast path for a key given as text. It is `Finder`'s lookup in one function, and reads the
// string itself where that reads a copy in UTF-8: turning a unit into bytes then overlaps with
// waiting for memory, and nothing is handed on through fields.
//
// It only reads what is cached, and reports no fault in it. Where a route or a phrase is not loaded,
// or anything is amiss, it gives up and leaves the key to `Finder`, which has the comments. A change
// to either loop belongs in both; tests/core/fast_paths_test.ts holds them to the same answers.

import { pointOfText } from "../utf8.ts";
import type { BucketReader } from "./bucket.ts";
import { symbolOf } from "./code.ts";
import * as fields from "./fields.ts";
import * as code from "./layout.ts";
import type { NodeRef } from "./node_ref.ts";
import type { Phrases } from "./phrases.ts";
import * as layout from "./route_layout.ts";
import type { Routes } from "./routes.ts";
import * as row from "./steps.ts";
import type { Window } from "./window.ts";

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
const MAX_RANK = row.MAX_CUT << ACTION_BITS;

/** In a run of actions: the end of the key, which as in a search is below every step. */
const NO_BYTE = 0;
/** The action of a byte that no key has, which a lone surrogate is given. */
const UNMATCHED = KEY_BYTE + 0x100;

/** The actions that add the UTF-8 of one unit of a text, the first in the lowest bits. */
function actionsAt(text: string, at: number): number {
  if (at >= text.length) return NO_BYTE;
  const unit = text.charCodeAt(at);
  if (unit < 0x80) return KEY_BYTE | unit;
  if (unit < 0x800) return KEY_BYTE | 0xc0 | unit >> 6 | trail(unit) << ACTION_BITS;
  return wideActions(text, at, unit);
}

/** Of the four bytes of a pair of surrogates, each has two. */
function wideActions(text: string, at: number, unit: number): number {
  if (unit < 0xd800 || unit > 0xdfff) {
    return KEY_BYTE | 0xe0 | unit >> 12 |
      (trail(unit >> 6) | trail(unit) << ACTION_BITS) << ACTION_BITS;
  }
  const isHigh = unit < 0xdc00;
  const point = pointOfText(text, isHigh ? at : Math.max(0, at - 1));
  if (point <= 0xffff) return UNMATCHED;
  return isHigh
    ? KEY_BYTE | 0xf0 | point >> 18 | trail(point >> 12) << ACTION_BITS
    : trail(point >> 6) | trail(point) << ACTION_BITS;
}

function trail(bits: number): number {
  return KEY_BYTE | 0x80 | bits & 0x3f;
}

export class TextFinder {
  readonly #ref: NodeRef;
  readonly #routes: Routes;
  readonly #phrases: Phrases;
  #window: Window | undefined;

  constructor(ref: NodeRef, routes: Routes, phrases: Phrases) {
    this.#ref = ref;
    this.#routes = routes;
    this.#phrases = phrases;
  }

  /**
   * Whether the key is present, or `undefined` if `Finder` has to say. A reader, if given, is put on
   * the first step after a key that is found.
   */
  find(text: string, reader?: BucketReader): boolean | undefined {
    // The unmatched bytes of the current unit, and where the next unit is. To match a byte is to
    // shift it out, and to read another unit once none is left.
    let rest = actionsAt(text, 0);
    let unit = 1;

    // This half follows `Routes.#walk`.
    const { cells } = this.#routes;
    let next = cells[ROOT_SLOT];
    while (next & IS_ROUTE) {
      const route = next >> ADDRESS_SHIFT;
      const head = cells[route];
      if (next & HAS_LABEL) {
        const { bytes } = this.#routes;
        const end = route << 2;
        for (let at = end - (head >> LABEL_SHIFT) | 0; at < end; at = at + 1 | 0) {
          if ((rest & ACTION_MASK) !== (KEY_BYTE | bytes[at])) return false;
          rest = rest >> ACTION_BITS || actionsAt(text, unit++);
        }
      }
      const offset = (rest & ACTION_MASK) - KEY_BYTE - (next >> LOWEST_SHIFT & BYTE_MASK) | 0;
      if (offset >>> 0 < (head & FIELD_MASK)) {
        next = cells[route + SLOTS + offset | 0];
        if ((next & IS_ROUTE) === 0) break;
        rest = rest >> ACTION_BITS || actionsAt(text, unit++);
      } else next = cells[route + BEYOND + (offset >> 31) | 0];
    }
    const link = next >> ADDRESS_SHIFT;
    const state = cells[link + STATE];
    const isSeparated = state << 31 - SEPARATED_SHIFT >> 31;
    let gap = (rest & ACTION_MASK) - KEY_BYTE - (state & BYTE_MASK) & isSeparated;
    if (state & IS_NODE) return gap === 0 ? undefined : false;
    if ((gap | ~isSeparated) === 0) rest = rest >> ACTION_BITS || actionsAt(text, unit++);

    // This half follows `BucketReader.search`.
    const from = cells[link + START];
    const reach = state >> REACH_SHIFT;
    let file = this.#window;
    if (!file || from < file.offset || from + reach > file.end) file = this.#load(from, reach);
    const { view } = file;
    const start = from - file.offset | 0;
    const lastBit = reach - PADDING_BYTES << 3;
    const { summaries, steps, decoder } = this.#phrases;
    const { table } = decoder;
    let left = cells[link + LINK_CELLS + FIRST] - cells[link + FIRST] | 0;
    let bit = 0;
    let wanted = -gap >>> 31 << ACTION_BITS | rest & ACTION_MASK;
    gap |= gap - 1 >> 31 & HORIZON;
    for (;;) {
      let window: number;
      let rule: number;
      let summary = 0;
      for (;;) {
        if (bit > lastBit) return undefined;
        window = view.getInt32(start + (bit >> 3) | 0) << (bit & 7) >>> 32 - MAX_CODE_BITS;
        rule = table[window >> MAX_CODE_BITS - TABLE_BITS];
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
      if (rule === 0) {
        if ((rule = decoder.ruleFor(window)) === 0) return undefined;
        summary = symbolOf(window, rule) << SUMMARY_SHIFT;
      }
      bit = bit + (rule & LENGTH_MASK) | 0;
      let at = summaries[summary | FIRST_STEP];
      if (at === 0 || wanted + MAX_RANK >>> 0 >= 2 * MAX_RANK) return undefined;

      let step = steps[at];
      for (;;) {
        for (let margin; (margin = wanted - (step >> JUMP_BITS) | 0) > 0; step = steps[at]) {
          gap = gap + (margin - gap & margin - gap >> 31) | 0;
          at = at + (step & JUMP_MASK) | 0;
        }
        if (step >> JUMP_BITS !== wanted) {
          if (step >> JUMP_BITS !== (wanted | BUMP) || rest === NO_BYTE) break;
          if (--gap > 0) {
            step = steps[++at];
            continue;
          }
        }
        gap = HORIZON;
        do {
          rest = rest >> ACTION_BITS || actionsAt(text, unit++);
          wanted = (wanted & ~ACTION_MASK) - (1 << ACTION_BITS) | rest & ACTION_MASK;
          step = steps[at = at + 1 | 0];
        } while (step >> JUMP_BITS === wanted);
      }

      if (step !== END_OF_PHRASE) {
        if (rest !== NO_BYTE || (step >> JUMP_BITS & ACTION_MASK) >> 8 === KEY_BYTE >> 8) {
          return false;
        }
        reader?.open(file, from, from + reach, 0, left);
        reader?.resume(bit, summary, at);
        return true;
      }
      wanted = wanted + summaries[summary | GROWTH] | 0;
      left = left - summaries[summary | ENTRIES] | 0;
      if (left <= 0) return false;
    }
  }

  #load(start: number, reach: number): Window {
    const ref = this.#ref;
    ref.isNode = false;
    ref.start = start;
    ref.end = start + reach;
    return this.#window = ref.window();
  }
}
