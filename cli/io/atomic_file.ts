import { causeOf, FileError } from "../errors.ts";

type Chunks = Iterable<string | Uint8Array>;

const IS_WINDOWS = Deno.build.os === "windows";

/** The signals that end a command, with the exit code that a shell reports for each. */
const SIGNALS: readonly [Deno.Signal, number][] = IS_WINDOWS
  ? [["SIGINT", 130]]
  : [["SIGHUP", 129], ["SIGINT", 130], ["SIGTERM", 143]];

/** The longest wait for a signal that has been sent. A file system's own limit sends none. */
const SIGNAL_WAIT_MS = 1000;

/** `EFBIG`, for which Deno has no class of error. */
const FILE_TOO_LARGE = "(os error 27)";

const PERMISSION_BITS = 0o777;

/**
 * Writes a file whole or not at all: to a new file beside it, which then takes its name.
 * A symbolic link is followed, and a device or pipe is written in place.
 */
export async function replaceFile(path: string, chunks: Chunks): Promise<void> {
  const attempt = async <T>(step: () => T | Promise<T>): Promise<T> => {
    try {
      return await step();
    } catch (error) {
      throw new FileError(`${path}: Cannot write file: ${causeOf(error)}`, { cause: error });
    }
  };
  const fill = async (file: Deno.FsFile): Promise<void> => {
    using limit = catchSizeLimit();
    for (const chunk of chunks) await attempt(() => writeAll(file, chunk).catch(limit.rethrow));
  };

  const old = await attempt(() => unlessAbsent(() => Deno.statSync(path)));
  if (old && !old.isFile) {
    using device = await attempt(() => Deno.open(path, { write: true }));
    return await fill(device);
  }

  // A rename needs no right to the old file, so ask for one: a read-only file stays as it is.
  if (old) await attempt(() => Deno.openSync(path, { write: true }).close());
  const target = await attempt(() => followLinks(path));
  const draft = `${folderOf(target)}.trp-${crypto.randomUUID()}.tmp`;
  using _cleanup = removeAtEnd(draft);
  {
    const mode = old ? 0o600 : 0o666;
    using file = await attempt(() => Deno.openSync(draft, { write: true, createNew: true, mode }));
    await fill(file);
    if (old) copyAccess(old, draft);
    await attempt(() => file.sync());
  }
  await attempt(() => Deno.renameSync(draft, target));
}

/** The writes are asynchronous so that a signal's listener gets its turn between them. */
async function writeAll(file: Deno.FsFile, chunk: string | Uint8Array): Promise<void> {
  const bytes = typeof chunk === "string" ? new TextEncoder().encode(chunk) : chunk;
  for (let at = 0; at < bytes.length;) at += await file.write(bytes.subarray(at));
}

/**
 * Makes a write past the process's limit on file size fail as on a full disk. Deno takes the signal
 * on another thread, and kills the process if the listener is gone by then, so `rethrow` awaits it.
 */
function catchSizeLimit(): Disposable & { rethrow(error: unknown): Promise<never> } {
  const { promise: heard, resolve: listener } = Promise.withResolvers<void>();
  if (!IS_WINDOWS) Deno.addSignalListener("SIGXFSZ", listener);
  return {
    async rethrow(error) {
      if (String(error).includes(FILE_TOO_LARGE)) {
        const timer = setTimeout(listener, SIGNAL_WAIT_MS);
        await heard;
        clearTimeout(timer);
      }
      throw error;
    },
    [Symbol.dispose]() {
      if (!IS_WINDOWS) Deno.removeSignalListener("SIGXFSZ", listener);
    },
  };
}

/** Removes a file, if it is still there, when its scope ends or a signal ends the process. */
function removeAtEnd(path: string): Disposable {
  const remove = (): void => tolerate(() => Deno.removeSync(path));
  const listeners = SIGNALS.map(([signal, code]) => {
    const listener = (): void => {
      remove();
      Deno.exit(code);
    };
    Deno.addSignalListener(signal, listener);
    return [signal, listener] as const;
  });
  return {
    [Symbol.dispose]() {
      remove();
      for (const [signal, listener] of listeners) Deno.removeSignalListener(signal, listener);
    },
  };
}

/** Only root may give a file away, and some file systems have no modes: each is best effort. */
function copyAccess({ uid, gid, mode }: Deno.FileInfo, path: string): void {
  tolerate(() => Deno.chownSync(path, null, gid));
  if (mode !== null) tolerate(() => Deno.chmodSync(path, mode & PERMISSION_BITS));
  tolerate(() => Deno.chownSync(path, uid, null));
}

/** Where a chain of links ends, though no file be there yet. `stat` has ruled out a loop. */
function followLinks(path: string): string {
  while (unlessAbsent(() => Deno.lstatSync(path))?.isSymlink) {
    const link = Deno.readLinkSync(path);
    path = /^([a-z]:)?[/\\]/i.test(link) ? link : folderOf(path) + link;
  }
  return path;
}

/** A path up to and with its last separator. */
function folderOf(path: string): string {
  const backslash = IS_WINDOWS ? path.lastIndexOf("\\") : -1;
  return path.slice(0, Math.max(path.lastIndexOf("/"), backslash) + 1);
}

function unlessAbsent<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return undefined;
    throw error;
  }
}

function tolerate(step: () => void): void {
  try {
    step();
  } catch {
    // The caller has no use for the failure.
  }
}
