// The fast path for a key that is a string. It is the lookup of finder.ts, which has the reasons
// for each move, with two differences. It reads the string itself in place of a copy in UTF-8, so
// turning a UTF-16 unit into bytes overlaps with waiting for memory. And it calls nothing that V8
// cannot inline: where a route or a symbol is not loaded, or anything is amiss, it gives up and
// leaves the key to `find`.
//
// One function for both kinds of key is a tenth slower. So a change to either loop belongs in both,
// and tests/core/fast_paths_test.ts holds them to the same answers.

import * as masks from "../masks.ts";
import type { BucketReader } from "./bucket.ts";
import * as code from "./code.ts";
import * as fields from "./fields.ts";
import type { NodeRef } from "./node_ref.ts";
import * as layout from "./route_layout.ts";
import * as rows from "./steps.ts";
import * as textActions from "./text_actions.ts";
import type { Trie } from "./trie.ts";

// These are bound here for speed: see "Hot loops" in docs/architecture.md.
const { isWithin, lesser, maskIfBelow } = masks;
const { codeLength, NO_RULE, peek, quickRule, symbolOf } = code;
const { PADDING_BYTES } = fields;
const { addressOf, endEntryOf, firstEntryOf, hasLabel, isRoute, labelLengthOf } = layout;
const { leadsToNode, lowestOf, maskIfSeparated, offsetOf, reachOf, ROOT_SLOT } = layout;
const { separatorOf, slotInSpan, slotOutside, spanOf, stateOf } = layout;
const { addsToKey, bumpAt, END_OF_PHRASE, entriesOf, firstStepOf, growthOf, highestOf } = rows;
const { isSoundRank, jumpOf, KEY_ACTION, makeRank, nextRank, NO_ACTION, NO_GAP } = rows;
const { rankOf, summaryOf } = rows;
const { actionsAt, firstAction, laterActions } = textActions;

/**
 * Whether a trie has this key, or `undefined` if `find` has to say. A reader, if given,
 * is put on the first step after a key that is found.
 */
export function findText(
  { routes, phrases }: Trie,
  ref: NodeRef,
  text: string,
  reader?: BucketReader,
): boolean | undefined {
  // `rest` queues the unmatched bytes of the current unit (see text_actions.ts), and `unit` is the
  // place of the next. A match takes a byte off the queue, and reads another unit if none is left.
  // So `rest` is `NO_ACTION` only when the whole text has matched.
  let rest = actionsAt(text, 0);
  let unit = 1;

  // Down the routes.
  const { cells } = routes;
  let pointer = cells[ROOT_SLOT];
  while (isRoute(pointer)) {
    const route = addressOf(pointer);
    const head = cells[route];
    if (hasLabel(pointer)) {
      const { bytes } = routes;
      const end = route << 2;
      for (let at = (end - labelLengthOf(head)) | 0; at < end; at = (at + 1) | 0) {
        if (firstAction(rest) !== (KEY_ACTION | bytes[at])) return false;
        rest = laterActions(rest) || actionsAt(text, unit++);
      }
    }
    const offset = (firstAction(rest) - KEY_ACTION - lowestOf(pointer)) | 0;
    if (isWithin(offset, spanOf(head))) {
      pointer = cells[slotInSpan(route, offset)];
      if (!isRoute(pointer)) break;
      rest = laterActions(rest) || actionsAt(text, unit++);
    } else pointer = cells[slotOutside(route, offset)];
  }
  const link = addressOf(pointer);
  const state = stateOf(cells, link);
  let gap = (firstAction(rest) - KEY_ACTION - separatorOf(state)) & maskIfSeparated(state);
  // A node with no route is left to `find`, unless its separator already rules the key out.
  if (leadsToNode(state)) return gap === 0 ? undefined : false;
  // If the bucket has a separator and there is no gap, that byte has matched.
  if ((gap | ~maskIfSeparated(state)) === 0) rest = laterActions(rest) || actionsAt(text, unit++);

  // Along the bucket.
  const start = offsetOf(cells, link);
  const file = ref.bucketWindow(start, start + reachOf(state));
  const { view } = file;
  const from = (start - file.offset) | 0;
  const lastBit = (reachOf(state) - PADDING_BYTES) << 3;
  const { summaries, steps, decoder } = phrases;
  const { table } = decoder;
  let left = (endEntryOf(cells, link) - firstEntryOf(cells, link)) | 0;
  let bit = 0;
  const isSeparatorLow = maskIfBelow(0, gap);
  let wanted = makeRank(1 & isSeparatorLow, firstAction(rest));
  gap |= NO_GAP & ~isSeparatorLow;
  for (;;) {
    let window: number;
    let rule: number;
    let summary = 0;
    for (;;) {
      if (bit > lastBit) return undefined;
      window = peek(view, from, bit);
      rule = quickRule(table, window);
      if (rule === NO_RULE) break;
      summary = summaryOf(symbolOf(window, rule));
      const margin = (wanted - highestOf(summaries, summary)) | 0;
      if (margin <= 0) break;
      gap = lesser(gap, margin);
      bit = (bit + codeLength(rule)) | 0;
      wanted = (wanted + growthOf(summaries, summary)) | 0;
      left = (left - entriesOf(summaries, summary)) | 0;
      if (left <= 0) return false;
    }
    if (rule === NO_RULE) {
      rule = decoder.ruleFor(window);
      if (rule === NO_RULE) return undefined;
      summary = summaryOf(symbolOf(window, rule));
    }
    bit = (bit + codeLength(rule)) | 0;
    let at = firstStepOf(summaries, summary);
    if (at === 0 || !isSoundRank(wanted)) return undefined;

    let step = steps[at];
    for (;;) {
      for (; rankOf(step) < wanted; step = steps[at]) {
        gap = lesser(gap, (wanted - rankOf(step)) | 0);
        at = (at + jumpOf(step)) | 0;
      }
      if (rankOf(step) !== wanted) {
        if (rankOf(step) !== bumpAt(wanted) || rest === NO_ACTION) break;
        if (--gap > 0) {
          step = steps[++at];
          continue;
        }
      }
      gap = NO_GAP;
      do {
        rest = laterActions(rest) || actionsAt(text, unit++);
        wanted = nextRank(wanted, firstAction(rest));
        step = steps[at = (at + 1) | 0];
      } while (rankOf(step) === wanted);
    }

    if (step !== END_OF_PHRASE) {
      if (rest !== NO_ACTION || addsToKey(step)) return false;
      // Only the value is to be read, so the reader is told no length of key.
      reader?.open(file, start, start + reachOf(state), 0, left);
      reader?.resume(bit, summary, at, 0);
      return true;
    }
    wanted = (wanted + growthOf(summaries, summary)) | 0;
    left = (left - entriesOf(summaries, summary)) | 0;
    if (left <= 0) return false;
  }
}
