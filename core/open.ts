import { checkOptions, misuse } from "./checks.ts";
import { ClassicStore } from "./classic/store.ts";
import { openDense } from "./dense/store.ts";
import { detectFormat } from "./signature.ts";
import type { Store } from "./store.ts";
import type { OpenOptions } from "./types.ts";

/** Opens a whole file of either format, in place. */
export function openStore(file: Uint8Array | ArrayBuffer, options: OpenOptions = {}): Store {
  const bytes = plainView(file);
  const { verify } = checkOptions("options", options);
  if (detectFormat(bytes) === "classic") return new ClassicStore(bytes, verify !== false);
  return openDense(bytes, verify === "lazy" ? verify : verify !== false);
}

/** A view that is no subclass: Node's `Buffer` has methods of the same names that differ. */
function plainView(file: Uint8Array | ArrayBuffer): Uint8Array {
  if (ArrayBuffer.isView(file)) {
    return new Uint8Array(file.buffer, file.byteOffset, file.byteLength);
  }
  if (typeof file?.byteLength === "number") return new Uint8Array(file);
  misuse("file", file, "its bytes as a Uint8Array or ArrayBuffer");
}
