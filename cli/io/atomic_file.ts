import type { Stats } from "node:fs";
import { causeOf, FileError } from "../errors.ts";
import { builtin } from "../runtime/mod.ts";
import { allowSignals, awaitSignals, removeAtEnd } from "./cleanup.ts";
import { writeAll } from "./write_all.ts";

/** A file's contents. Each chunk is written before the next is asked for, so it may be reused. */
export type Chunks<T = string | Uint8Array> = Iterable<T> | AsyncIterable<T>;

const PERMISSION_BITS = 0o777;

/**
 * Windows, and a share of its from any system, refuses a rename with one of these while another
 * program has either file open: a virus scanner, say, which lets go soon.
 */
const IN_USE = ["EACCES", "EBUSY", "EPERM"];
/** Ten seconds in all. */
const RENAME_RETRIES = 100;
const RETRY_MS = 100;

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
  if (old && !old.isFile()) {
    using existing = open(path, fs.constants.O_WRONLY);
    return await fill(existing.descriptor);
  }
  if (old) attempt(path, () => checkWritable(path));

  const target = attempt(path, () => followLinks(path));
  const draft = nameBeside(target, "tmp");
  using removal = removeAtEnd(draft);
  {
    using file = open(draft, "wx", old ? 0o600 : 0o666);
    await fill(file.descriptor);
    if (old) copyAccess(old, file.descriptor);
    attempt(path, () => fs.fsyncSync(file.descriptor));
  }
  await awaitSignals();
  try {
    await renameWhenFree(draft, target);
  } catch (error) {
    removal.cancel();
    throw new FileError(
      `${path}: Cannot replace file: ${causeOf(error)}; the new file is whole, and kept as ` +
        `${draft}: close any program that has the old one open, and rename it`,
      { cause: error },
    );
  }
}

async function renameWhenFree(from: string, to: string): Promise<void> {
  for (let retries = 0;; retries++) {
    try {
      return builtin("node:fs").renameSync(from, to);
    } catch (error) {
      if (retries === RENAME_RETRIES || !IN_USE.includes(codeOf(error))) throw error;
    }
    await new Promise((resume) => setTimeout(resume, RETRY_MS));
  }
}

/** A rename needs no right to the old file, so this asks for one: a read-only file stays as it is. */
function checkWritable(path: string): void {
  const fs = builtin("node:fs");
  try {
    fs.closeSync(fs.openSync(path, fs.constants.O_WRONLY));
  } catch (error) {
    // The program that has it locked may let go before the rename.
    if (codeOf(error) !== "EBUSY") throw error;
  }
}

function codeOf(error: unknown): string {
  return (error as { code?: string }).code ?? "";
}

/** Fails as `replaceFile` would at its start, so that long work need not be done in vain. */
export function checkReplaceable(path: string): void {
  const fs = builtin("node:fs");
  const old = attempt(path, () => fs.statSync(path, { throwIfNoEntry: false }));
  // To open a pipe would wait for its reader, and to close it would end that reader's input.
  if (old && !old.isFile() && !old.isDirectory()) return;
  attempt(path, () => {
    if (old) checkWritable(path);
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
