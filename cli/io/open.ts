import { openStore } from "../../core/open.ts";
import { run, type Task } from "../../core/task.ts";
import type { Driver } from "../../edge/driver.ts";
import { readSource, type Source } from "../../json/read/source.ts";
import { inFile, isUrl } from "../errors.ts";
import type { Shell } from "../shell.ts";
import { isStandardInput, readInput } from "./input.ts";
import { openPages, openUrl } from "./paged.ts";

/** Below this size, a file is read and verified whole about as soon as by pages. */
const PAGED_BYTES = 4 << 20;

/** A file in memory, or one that is read by pages. Queries are tasks, and need not know which. */
export interface OpenFile {
  readonly source: Source;
  /** Whether pages are verified as they are read, and not all at once. */
  readonly isPaged: boolean;
  /** The whole file, unless it is read by pages. */
  readonly bytes?: Uint8Array;
  run<T>(task: Task<T>): T | Promise<T>;
}

/** Reads and verifies a whole file. */
export async function loadFile(path: string, shell: Shell): Promise<OpenFile> {
  const bytes = await readInput(path, shell);
  return inFile(path, () => ({ source: readSource(openStore(bytes)), isPaged: false, bytes, run }));
}

/**
 * Opens a file or a URL for queries; of a URL or a large dense file, only the pages that they need
 * are read. A fault in the work is reported under the file's name.
 */
export function withFile<T>(
  path: string,
  shell: Shell,
  work: (file: OpenFile) => T | Promise<T>,
): Promise<T> {
  return inFile(path, async () => {
    if (isUrl(path)) return work(await driven(await openUrl(path)));
    if (isStandardInput(path) || Deno.statSync(path).size < PAGED_BYTES) {
      return work(await loadFile(path, shell));
    }
    using file = Deno.openSync(path);
    const driver = await openPages(file);
    return await work(driver ? await driven(driver) : await loadFile(path, shell));
  });
}

async function driven(driver: Driver): Promise<OpenFile> {
  const source = await driver.run(() => readSource(driver.store));
  return { source, isPaged: driver.isPaged, bytes: driver.bytes, run: (task) => driver.run(task) };
}
