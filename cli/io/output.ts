import { decodeUtf8 } from "../../core/internal.ts";
import { UsageError } from "../errors.ts";
import { builtin } from "../runtime/mod.ts";
import { escapeControls, type Shell } from "../shell.ts";
import { type Chunks, replaceFile } from "./atomic_file.ts";
import { allowSignals } from "./cleanup.ts";
import { isStandardInput } from "./input.ts";

/** What lays text out on a terminal, and so is shown as it is. */
const LAYOUT = "\n\t";

/** Text that waits longer outlives a minor collection, and V8 then doubles its young generation. */
const GATHER_LENGTH = 1 << 12;

const STANDARD_OUTPUT = ["-", "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"];

export function isStandardOutput(path: string | undefined): path is undefined {
  return path === undefined || STANDARD_OUTPUT.includes(path);
}

/** Refuses to send a binary file to a terminal. Call it before long work, to fail early. */
export function checkBinaryOutput(
  path: string | undefined,
  shell: Shell,
): void {
  if (isStandardOutput(path) && shell.isTerminal) {
    throw new UsageError(
      "Cannot write binary data to a terminal: use -o FILE, or a pipe",
    );
  }
}

/** Refuses to put a result in the place of its own input, which it could not give back. */
export function checkApart(path: string | undefined, input: string): void {
  if (isStandardOutput(path) || !isSameFile(path, input)) return;
  throw new UsageError(`Cannot write to ${path}: it is the input; choose another name`);
}

function isSameFile(path: string, input: string): boolean {
  const { fstatSync, realpathSync, statSync } = builtin("node:fs");
  try {
    const file = statSync(path, { bigint: true });
    if (!file.isFile()) return false;
    if (!isStandardInput(input)) return realpathSync.native(path) === realpathSync.native(input);
    // What a shell's `<` has opened has no name. Some file systems number no files.
    const { dev, ino } = fstatSync(0, { bigint: true });
    return Boolean(ino) && ino === file.ino && dev === file.dev;
  } catch {
    // Reading or writing it reports the fault.
    return false;
  }
}

/** Writes to the `-o` file, or to standard output. A terminal gets the bytes only if plain text. */
export async function writeBytes(
  path: string | undefined,
  bytes: Uint8Array,
  shell: Shell,
): Promise<void> {
  if (!isStandardOutput(path)) return await replaceFile(path, [bytes]);
  if (shell.isTerminal) {
    const text = decodeUtf8(bytes, 0, bytes.length)?.replaceAll("\r\n", "\n");
    if (text === undefined || escapeControls(text, LAYOUT) !== text) {
      checkBinaryOutput(path, shell);
    }
  }
  shell.write(bytes);
}

/** Writes a binary file of any size to the `-o` file, or to standard output but for a terminal. */
export async function writeChunks(
  path: string | undefined,
  chunks: Chunks<Uint8Array>,
  shell: Shell,
): Promise<void> {
  if (!isStandardOutput(path)) return await replaceFile(path, chunks);
  checkBinaryOutput(path, shell);
  for await (const chunk of chunks) {
    shell.write(chunk);
    await allowSignals();
  }
}

/**
 * Writes to the `-o` file, or to standard output. A terminal gets control characters spelled out.
 * Long work that has no text yet yields an empty piece, which gives Ctrl-C its turn.
 */
export async function writeText(
  path: string | undefined,
  pieces: Iterable<string>,
  shell: Shell,
): Promise<void> {
  if (!isStandardOutput(path)) return await replaceFile(path, gather(pieces));
  for (const chunk of gather(pieces)) {
    shell.write(shell.isTerminal ? escapeControls(chunk, LAYOUT) : chunk);
    await allowSignals();
  }
}

function* gather(pieces: Iterable<string>): Generator<string> {
  let chunk = "";
  for (const piece of pieces) {
    chunk += piece;
    if (chunk.length < GATHER_LENGTH && piece !== "") continue;
    yield chunk;
    chunk = "";
  }
  yield chunk;
}
