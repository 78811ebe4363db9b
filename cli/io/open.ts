import { openPaged, openStore, run, type Store, type Task } from "../../core/internal.ts";
import { FilePages } from "../../fs/pages.ts";
import { readSource, type Source } from "../../json/internal.ts";
import { inFile, isUrl } from "../errors.ts";
import type { Shell } from "../shell.ts";
import { isStandardInput, openInput, readInput, readRange, readWhole } from "./input.ts";
import { formatOf, SIGNATURE_BYTES } from "./signature.ts";

/** Also the most that is fetched whole: a classic file, or one whose server ignores `Range`. */
export const URL_CACHE_BYTES = 256 << 20;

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

/** A file on this machine. Its store never waits, whether or not it is read by pages. */
export interface LocalStore extends Disposable {
  readonly store: Store;
  /** One of these two is set. */
  readonly bytes?: Uint8Array;
  readonly pages?: FilePages;
}

export interface LocalOptions {
  /** A dense file from this size up is read by pages. Defaults to 4 MiB. */
  readonly pagedBytes?: number;
  /** How much of such a file is kept in memory. Defaults to 32 MiB. */
  readonly cacheBytes?: number;
}

/** Opens a file, or standard input, as a store. Faults do not name the file. */
export async function openLocalStore(
  path: string,
  shell: Shell,
  { pagedBytes = PAGED_BYTES, cacheBytes }: LocalOptions = {},
): Promise<LocalStore> {
  if (isStandardInput(path)) return inMemory(await readInput(path, shell));
  const file = openInput(path);
  let kept: LocalStore | undefined;
  try {
    const isLarge = file.size !== undefined && file.size >= pagedBytes;
    if (!isLarge || formatOf(readRange(file, 0, SIGNATURE_BYTES)) === "classic") {
      return inMemory(await readWhole(file));
    }
    const pages = new FilePages(file, cacheBytes);
    return kept = {
      store: openPaged(pages),
      pages,
      [Symbol.dispose]: () => pages[Symbol.dispose](),
    };
  } finally {
    if (!kept) file[Symbol.dispose]();
  }
}

function inMemory(bytes: Uint8Array): LocalStore {
  formatOf(bytes);
  return { store: openStore(bytes), bytes, [Symbol.dispose]() {} };
}

/**
 * Opens a file of any size, or standard input, in bounded memory if it is a dense file on disk. Its
 * store never waits. A damaged page may show only when it is read, so do the work in `inFile`.
 */
export function openFile(
  path: string,
  shell: Shell,
  options?: LocalOptions,
): Promise<OpenFile & Disposable> {
  return inFile(path, async () => {
    const { store, bytes, [Symbol.dispose]: close } = await openLocalStore(path, shell, options);
    try {
      return { source: readSource(store), isPaged: !bytes, bytes, run, [Symbol.dispose]: close };
    } catch (error) {
      close();
      throw error;
    }
  });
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
    if (isUrl(path)) return await work(await openUrl(path));
    using file = await openFile(path, shell);
    return await work(file);
  });
}

async function openUrl(url: string): Promise<OpenFile> {
  const { openRemote } = await import("../../edge/open.ts");
  const driver = await openRemote(url, { cacheBytes: URL_CACHE_BYTES });
  const source = await driver.run(() => readSource(driver.store));
  return { source, isPaged: driver.isPaged, bytes: driver.bytes, run: (task) => driver.run(task) };
}
