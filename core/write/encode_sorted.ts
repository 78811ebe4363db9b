import { checkOptions, misuse } from "../checks.ts";
import { encodeClassic } from "../classic/encode.ts";
import { DenseWriter } from "../dense/encode/encode.ts";
import type { EncodeOptions } from "../types.ts";
import { bytesOf, type ExtraSection } from "./encoded_file.ts";
import type { EntryBatch } from "./entry_batch.ts";
import { ByteList } from "./lists.ts";
import { eachSlice, overall, type Progress, stage } from "./progress.ts";
import { orderKeys } from "./sort.ts";
import { SortedEntries } from "./sorted_entries.ts";
import type { ValueList } from "./value_list.ts";
import { runSync } from "./work.ts";
import { Workspace } from "./workspace.ts";

/** The part of the reported progress that sorting takes. */
const SORTING_SHARE = 0.1;

/** Checks the options, and fills in what they leave out. */
export function encodeOptions(options: EncodeOptions = {}): Required<EncodeOptions> {
  const { format = "classic", onProgress = (): void => {} } = checkOptions("options", options);
  if (format !== "classic" && format !== "dense") {
    throw new RangeError(`Cannot use format ${String(format)}: expected "classic" or "dense"`);
  }
  if (typeof onProgress !== "function") misuse("onProgress", onProgress, "a function");
  return { format, onProgress };
}

/** Writes entries that are already in order as a file. Only a dense one takes more sections. */
export function encodeSorted(
  entries: SortedEntries,
  options?: EncodeOptions,
  sections?: readonly ExtraSection[],
): Uint8Array<ArrayBuffer> {
  const { format, onProgress } = encodeOptions(options);
  return reporting(onProgress, (progress) => {
    if (format === "classic") return encodeClassic(entries, progress);
    const writer = denseWriter(progress);
    copySorted(entries, writer);
    return bytesOf(runSync(writer.finish(sections)));
  });
}

/** Writes entries that are in any order as a file. Of equal keys, the last stays. */
export function encodeBatch(
  batch: EntryBatch,
  { format, onProgress }: Required<EncodeOptions>,
): Uint8Array<ArrayBuffer> {
  const { keys, bounds, values } = batch;
  const sorting = stage(onProgress, 0, SORTING_SHARE);
  return reporting(stage(onProgress, SORTING_SHARE, 1), (progress) => {
    if (format === "classic") {
      const entries = new SortedEntries();
      eachDistinct(batch, sorting, (entry, shared) => {
        entries.addKey(keys.items, bounds.items[entry], bounds.items[entry + 1], shared);
        entries.values.addFrom(values, entry);
      });
      return encodeClassic(entries, progress);
    }
    const writer = denseWriter(progress);
    const key = new ByteList();
    eachDistinct(batch, sorting, (entry, shared) => {
      key.length = shared;
      key.append(keys.items, bounds.items[entry] + shared, bounds.items[entry + 1]);
      addEntry(writer, key, shared, values, entry);
    });
    return bytesOf(runSync(writer.finish()));
  });
}

/** Visits the entries that stay, in order, with how much of its key each shares with the last. */
function eachDistinct(
  batch: EntryBatch,
  progress: Progress,
  visit: (entry: number, shared: number) => void,
): void {
  const bounds = batch.bounds.view();
  const { order, shared } = orderKeys(batch.keys.items, bounds);
  eachSlice(order.length, progress, (from, to) => {
    for (let i = from; i < to; i++) {
      // The next key is not below this one, so if it is all shared then the two are equal.
      const next = i + 1 < order.length ? order[i + 1] : undefined;
      if (next !== undefined && shared[i + 1] === bounds[next + 1] - bounds[next]) {
        shared[i + 1] = shared[i];
      } else visit(order[i], shared[i]);
    }
  });
}

/** Does an encode, and reports that it is complete only when the file is ready. */
function reporting<T>(onProgress: Progress, encode: (progress: Progress) => T): T {
  const file = encode((fraction) => fraction < 1 && onProgress(fraction));
  onProgress(1);
  return file;
}

function denseWriter(progress: Progress): DenseWriter {
  return new DenseWriter(new Workspace({ report: overall(progress) }));
}

function copySorted(
  { count, shared, suffixes, bounds, values }: SortedEntries,
  writer: DenseWriter,
): void {
  const key = new ByteList();
  for (let i = 0; i < count; i++) {
    key.length = shared.items[i];
    key.append(suffixes.items, bounds.items[i], bounds.items[i + 1]);
    addEntry(writer, key, shared.items[i], values, i);
  }
}

function addEntry(
  writer: DenseWriter,
  key: ByteList,
  shared: number,
  { tags, payloads, bounds }: ValueList,
  value: number,
): void {
  const start = bounds.items[value];
  const end = bounds.items[value + 1];
  writer.add(key.items, key.length, shared, tags.items[value], payloads.items, start, end);
}
