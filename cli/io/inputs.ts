// The files that `merge`, `diff` and `patch` read from end to end.

import { isTable, type Store } from "../../core/internal.ts";
import { JsonReader, readSource } from "../../json/internal.ts";
import type { Input } from "../../json/internal_write.ts";
import { hasSuggestions } from "../../suggest/layout.ts";
import { displayName, inFile, named, UsageError } from "../errors.ts";
import type { Shell } from "../shell.ts";
import { isStandardInput } from "./input.ts";
import { type LocalStore, openLocalStore } from "./open.ts";

/** What all the files together keep of their pages, and the least that one does. */
const CACHE_BYTES = 32 << 20;
const LEAST_CACHE_BYTES = 1 << 19;

/** Its keys are folded terms that point at ranks, which a copy of the entries would lack. */
const NO_SUGGESTIONS =
  "Cannot merge, compare or patch a file of suggestions: its ranks cover all " +
  "its items; change its source, and encode that again with --suggest";

export interface InputStore {
  readonly path: string;
  readonly store: Store;
}

/** Opens files for some work, and closes them after it. */
export async function withInputs<T>(
  paths: readonly string[],
  shell: Shell,
  work: (inputs: InputStore[]) => Promise<T>,
): Promise<T> {
  checkOnePipe(paths);
  const cacheBytes = Math.max(LEAST_CACHE_BYTES, Math.floor(CACHE_BYTES / paths.length));
  const options = { cacheBytes, pagedBytes: cacheBytes };
  const files: LocalStore[] = [];
  try {
    for (const path of paths) {
      files.push(await inFile(path, () => openLocalStore(path, shell, options)));
      if (hasSuggestions(files.at(-1)!.store.info)) throw named(path, new Error(NO_SUGGESTIONS));
    }
    return await work(files.map(({ store }, i) => ({ path: paths[i], store })));
  } finally {
    for (const file of files) file[Symbol.dispose]();
  }
}

/** Whether the files are tables. It is an error if only some are. */
export function areTables(inputs: readonly InputStore[]): boolean {
  const table = inputs.find(({ store }) => isTable(store.info));
  const other = inputs.find(({ store }) => !isTable(store.info));
  if (!table || !other) return !other;
  const state = `it is not a table, and ${displayName(table.path)} is`;
  const wayOut = "encode both with --table, or neither";
  throw named(other.path, new Error(`Cannot merge or compare file: ${state}; ${wayOut}`));
}

/** A dictionary or a document. A fault in it is put under its name. */
export function asInput({ path, store }: InputStore, maxBytes: number | undefined): Input {
  const blame = (error: unknown): Error => named(path, error);
  try {
    return { reader: new JsonReader(readSource(store), maxBytes), blame };
  } catch (error) {
    throw blame(error);
  }
}

export function checkOnePipe(paths: readonly string[]): void {
  if (paths.filter(isStandardInput).length > 1) {
    throw new UsageError("Cannot read standard input twice: give a file for one of them");
  }
}
