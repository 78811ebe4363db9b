import { toBytes } from "@std/streams/to-bytes";
import { type InputFile, openPath, readRange } from "../../fs/disk.ts";
import { inFile, isUrl } from "../errors.ts";
import type { Shell } from "../shell.ts";
import { allowSignals } from "./cleanup.ts";

/** Deno opens these paths only with every permission, so they are read as the stream they name. */
const STANDARD_INPUT = ["-", "/dev/stdin", "/dev/fd/0", "/proc/self/fd/0"];

const CHUNK_BYTES = 64 << 10;

export function isStandardInput(path: string): boolean {
  return STANDARD_INPUT.includes(path);
}

/** Opens a file by its path. Standard input is the caller's to look for. */
export function openInput(path: string): InputFile {
  if (isUrl(path)) throw new Error("Cannot read a URL with this command: download it first");
  return openPath(path);
}

/** The whole of a file, or of standard input for `-`. */
export function readInput(path: string, shell: Shell): Promise<Uint8Array> {
  return inFile(path, async () => {
    if (isStandardInput(path)) return await toBytes(shell.io.stdin.readable);
    using file = openInput(path);
    return await readWhole(file);
  });
}

/** All of a file that has just been opened. */
export async function readWhole(file: InputFile): Promise<Uint8Array> {
  // Some files that have contents, as in /proc, say that their size is 0.
  if (file.size) return readRange(file, 0, file.size);
  const chunks = chunksOf(file);
  return await toBytes(
    new ReadableStream({
      pull(stream) {
        const { done, value } = chunks.next();
        if (done) stream.close();
        else stream.enqueue(value);
      },
    }),
  );
}

/** A file or standard input, a chunk at a time. A pipe has no `total`. */
export async function* streamInput(
  path: string,
  shell: Shell,
  onRead?: (bytes: number, total: number | undefined) => void,
): AsyncGenerator<Uint8Array> {
  using file = isStandardInput(path) ? undefined : openInput(path);
  let bytes = 0;
  for await (const chunk of file ? chunksOf(file) : shell.io.stdin.readable) {
    onRead?.(bytes += chunk.length, file?.size || undefined);
    yield chunk;
    await allowSignals();
  }
}

function* chunksOf(file: InputFile): Generator<Uint8Array> {
  for (;;) {
    const chunk = new Uint8Array(CHUNK_BYTES);
    const length = file.read(chunk);
    if (length === 0) return;
    yield length === CHUNK_BYTES ? chunk : chunk.slice(0, length);
  }
}
