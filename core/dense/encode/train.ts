// Chooses the phrases. Each stage proposes many, by merging, and keeps those that pay.

import { IntList } from "../../write/lists.ts";
import { eachSlice, type Progress, stage } from "../../write/progress.ts";
import { Grammar } from "./grammar.ts";
import { BARRIER, mergePairs } from "./merge.ts";
import { Parser } from "./parser.ts";
import type { Pieces } from "./pieces.ts";
import { prune } from "./prune.ts";

/** Training sees at most this many tokens, which bounds its time and memory. */
const SAMPLE_TOKENS = 1 << 24;
/** A longer text is sampled evenly, in runs of this many tokens. */
const RUN_TOKENS = 1 << 12;

/** Phrases for the text as a whole. */
export function draftPhrases(tokens: Uint16Array, progress: Progress): Parser {
  const sample = new Int32Array(Math.min(tokens.length, SAMPLE_TOKENS));
  for (let at = 0; at < sample.length; at += RUN_TOKENS) {
    const from = Math.floor(at * (tokens.length / sample.length));
    sample.set(tokens.subarray(from, from + RUN_TOKENS), at);
  }
  return new Parser(prune(mergePairs(sample, new Grammar(), progress)));
}

/** Phrases for the text as it is cut. It extends the draft's grammar, which is then spent. */
export function refinePhrases(
  tokens: Uint16Array,
  { starts, ends }: Pieces,
  draft: Parser,
  progress: Progress,
): Parser {
  const share = Math.min(1, SAMPLE_TOKENS / tokens.length);
  const sample = new IntList();
  // How many more tokens the sample should have by now.
  let due = 0;
  eachSlice(starts.length, stage(progress, 0, 0.5), (from, to) => {
    for (let i = from; i < to; i++) {
      for (let start = starts[i]; start < ends[i]; start += RUN_TOKENS) {
        const length = Math.min(RUN_TOKENS, ends[i] - start);
        due += length * share;
        if (due < length) continue;
        due -= length;
        draft.parse(tokens, start, start + length, sample);
        sample.push(BARRIER);
      }
    }
  });
  return new Parser(prune(mergePairs(sample.view(), draft.grammar, stage(progress, 0.5, 1))));
}
