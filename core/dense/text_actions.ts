// Turns a string into the actions (see steps.ts) that would add its UTF-8 to a key, one UTF-16 unit
// at a time. A unit has up to three bytes, so its actions fit in one integer: a queue, with the
// first in the lowest bits. An empty queue is `NO_ACTION`.

import * as utf8 from "../utf8.ts";
import * as rows from "./steps.ts";

// These are bound here for speed: see "Hot loops" in docs/architecture.md.
const { KEY_ACTION, makeRank, NO_ACTION } = rows;
const { continuation, pointOfText } = utf8;

/** What a lone surrogate is taken for. It is above every byte, so no key has it. */
const UNMATCHABLE = 0x100;

// A queue is laid out as a rank is, with the later actions in place of the cut.
export { actionIn as firstAction, cutIn as laterActions } from "./steps.ts";

/** The queue for the unit at a place in a text, or past its end. */
export function actionsAt(text: string, at: number): number {
  if (at >= text.length) return NO_ACTION;
  const unit = text.charCodeAt(at);
  if (unit < 0x80) return KEY_ACTION | unit;
  if (unit < 0x800) return queue(0xc0 | (unit >> 6), KEY_ACTION | continuation(unit));
  return wideActions(text, at, unit);
}

/** Of the four bytes of a pair of surrogates, each unit has two. */
function wideActions(text: string, at: number, unit: number): number {
  if (unit < 0xd800 || unit > 0xdfff) {
    return queue(0xe0 | (unit >> 12), queue(continuation(unit >> 6), queue(continuation(unit))));
  }
  const isHigh = unit < 0xdc00;
  const point = pointOfText(text, isHigh ? at : Math.max(0, at - 1));
  if (point <= 0xffff) return queue(UNMATCHABLE);
  return isHigh
    ? queue(0xf0 | (point >> 18), queue(continuation(point >> 12)))
    : queue(continuation(point >> 6), queue(continuation(point)));
}

/** The action that adds a byte, in front of some others. */
function queue(byte: number, later: number = NO_ACTION): number {
  return makeRank(later, KEY_ACTION | byte);
}
