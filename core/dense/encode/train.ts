// Chooses the phrases, in two passes. Each proposes many by merging pairs, and keeps those that
// pay.
//
// Merging is slow for each symbol that it is given, and parsing is quick. So a draft is made from
// short excerpts, which is enough to find the common phrases. The whole sample is then parsed with
// the draft, which leaves a text several times shorter, and the second pass finds the rest in that.

import { IntList } from "../../write/lists.ts";
import { type Progress, stage } from "../../write/progress.ts";
import type { Work } from "../../write/work.ts";
import type { Workspace } from "../../write/workspace.ts";
import { MAX_BUCKET_TOKENS, VALUE_BYTE } from "../tokens.ts";
import { symbolsPerBucket } from "./budget.ts";
import { bytesIn, type Corpus } from "./corpus.ts";
import { Grammar, type Model, symbolsIn } from "./grammar.ts";
import { PARSE_LARGE_JOB } from "./large_jobs.ts";
import { BARRIER, mergePairs } from "./merge.ts";
import { compile, type Vocabulary } from "./parser.ts";
import { type Parse, unpackParse } from "./pieces.ts";
import { prune } from "./prune.ts";
import { freeSample, sampleOf } from "./sample.ts";
import { PARSE_JOB } from "./segment_jobs.ts";
import { Tokenizer } from "./tokenize.ts";

/** A corpus of no more tokens than this is its own sample. A larger one gives half as many. */
const WHOLE_TOKENS = 1 << 24;
/** A sample that the draft would leave with more symbols than this is thinned, to bound memory. */
const MOST_SYMBOLS = 1 << 22;
const EXCERPT_BYTES = 4096;

/** The draft sees this many tokens for each in the square root of the sample's. */
export const DRAFT_SCALE = 256;
/** But it sees no more than this share, unless that has fewer than so many tokens. */
const MOST_DRAFT_SHARE = 1 / 4;
const LEAST_DRAFT_TOKENS = 1 << 13;
const DRAFT_EXCERPT_BYTES = 512;
/** About the most symbols that a bucket of records has. */
const RECORD_BUCKET_SYMBOLS = 36;

export interface Training extends Vocabulary {
  /** How many symbols a bucket may have. */
  readonly maxSymbols: number;
}

export function* train(corpus: Corpus, workspace: Workspace): Work<Training> {
  const { scratch, report } = workspace;
  const total = bytesIn(corpus);
  const progress: Progress = (fraction) => report("training", fraction * total, total);
  progress(0);
  // Training takes the most memory, and an idle thread would never collect its garbage.
  workspace.restThreads();
  const share = corpus.tokens > WHOLE_TOKENS ? WHOLE_TOKENS / 2 / corpus.tokens : 1;
  const sample = yield* sampleOf(corpus, share, EXCERPT_BYTES, scratch);

  const draftShare = draftShareOf(sample.tokens);
  const excerpts = yield* sampleOf(sample, draftShare, DRAFT_EXCERPT_BYTES, scratch);
  const draft = yield* draftPhrases(excerpts, workspace, stage(progress, 0.1, 0.3));
  freeSample(excerpts, sample, scratch);

  const thinShare = MOST_SYMBOLS / (symbolsIn(draft) / draftShare);
  const thinned = yield* sampleOf(sample, thinShare, EXCERPT_BYTES, scratch);
  // The less that the draft has seen, the more symbols it needs for the same entries. Keys
  // alone form no records, so they are cut as little as may be.
  const trialSymbols = corpus.hasValues
    ? RECORD_BUCKET_SYMBOLS / Math.sqrt(Math.sqrt(draftShare))
    : MAX_BUCKET_TOKENS;
  const training = yield* refinePhrases(
    thinned,
    draft,
    trialSymbols,
    workspace,
    stage(progress, 0.3, 1),
  );
  freeSample(thinned, sample, scratch);
  freeSample(sample, corpus, scratch);
  return training;
}

/** How much of a sample the draft sees. */
function draftShareOf(tokens: number): number {
  const share = Math.min(MOST_DRAFT_SHARE, DRAFT_SCALE / Math.sqrt(tokens));
  return Math.min(1, Math.max(share, LEAST_DRAFT_TOKENS / tokens));
}

/** Phrases for a text that is not cut. */
function* draftPhrases(sample: Corpus, { scratch }: Workspace, progress: Progress): Work<Model> {
  // Room that is never used costs nothing, and growing would cost a copy.
  const text = new IntList(Math.ceil(1.5 * sample.tokens));
  const tokenizer = new Tokenizer();
  for (const segment of sample.segments) {
    text.append(tokenizer.read({ ...segment, records: scratch.get(segment.records) }).tokens);
    yield;
  }
  for (const group of sample.groups) {
    text.append(new Uint16Array(scratch.get(group.bytes)).map((byte) => VALUE_BYTE + byte));
    yield;
  }
  return prune(yield* mergePairs(text.view(), new Grammar(), progress));
}

/**
 * Phrases for the sample as the draft parses it, and a size of bucket to go with them. The sample
 * is cut into buckets of `trialSymbols`. The final cuts will differ, but they too will fall between
 * records, so phrases should not span those.
 */
function* refinePhrases(
  sample: Corpus,
  draft: Model,
  trialSymbols: number,
  workspace: Workspace,
  progress: Progress,
): Work<Training> {
  const { scratch } = workspace;
  const { grammar, tables } = compile(draft);
  const text = new IntList(sample.tokens);
  // What the entries come to in the draft's symbols; and the symbols of large values too.
  let entrySymbols = 0;
  let entryBits = 0;
  let allSymbols = 0;
  let done = 0;
  const take = (parse: Parse): void => {
    allSymbols += appendPieces(parse, text);
    progress(0.5 * ++done / (sample.segments.length + sample.groups.length));
  };
  yield* workspace.each(
    sample.segments,
    PARSE_JOB,
    { ...tables, maxSymbols: trialSymbols },
    (segment) => ({ ...segment, records: scratch.get(segment.records) }),
    (parse) => {
      entrySymbols += parse.uncutSymbols;
      entryBits += parse.uncutBits;
      take(parse);
    },
  );
  yield* workspace.each(
    sample.groups,
    PARSE_LARGE_JOB,
    { ...tables, keepsAll: true },
    ({ bytes, bounds }) => ({ bytes: scratch.get(bytes), bounds }),
    take,
  );

  const model = prune(yield* mergePairs(text.view(), grammar, stage(progress, 0.5, 1)));
  const symbols = entrySymbols * (allSymbols > 0 ? symbolsIn(model) / allSymbols : 1);
  const maxSymbols = symbolsPerBucket({ ...sample, symbols, codedBytes: entryBits / 8 });
  return { ...compile(model), maxSymbols };
}

/**
 * Adds the pieces of a parse to a text, with a barrier after each. Returns their symbols' number.
 */
function appendPieces({ packed }: Parse, text: IntList): number {
  const { symbols, bounds } = unpackParse(packed).pieces;
  for (let piece = 0; piece + 1 < bounds.length; piece++) {
    for (let at = bounds[piece]; at < bounds[piece + 1]; at++) text.push(symbols[at]);
    if (bounds[piece] < bounds[piece + 1]) text.push(BARRIER);
  }
  return symbols.length;
}
