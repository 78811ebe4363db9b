import { TriePackError } from "../bitstream/error.ts";
import {
  attachOpener,
  checkCount,
  checkOptions,
  detectFormat,
  isLfsPointer,
  misuse,
} from "../core/internal.ts";
import type { FileSource } from "../core/mod.ts";
import { type InputFile, openPath, readRange } from "./disk.ts";
import { closed, FilePages } from "./pages.ts";

/** Enough of a file's start to tell what it is. */
const SIGNATURE_BYTES = 64;

/** Options for {@linkcode openFile}. */
export interface OpenFileOptions {
  /** The most bytes of a dense file to keep in memory. Defaults to 32 MiB. */
  cacheBytes?: number;
}

/**
 * Opens a file on disk, by its path or its `file:` URL, for the `open` of `Dict`, `JsonDocument`,
 * `Table` or `Suggester`. Keep it open while they are in use, and then close it.
 *
 * Queries stay synchronous. They read only the pages of a dense file that they need, and check each
 * page as they read it; `verify: true` makes `open` check them all first. A classic file has no
 * pages, and is read whole.
 *
 * @example
 * ```ts
 * import { encodeJson, JsonDocument } from "@trp/triepack";
 * import { openFile } from "@trp/triepack/fs";
 * import { assertEquals } from "@std/assert";
 *
 * const path = await Deno.makeTempFile();
 * await Deno.writeFile(path, encodeJson({ scores: [95, 87] }, { format: "dense" }));
 * {
 *   using source = openFile(path);
 *   assertEquals(JsonDocument.open(source).get("scores[1]"), 87);
 * }
 * await Deno.remove(path);
 * ```
 */
export function openFile(
  path: string | URL,
  options: OpenFileOptions = {},
): FileSource & Disposable {
  const { cacheBytes } = checkOptions("options", options);
  if (cacheBytes !== undefined) checkCount("cacheBytes", cacheBytes);
  const file = openPath(checkPath(path));
  let contents: Uint8Array | FilePages | undefined;
  try {
    contents = readContents(file, cacheBytes);
  } finally {
    if (!(contents instanceof FilePages)) file[Symbol.dispose]();
  }

  const close = (): void => {
    if (contents instanceof FilePages) contents[Symbol.dispose]();
    contents = undefined;
  };
  const source = { size: file.size!, close, [Symbol.dispose]: close };
  attachOpener(source, ({ verify }) => {
    if (verify === true && contents instanceof FilePages) {
      for (const _checked of contents.verify());
    }
    return contents ?? closed();
  });
  return source;
}

/** A string may hold a URL too, as `import.meta.resolve` gives one. */
function checkPath(path: string | URL): string | URL {
  if (typeof path !== "string" && !(path instanceof URL)) {
    misuse("path", path, "a string or a file: URL");
  }
  if (typeof path === "string" && !/^(file|https?):\/\//i.test(path)) return path;
  const url = new URL(path);
  if (url.protocol === "file:") return url;
  throw new TypeError(
    `Cannot use path: got a URL of the scheme ${url.protocol} and openFile reads only from disk; ` +
      "give it to a reader from @trp/triepack/edge, such as RemoteDict",
  );
}

function readContents(file: InputFile, cacheBytes: number | undefined): Uint8Array | FilePages {
  if (file.size === undefined) {
    throw new TypeError(
      "Cannot open file: it is a folder, a pipe or a device; give the path of a .trp file, or " +
        "pass its bytes to open",
    );
  }
  const start = readRange(file, 0, SIGNATURE_BYTES);
  if (isLfsPointer(start)) {
    throw new TriePackError(
      "BAD_MAGIC",
      "Cannot open file: it is a Git LFS pointer, not a .trp file; fetch the file with " +
        "'git lfs pull'",
    );
  }
  return detectFormat(start) === "dense"
    ? new FilePages(file, cacheBytes)
    : readRange(file, 0, file.size);
}
