// Lets each class open a file on disk, though none of them imports the code that reads one.

import { misuse } from "./checks.ts";
import type { PagedFile } from "./dense/paged_file.ts";
import type { OpenOptions } from "./types.ts";

/**
 * A file on disk, which `open` takes in place of a file's bytes. Only `openFile`, in
 * `@trp/triepack/fs`, makes one.
 *
 * @example
 * ```ts
 * import { Dict, encode, type FileSource } from "@trp/triepack";
 * import { openFile } from "@trp/triepack/fs";
 * import { assertEquals } from "@std/assert";
 *
 * const path = await Deno.makeTempFile();
 * await Deno.writeFile(path, encode({ cat: 3 }, { format: "dense" }));
 *
 * const source: FileSource = openFile(path);
 * assertEquals(Dict.open(source).get("cat"), 3);
 * source.close();
 * await Deno.remove(path);
 * ```
 */
export interface FileSource {
  /** The file's length in bytes. */
  readonly size: number;
  /** Closes the file. A query that has to read it then throws. A second call does nothing. */
  close(): void;
}

/** Gives a classic file's bytes, or a dense file's pages. */
type Opener = (options: OpenOptions) => Uint8Array | PagedFile;

let openers: WeakMap<object, Opener> | undefined;

export function attachOpener(source: FileSource, opener: Opener): void {
  (openers ??= new WeakMap()).set(source, opener);
}

/**
 * What an `open` was given: a whole file, which has not been checked, or the pages of a dense file
 * on disk, which need no further check.
 */
export function contentsOf(
  file: Uint8Array | ArrayBuffer | FileSource,
  options: OpenOptions,
): Uint8Array | PagedFile {
  // A view that is no subclass: Node's `Buffer` has methods of the same names that differ.
  if (ArrayBuffer.isView(file)) {
    return new Uint8Array(file.buffer, file.byteOffset, file.byteLength);
  }
  if (isBuffer(file)) return new Uint8Array(file);
  return openers?.get(file)?.(options) ?? notAFile(file);
}

function notAFile(file: unknown): never {
  const advice = file instanceof Promise
    ? "; await it first"
    : typeof file === "string" || file instanceof URL
    ? "; openFile takes a path, and a remote reader a URL"
    : "";
  misuse(
    "file",
    file,
    `its bytes as a Uint8Array or ArrayBuffer, or a source from openFile${advice}`,
  );
}

/** `instanceof` would refuse a `SharedArrayBuffer`, and a buffer from another frame. */
function isBuffer(file: unknown): file is ArrayBuffer {
  return typeof Object(file).byteLength === "number";
}
