import { isTable, openPaged, openStore, run, type Store, type Task } from "../../core/internal.ts";
import { readRange } from "../../fs/disk.ts";
import { FilePages } from "../../fs/pages.ts";
import { readSource, type Source } from "../../json/internal.ts";
import { inFile, isUrl } from "../errors.ts";
import type { Shell } from "../shell.ts";
import { isStandardInput, openInput, readInput, readWhole } from "./input.ts";
import { formatOf, SIGNATURE_BYTES } from "./signature.ts";

/** Also the most that is fetched whole: a classic file, or one whose server ignores `Range`. */
export const URL_CACHE_BYTES = 256 << 20;

/** Below this size, a file is read and verified whole about as soon as by pages. */
const PAGED_BYTES = 4 << 20;

/** A file in memory, or one that is read by pages. Queries are tasks, and need not know which. */
export interface OpenStore {
  readonly store: Store;
  /** Whether pages are verified as they are read, and not all at once. */
  readonly isPaged: boolean;
  /** The whole file, unless it is read by pages. */
  readonly bytes?: Uint8Array;
  run<T>(task: Task<T>): T | Promise<T>;
}

/** An open file that is no table. */
export interface OpenFile extends OpenStore {
  readonly source: Source;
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

/**
 * Opens a file of any size, or standard input, in bounded memory if it is a dense file on disk.
 * Faults do not name the file, and a damaged page may show only when it is read: use `inFile`.
 */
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
 * Opens a file or a URL for queries; of a URL or a large dense file, only the pages that they need
 * are read. A fault in the work is reported under the file's name.
 */
export function withStore<T>(
  path: string,
  shell: Shell,
  work: (file: OpenStore) => T | Promise<T>,
): Promise<T> {
  return inFile(path, async () => {
    if (isUrl(path)) return await work(await openUrl(path));
    using local = await openLocalStore(path, shell);
    return await work({ store: local.store, isPaged: !local.bytes, bytes: local.bytes, run });
  });
}

/** As `withStore`, for a command that does not suit a table. */
export function withFile<T>(
  path: string,
  shell: Shell,
  work: (file: OpenFile) => T | Promise<T>,
): Promise<T> {
  return withStore(path, shell, async (file) => await work(await asDocument(file)));
}

/** Refuses a table. `instead` has the flags with which `trp query` does the command's job. */
export async function asDocument(
  file: OpenStore,
  instead: string = "--where COND",
): Promise<OpenFile> {
  if (isTable(file.store.info)) {
    throw new Error(`Cannot use this command on a table: use trp query FILE ${instead}`);
  }
  return { ...file, source: await file.run(() => readSource(file.store)) };
}

async function openUrl(url: string): Promise<OpenStore> {
  const { openRemote } = await import("../../edge/open.ts");
  const driver = await openRemote(url, { cacheBytes: URL_CACHE_BYTES });
  const { store, isPaged, bytes } = driver;
  return { store, isPaged, bytes, run: (task) => driver.run(task) };
}
