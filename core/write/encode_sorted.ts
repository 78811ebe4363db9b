import type { Progress } from "./progress.ts";
import type { SortedEntries } from "./sorted_entries.ts";
import { checkOptions, misuse } from "../checks.ts";
import { encodeClassic } from "../classic/encode.ts";
import { encodeDense } from "../dense/encode/encode.ts";
import type { EncodeOptions } from "../types.ts";

/** Checks the options, and fills in what they leave out. */
export function encodeOptions(options: EncodeOptions = {}): Required<EncodeOptions> {
  const { format = "classic", onProgress = (): void => {} } = checkOptions("options", options);
  if (format !== "classic" && format !== "dense") {
    throw new RangeError(`Cannot use format ${String(format)}: expected "classic" or "dense"`);
  }
  if (typeof onProgress !== "function") misuse("onProgress", onProgress, "a function");
  return { format, onProgress };
}

/** Writes entries that are already in order as a file. */
export function encodeSorted(
  entries: SortedEntries,
  options?: EncodeOptions,
): Uint8Array<ArrayBuffer> {
  const { format, onProgress } = encodeOptions(options);
  const unfinished: Progress = (fraction) => fraction < 1 && onProgress(fraction);
  const file = (format === "dense" ? encodeDense : encodeClassic)(entries, unfinished);
  onProgress(1);
  return file;
}
