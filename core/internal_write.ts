// What the layers above may use of core/ to write files. It is apart from internal.ts so that a
// program that only reads loads no encoder, even where no bundler would drop one.

export { Grammar } from "./dense/encode/grammar.ts";
export { BARRIER, mergePairs } from "./dense/encode/merge.ts";
export { compile, Parser, type Vocabulary } from "./dense/encode/parser.ts";
export { writePhraseTable } from "./dense/encode/phrase_table.ts";
export type { ParsedPieces } from "./dense/encode/pieces.ts";
export { prune } from "./dense/encode/prune.ts";
export { type FinalCode, finalCode, respell } from "./dense/encode/respell.ts";
export { DRAFT_SCALE } from "./dense/encode/train.ts";
export { encodeOptions, encodeSorted } from "./write/encode_sorted.ts";
export {
  bytesOf,
  type EncodedFile,
  type ExtraSection,
  type FileWriter,
  fileWriter,
  writeSorter,
} from "./write/file_writer.ts";
export { JobRunner } from "./write/job_runner.ts";
export type { Job, Thread, Threads } from "./write/jobs.ts";
export { ByteList, IntList, numbersBelow, ShortList } from "./write/lists.ts";
export { MergeCursor } from "./write/merge_cursor.ts";
export { MergedKeys } from "./write/merged_keys.ts";
export { overall, type Progress, type Report, stage } from "./write/progress.ts";
export type { Scratch, Stored } from "./write/scratch.ts";
export { compareKeys, sortKeys } from "./write/sort.ts";
export { SortedEntries } from "./write/sorted_entries.ts";
export { Sorter } from "./write/sorter.ts";
export { streamFile } from "./write/stream.ts";
export { ValueList } from "./write/value_list.ts";
export { runSync, type Work } from "./write/work.ts";
export { DEFAULT_MEMORY, LEAST_MEMORY, Workspace } from "./write/workspace.ts";
