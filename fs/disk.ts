// Synchronous reads from disk, on Deno, Node and Bun. Deno has `node:fs` too, but takes longer to
// load it than to open a file and look a key up.

/** One call reads at most 2 GiB less a byte. */
const MAX_READ_BYTES = 1 << 30;

/** A file that is open for reading. */
export interface InputFile extends Disposable {
  /** Its length when it was opened; `undefined` for a pipe, a device or a folder. */
  readonly size: number | undefined;
  /** Reads from a position, or else from the end of the last read. Returns 0 at the end. */
  read(into: Uint8Array, position?: number): number;
}

/** Opens a file for reading. A failure is the runtime's own error, such as `NotFound` or `ENOENT`. */
export function openPath(path: string | URL): InputFile {
  return "Deno" in globalThis ? openOnDeno(path) : openOnNode(path);
}

/** The bytes from `start` up to `end`, or fewer if the file ends before that. */
export function readRange(file: InputFile, start: number, end: number): Uint8Array {
  const bytes = new Uint8Array(end - start);
  let length = 0;
  for (let count = 1; length < bytes.length && count > 0; length += count) {
    count = file.read(bytes.subarray(length, length + MAX_READ_BYTES), start + length);
  }
  return bytes.subarray(0, length);
}

function openOnDeno(path: string | URL): InputFile {
  const file = Deno.openSync(path);
  const { isFile, size } = file.statSync();
  return {
    size: isFile ? size : undefined,
    read(into, position) {
      if (position !== undefined) file.seekSync(position, Deno.SeekMode.Start);
      return file.readSync(into) ?? 0;
    },
    [Symbol.dispose]: () => file.close(),
  };
}

function openOnNode(path: string | URL): InputFile {
  const fs = globalThis.process?.getBuiltinModule?.("node:fs");
  if (fs === undefined) {
    throw new Error(
      "Cannot open file: only Deno, Node and Bun read from disk; here, pass the file's bytes to " +
        "open, or its URL or a Blob to a reader from @trp/triepack/edge",
    );
  }
  const descriptor = fs.openSync(path, "r");
  const stats = fs.fstatSync(descriptor);
  return {
    size: stats.isFile() ? stats.size : undefined,
    read: (into, position) => fs.readSync(descriptor, into, 0, into.length, position ?? null),
    [Symbol.dispose]: () => fs.closeSync(descriptor),
  };
}
