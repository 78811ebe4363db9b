import type { Stats } from "node:fs";
import { causeOf, FileError } from "../errors.ts";
import { builtin } from "../runtime/mod.ts";
import { allowSignals, awaitSignals, removeAtEnd } from "./cleanup.ts";
import { writeAll } from "./write_all.ts";

/** A file's contents. Each chunk is written before the next is asked for, so it may be reused. */
export type Chunks<T = string | Uint8Array> = Iterable<T> | AsyncIterable<T>;

const PERMISSION_BITS = 0o777;

/**
 * Writes a file whole or not at all: to a new file beside it, which then takes its name.
 * A symbolic link is followed, and a device or pipe is written in place.
 */
export async function replaceFile(path: string, chunks: Chunks): Promise<void> {
  const fs = builtin("node:fs");
  const open = (name: string, flags: string | number, mode?: number) => {
    const descriptor = attempt(path, () => fs.openSync(name, flags, mode));
    return { descriptor, [Symbol.dispose]: () => fs.closeSync(descriptor) };
  };
  const fill = async (descriptor: number): Promise<void> => {
    for await (const chunk of chunks) {
      attempt(path, () => writeAll(chunk, (bytes) => fs.writeSync(descriptor, bytes)));
      await allowSignals();
    }
  };

  const old = attempt(path, () => fs.statSync(path, { throwIfNoEntry: false }));
  if (old) {
    // A rename needs no right to the old file, so ask for one: a read-only file stays as it is.
    using existing = open(path, fs.constants.O_WRONLY);
    if (!old.isFile()) return await fill(existing.descriptor);
  }

  const target = attempt(path, () => followLinks(path));
  const draft = nameBeside(target, "tmp");
  using _removal = removeAtEnd(draft);
  {
    using file = open(draft, "wx", old ? 0o600 : 0o666);
    await fill(file.descriptor);
    if (old) copyAccess(old, file.descriptor);
    attempt(path, () => fs.fsyncSync(file.descriptor));
  }
  await awaitSignals();
  attempt(path, () => fs.renameSync(draft, target));
}

/** Fails as `replaceFile` would at its start, so that long work need not be done in vain. */
export function checkReplaceable(path: string): void {
  const fs = builtin("node:fs");
  const old = attempt(path, () => fs.statSync(path, { throwIfNoEntry: false }));
  // To open a pipe would wait for its reader, and to close it would end that reader's input.
  if (old && !old.isFile() && !old.isDirectory()) return;
  attempt(path, () => {
    if (old) fs.closeSync(fs.openSync(path, fs.constants.O_WRONLY));
    const probe = nameBeside(followLinks(path), "probe");
    fs.closeSync(fs.openSync(probe, "wx", 0o600));
    fs.unlinkSync(probe);
  });
}

/** Runs a step of writing `path`, and puts that name in front of any fault. */
function attempt<T>(path: string, step: () => T): T {
  try {
    return step();
  } catch (error) {
    throw new FileError(`${path}: Cannot write file: ${causeOf(error)}`, { cause: error });
  }
}

function nameBeside(path: string, extension: string): string {
  return `${folderOf(path)}.trp-${crypto.randomUUID()}.${extension}`;
}

/** Only root may give a file away, and some file systems have no modes: each is best effort. */
function copyAccess({ uid, gid, mode }: Stats, descriptor: number): void {
  const { fchmodSync, fchownSync } = builtin("node:fs");
  tolerate(() => fchownSync(descriptor, -1, gid));
  tolerate(() => fchmodSync(descriptor, mode & PERMISSION_BITS));
  tolerate(() => fchownSync(descriptor, uid, -1));
}

/** Where a chain of links ends, though no file be there yet. `stat` has ruled out a loop. */
function followLinks(path: string): string {
  const { lstatSync, readlinkSync } = builtin("node:fs");
  while (lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) {
    const link = readlinkSync(path);
    path = builtin("node:path").isAbsolute(link) ? link : folderOf(path) + link;
  }
  return path;
}

/** A path up to and with its last separator. It is not normalized: `..` may follow a link. */
function folderOf(path: string): string {
  const { sep } = builtin("node:path");
  return path.slice(
    0,
    Math.max(path.lastIndexOf("/"), path.lastIndexOf(sep)) + 1,
  );
}

function tolerate(step: () => void): void {
  try {
    step();
  } catch {
    // The caller has no use for the failure.
  }
}
