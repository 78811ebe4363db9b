// The files that `merge`, `diff` and `patch` read from end to end.

import { type Input, JsonReader } from "../../json/internal.ts";
import { hasSuggestions } from "../../suggest/layout.ts";
import { named, UsageError } from "../errors.ts";
import type { Shell } from "../shell.ts";
import { isStandardInput } from "./input.ts";
import { openFile } from "./open.ts";

/** What all the files together keep of their pages, and the least that one does. */
const CACHE_BYTES = 32 << 20;
const LEAST_CACHE_BYTES = 1 << 19;

/** Its keys are folded terms that point at ranks, which a copy of the entries would lack. */
const NO_SUGGESTIONS =
  "Cannot merge, compare or patch a file of suggestions: its ranks cover all " +
  "its items; change its source, and encode that again with --suggest";

/** Opens files for some work, and closes them after it. A fault in one is put under its name. */
export async function withInputs<T>(
  paths: readonly string[],
  maxBytes: number | undefined,
  shell: Shell,
  work: (inputs: Input[]) => Promise<T>,
): Promise<T> {
  checkOnePipe(paths);
  const cacheBytes = Math.max(LEAST_CACHE_BYTES, Math.floor(CACHE_BYTES / paths.length));
  const files: Disposable[] = [];
  const inputs: Input[] = [];
  try {
    for (const path of paths) {
      const file = await openFile(path, shell, { cacheBytes, pagedBytes: cacheBytes });
      files.push(file);
      if (hasSuggestions(file.source.store.info)) throw named(path, new Error(NO_SUGGESTIONS));
      inputs.push({
        reader: new JsonReader(file.source, maxBytes),
        blame: (error) => named(path, error),
      });
    }
    return await work(inputs);
  } finally {
    for (const file of files) file[Symbol.dispose]();
  }
}

export function checkOnePipe(paths: readonly string[]): void {
  if (paths.filter(isStandardInput).length > 1) {
    throw new UsageError("Cannot read standard input twice: give a file for one of them");
  }
}
