import { detectFormat } from "../../core/signature.ts";
import { run, type Task } from "../../core/task.ts";
import { readSource, type Source } from "../../json/read/source.ts";
import { inFile } from "../errors.ts";
import { lazy } from "../lazy.ts";
import type { Shell } from "../shell.ts";
import { readInput } from "./input.ts";

/** A file in memory, or one that is read by pages. Queries are tasks, and need not know which. */
export interface OpenFile {
  readonly source: Source;
  /** The whole file, if it is in memory. */
  readonly bytes?: Uint8Array;
  run<T>(task: Task<T>): T | Promise<T>;
}

/** Reads and verifies a whole file. Only the reader of its own format is loaded. */
export async function loadFile(path: string, shell: Shell): Promise<OpenFile> {
  const bytes = await readInput(path, shell);
  return inFile(path, async () => {
    const store = detectFormat(bytes) === "classic"
      ? new (await lazy.classic()).ClassicStore(bytes, true)
      : (await lazy.dense()).openDense(bytes, true);
    return { source: readSource(store), bytes, run };
  });
}

/** Opens a file or a URL for queries. A fault in the work is reported under its name. */
export async function withFile<T>(
  path: string,
  shell: Shell,
  work: (file: OpenFile) => T | Promise<T>,
): Promise<T> {
  const file = await loadFile(path, shell);
  return inFile(path, () => work(file));
}
