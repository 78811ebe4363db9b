import { openStore } from "../../core/open.ts";
import type { Store } from "../../core/store.ts";
import { run, type Task } from "../../core/task.ts";
import { type JsonReader, openReader } from "../../json/reader.ts";
import { inFile } from "../errors.ts";
import type { Shell } from "../shell.ts";
import { readInput } from "./input.ts";

/** A file wholly in memory. */
export interface LoadedFile {
  readonly store: Store;
  readonly reader: JsonReader;
  readonly bytes: Uint8Array;
}

/** A file in memory or read by pages. Queries are tasks, so they need not know which. */
export interface OpenFile {
  readonly store: Store;
  readonly reader: JsonReader;
  readonly bytes?: Uint8Array;
  run<T>(task: Task<T>): T | Promise<T>;
}

/** Reads and verifies a whole file. */
export async function loadFile(path: string, shell: Shell, maxBytes?: number): Promise<LoadedFile> {
  const bytes = await readInput(path, shell);
  return inFile(path, () => {
    const store = openStore(bytes);
    return { store, reader: run(openReader(store, maxBytes)), bytes };
  });
}

/** Opens a file or a URL for queries. A fault in the work is reported under its name. */
export async function withFile<T>(
  path: string,
  shell: Shell,
  work: (file: OpenFile) => T | Promise<T>,
): Promise<T> {
  const file = await loadFile(path, shell);
  return inFile(path, () => work({ ...file, run }));
}
