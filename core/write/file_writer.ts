import { ClassicWriter } from "../classic/encode.ts";
import { DenseWriter } from "../dense/encode/encode.ts";
import type { Format } from "../types.ts";
import type { EncodedFile, ExtraSection, FileWriter } from "./encoded_file.ts";
import type { MergeCursor } from "./merge_cursor.ts";
import type { Sorter } from "./sorter.ts";
import type { Work } from "./work.ts";
import type { Workspace } from "./workspace.ts";

export { bytesOf } from "./encoded_file.ts";
export type { EncodedFile, ExtraSection, FileWriter };

/** The merge may be paused after about this many bytes of entries. */
const SLICE_BYTES = 1 << 18;

export function fileWriter(format: Format, workspace: Workspace): FileWriter {
  return format === "dense" ? new DenseWriter(workspace) : new ClassicWriter(workspace.report);
}

/** Writes a sorter's entries as a file, and counts those that gave way to a later one. */
export function* writeSorter(
  sorter: Sorter,
  format: Format,
  sections?: readonly ExtraSection[],
): Work<{ file: EncodedFile; repeats: number }> {
  const writer = fileWriter(format, sorter.workspace);
  const repeats = yield* copyEntries(sorter, writer);
  return { file: yield* writer.finish(sections), repeats };
}

function* copyEntries(sorter: Sorter, writer: FileWriter): Work<number> {
  const cursor = yield* sorter.finish();
  while (copySlice(cursor, writer)) {
    sorter.workspace.report("merging", cursor.bytesRead, cursor.totalBytes);
    yield;
  }
  return cursor.repeats;
}

function copySlice(cursor: MergeCursor, writer: FileWriter): boolean {
  for (let bytes = 0; bytes < SLICE_BYTES;) {
    if (!cursor.next()) return false;
    const { key, keyLength, shared, tag, payload, start, end } = cursor;
    writer.add(key, keyLength, shared, tag, payload, start, end);
    bytes += keyLength - shared + end - start;
  }
  return true;
}
