import { checkOptions, misuse } from "../checks.ts";
import { encodeClassic } from "../classic/encode.ts";
import { DenseWriter } from "../dense/encode/encode.ts";
import type { EncodeOptions } from "../types.ts";
import { bytesOf, type OptionalSection } from "./encoded_file.ts";
import { ByteList } from "./lists.ts";
import { overall, type Progress } from "./progress.ts";
import type { SortedEntries } from "./sorted_entries.ts";
import { runSync } from "./work.ts";
import { Workspace } from "./workspace.ts";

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
  sections?: readonly OptionalSection[],
): Uint8Array<ArrayBuffer> {
  const { format, onProgress } = encodeOptions(options);
  const unfinished: Progress = (fraction) => fraction < 1 && onProgress(fraction);
  const file = format === "dense"
    ? encodeDense(entries, unfinished, sections)
    : encodeClassic(entries, unfinished);
  onProgress(1);
  return file;
}

function encodeDense(
  entries: SortedEntries,
  progress: Progress,
  sections: readonly OptionalSection[] | undefined,
): Uint8Array<ArrayBuffer> {
  const writer = new DenseWriter(new Workspace({ report: overall(progress) }));
  const { shared, suffixes, bounds, values } = entries;
  const key = new ByteList();
  for (let i = 0; i < entries.count; i++) {
    key.length = shared.items[i];
    key.append(suffixes.items, bounds.items[i], bounds.items[i + 1]);
    const tag = values.tags.items[i];
    const start = values.bounds.items[i];
    const end = values.bounds.items[i + 1];
    writer.add(key.items, key.length, shared.items[i], tag, values.payloads.items, start, end);
  }
  return bytesOf(runSync(writer.finish(sections)));
}
