import type { EncodedFile, ExtraSection, FileWriter } from "../../write/encoded_file.ts";
import { meter } from "../../write/progress.ts";
import type { Stored } from "../../write/scratch.ts";
import { checkKeyLength } from "../../write/sorted_entries.ts";
import type { Work } from "../../write/work.ts";
import type { Workspace } from "../../write/workspace.ts";
import { PADDING_BYTES } from "../fields.ts";
import { writeContainer } from "./container.ts";
import { bytesIn, type Corpus, CorpusWriter } from "./corpus.ts";
import type { Grammar } from "./grammar.ts";
import { IndexWriter } from "./index.ts";
import { PARSE_LARGE_JOB, WRITE_LARGE_JOB } from "./large_jobs.ts";
import { largeSection, type StoredGroup } from "./large_values.ts";
import { writePhraseTable } from "./phrase_table.ts";
import type { Parse } from "./pieces.ts";
import { finalCode } from "./respell.ts";
import { PARSE_JOB, WRITE_JOB } from "./segment_jobs.ts";
import { train } from "./train.ts";

/** Of the stage of writing, the part that the checksums take. */
const CHECKSUM_SHARE = 0.2;

/** A corpus in symbols. */
interface Parsed {
  readonly grammar: Grammar;
  /** How often each symbol occurs in all. */
  readonly uses: Float64Array;
  /** The packed parse of each segment, and of each group of large values. */
  readonly parses: Map<object, Stored>;
}

/**
 * Writes a dense file of any size. The entries are put aside as they come, and then gone over a
 * segment at a time: to sample them, to parse them, and to write them once the code is known.
 */
export class DenseWriter implements FileWriter {
  readonly #workspace: Workspace;
  readonly #corpus: CorpusWriter;

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
    this.#corpus = new CorpusWriter(workspace.scratch);
  }

  add(
    key: Uint8Array,
    keyLength: number,
    known: number,
    tag: number,
    payload: Uint8Array,
    start: number,
    end: number,
  ): void {
    checkKeyLength(keyLength);
    this.#corpus.add(key, keyLength, known, tag, payload, start, end);
  }

  *finish(extras: readonly ExtraSection[] = []): Work<EncodedFile> {
    const workspace = this.#workspace;
    const corpus = this.#corpus.finish();
    const { count: keys, hasValues } = corpus;
    const total = bytesIn(corpus);
    const bucketShare = Math.min(1, ...extras.map((section) => section.bucketShare ?? 1));
    const parsed = keys > 0 ? yield* parseCorpus(corpus, bucketShare, workspace) : undefined;
    const advance = meter(workspace.report, "writing", total);
    const wrote = (bytes: number): void => advance(bytes * (1 - CHECKSUM_SHARE));
    const sections = parsed ? yield* writeSections(corpus, parsed, workspace, wrote) : [];
    return yield* writeContainer(
      workspace.scratch,
      { keys, hasValues, sections, extras },
      (share) => advance(share * total * CHECKSUM_SHARE),
    );
  }
}

function* parseCorpus(corpus: Corpus, bucketShare: number, workspace: Workspace): Work<Parsed> {
  const { scratch } = workspace;
  const { grammar, tables, maxSymbols } = yield* train(corpus, workspace);
  const advance = meter(workspace.report, "parsing", bytesIn(corpus));
  const uses = new Float64Array(grammar.size);
  const parses = new Map<object, Stored>();
  const take = (parse: Parse, item: object, { length }: Stored): void => {
    for (let symbol = 0; symbol < uses.length; symbol++) uses[symbol] += parse.uses[symbol];
    parses.set(item, scratch.put(parse.packed));
    advance(length);
  };
  yield* workspace.each(
    corpus.segments,
    PARSE_JOB,
    { ...tables, maxSymbols: maxSymbols * bucketShare },
    (segment) => ({ ...segment, records: scratch.get(segment.records) }),
    (parse, segment) => take(parse, segment, segment.records),
  );
  yield* workspace.each(
    corpus.groups,
    PARSE_LARGE_JOB,
    { ...tables, keepsAll: false },
    ({ bytes, bounds }) => ({ bytes: scratch.get(bytes), bounds }),
    (parse, group) => take(parse, group, group.bytes),
  );
  return { grammar, uses, parses };
}

function* writeSections(
  { segments, groups }: Corpus,
  parsed: Parsed,
  workspace: Workspace,
  advance: (bytes: number) => void,
): Work<Stored[][]> {
  const { scratch } = workspace;
  const { parses } = parsed;
  const { grammar, code } = finalCode(parsed);
  const index = new IndexWriter(workspace);
  const blocks: Stored[] = [];
  yield* workspace.each(segments, WRITE_JOB, code, (segment) => ({
    ...segment,
    records: scratch.take(segment.records),
    packed: scratch.take(parses.get(segment)!),
  }), ({ bytes, summaries }, segment) => {
    blocks.push(scratch.put(bytes));
    index.add(summaries);
    advance(segment.records.length);
  });
  const written: StoredGroup[] = [];
  yield* workspace.each(groups, WRITE_LARGE_JOB, code, (group) => ({
    bytes: scratch.take(group.bytes),
    bounds: group.bounds,
    packed: scratch.take(parses.get(group)!),
  }), ({ bytes, bounds }, group) => {
    written.push({ bytes: scratch.put(bytes), bounds });
    advance(group.bytes.length);
  });
  const padded = (parts: Stored[]): Stored[] =>
    parts.length > 0 ? [...parts, scratch.put(new Uint8Array(PADDING_BYTES))] : parts;
  return [
    [scratch.put(writePhraseTable(grammar, code))],
    padded(yield* index.finish()),
    padded(blocks),
    padded(largeSection(scratch, groups, written)),
  ];
}
