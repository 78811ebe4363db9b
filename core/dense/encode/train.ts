// Chooses the phrases. Buckets are limited by how many symbols they hold, yet the best phrases depend
// on where buckets end. So phrases are drafted on the uncut text, the cuts are chosen, and the
// phrases refined. Each time many are proposed, by merging, and those that pay are kept.

import { IntList } from "../../write/lists.ts";
import { type Progress, stage } from "../../write/progress.ts";
import type { Stored } from "../../write/scratch.ts";
import type { Work } from "../../write/work.ts";
import type { Workspace } from "../../write/workspace.ts";
import { VALUE_BYTE } from "../tokens.ts";
import { symbolsPerBucket } from "./budget.ts";
import { bytesIn, type Corpus } from "./corpus.ts";
import { Grammar } from "./grammar.ts";
import { PARSE_LARGE_JOB } from "./large_jobs.ts";
import { BARRIER, mergePairs } from "./merge.ts";
import { compile, type Vocabulary } from "./parser.ts";
import { type Parse, unpackParse } from "./pieces.ts";
import { prune } from "./prune.ts";
import { sampleOf } from "./sample.ts";
import { COUNT_JOB, PARSE_JOB } from "./segment_jobs.ts";
import type { StoredSegment } from "./segments.ts";
import { tokenize } from "./tokenize.ts";

/** How a corpus is to be cut into buckets. */
interface Cuts {
  readonly maxSymbols: number;
  /** For each segment that training saw: how many of the draft's symbols come before each entry. */
  readonly counts: Map<StoredSegment, Stored>;
}

export interface Training extends Vocabulary, Cuts {}

export function* train(corpus: Corpus, workspace: Workspace): Work<Training> {
  const { scratch, report } = workspace;
  const total = bytesIn(corpus);
  const progress: Progress = (fraction) => report("training", fraction * total, total);
  progress(0);
  // Drafting takes the most memory, and an idle thread would never collect its garbage.
  workspace.restThreads();
  const sample = yield* sampleOf(corpus, scratch);
  const draft = yield* draftPhrases(sample, workspace, stage(progress, 0.05, 0.6));
  const cuts = yield* measure(sample, draft, workspace, stage(progress, 0.6, 0.75));
  const refined = yield* refinePhrases(sample, draft, cuts, workspace, stage(progress, 0.75, 1));
  if (sample !== corpus) {
    for (const stored of cuts.counts.values()) scratch.free(stored);
    for (const { records } of sample.segments) scratch.free(records);
    for (const { bytes } of sample.groups) scratch.free(bytes);
    cuts.counts.clear();
  }
  return { ...refined, ...cuts };
}

/** The counts that were put aside as these bytes. */
export function countsIn(bytes: Uint8Array): Int32Array {
  return new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
}

/** Phrases for the text as a whole. */
function* draftPhrases(
  sample: Corpus,
  { scratch }: Workspace,
  progress: Progress,
): Work<Vocabulary> {
  // Room that is never used costs nothing, and growing would cost a copy.
  const text = new IntList(Math.ceil(1.5 * sample.tokens));
  for (const segment of sample.segments) {
    text.append(tokenize({ ...segment, records: scratch.get(segment.records) }).tokens);
    yield;
  }
  for (const group of sample.groups) {
    text.append(Uint16Array.from(scratch.get(group.bytes)).map((byte) => VALUE_BYTE + byte));
    yield;
  }
  return compile(prune(yield* mergePairs(text.view(), new Grammar(), progress)));
}

function* measure(
  sample: Corpus,
  draft: Vocabulary,
  workspace: Workspace,
  progress: Progress,
): Work<Cuts> {
  const { scratch } = workspace;
  const counts = new Map<StoredSegment, Stored>();
  const totals = { ...sample, symbols: 0, codedBytes: 0 };
  yield* workspace.each(
    sample.segments,
    COUNT_JOB,
    draft.tables,
    (segment) => ({ ...segment, records: scratch.get(segment.records) }),
    ({ counts: symbols, bits }, segment) => {
      counts.set(segment, scratch.put(new Uint8Array(symbols.buffer)));
      totals.symbols += symbols[segment.count];
      totals.codedBytes += bits / 8;
      progress(counts.size / sample.segments.length);
    },
  );
  return { counts, maxSymbols: symbolsPerBucket(totals) };
}

/** Phrases for the text as it is cut. It extends the draft's grammar, which is then spent. */
function* refinePhrases(
  sample: Corpus,
  draft: Vocabulary,
  { counts, maxSymbols }: Cuts,
  workspace: Workspace,
  progress: Progress,
): Work<Vocabulary> {
  const { scratch } = workspace;
  const text = new IntList(sample.tokens);
  let done = 0;
  const take = ({ packed }: Parse): void => {
    const { symbols, bounds } = unpackParse(packed).pieces;
    for (let piece = 0; piece + 1 < bounds.length; piece++) {
      for (let at = bounds[piece]; at < bounds[piece + 1]; at++) text.push(symbols[at]);
      if (bounds[piece] < bounds[piece + 1]) text.push(BARRIER);
    }
    progress(0.5 * ++done / (sample.segments.length + sample.groups.length));
  };
  yield* workspace.each(sample.segments, PARSE_JOB, { ...draft.tables, maxSymbols }, (segment) => ({
    ...segment,
    records: scratch.get(segment.records),
    counts: countsIn(scratch.get(counts.get(segment)!)),
  }), take);
  yield* workspace.each(
    sample.groups,
    PARSE_LARGE_JOB,
    { ...draft.tables, keepsAll: true },
    ({ bytes, bounds }) => ({ bytes: scratch.get(bytes), bounds }),
    take,
  );
  return compile(prune(yield* mergePairs(text.view(), draft.grammar, stage(progress, 0.5, 1))));
}
