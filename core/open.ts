import { checkOptions } from "./checks.ts";
import { ClassicStore } from "./classic/store.ts";
import type { PagedFile } from "./dense/paged_file.ts";
import { DenseStore, openDense } from "./dense/store.ts";
import { bytesOf } from "./dense/window.ts";
import { contentsOf, type FileSource } from "./file_source.ts";
import { detectFormat } from "./signature.ts";
import type { Store } from "./store.ts";
import type { OpenOptions } from "./types.ts";

/** Opens a file of either format, in place: from its bytes, or from disk. */
export function openStore(
  file: Uint8Array | ArrayBuffer | FileSource,
  options: OpenOptions = {},
): Store {
  const { verify } = checkOptions("options", options);
  const contents = contentsOf(file, options);
  if (!(contents instanceof Uint8Array)) return openPaged(contents);
  if (detectFormat(contents) === "classic") return new ClassicStore(contents, verify !== false);
  return openDense(contents, verify === "lazy" ? verify : verify !== false);
}

/** Opens a dense file whose pages can be read without waiting. */
export function openPaged(file: PagedFile): Store {
  const { offset, bytes } = file.container.phrases;
  return new DenseStore(file.container, bytesOf(file, offset, offset + bytes), file);
}
