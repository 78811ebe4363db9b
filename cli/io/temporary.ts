import { causeOf, FileError } from "../errors.ts";
import { builtin, runtime } from "../runtime/mod.ts";
import { removeAtEnd } from "./cleanup.ts";

const PREFIX = "trp-";

/**
 * Scratch space on disk. The file loses its name as soon as it is open, so the system frees it
 * however the process ends, and Ctrl-C needs no listener.
 */
export class TemporaryFile implements Disposable {
  readonly #parent: string;
  #descriptor: number | undefined;

  /** `parent` defaults to the system's folder for temporary files. */
  constructor(parent?: string) {
    const { dirname, join } = builtin("node:path");
    const { mkdtempSync, openSync } = builtin("node:fs");
    const folder = attempt(
      parent,
      () =>
        parent === undefined
          ? runtime.makeTemporaryFolder(PREFIX)
          : mkdtempSync(join(parent, PREFIX)),
    );
    using _removal = removeAtEnd(folder);
    this.#parent = dirname(folder);
    this.#descriptor = attempt(this.#parent, () => openSync(join(folder, "data"), "wx+", 0o600));
  }

  /** Writes all of the bytes. */
  write(bytes: Uint8Array, position: number): void {
    const { writeSync } = builtin("node:fs");
    attempt(this.#parent, () => {
      for (let at = 0; at < bytes.length;) {
        at += writeSync(this.#descriptor!, bytes, at, bytes.length - at, position + at);
      }
    });
  }

  /** Fills `into` as far as the file reaches, and returns the number of bytes read. */
  read(into: Uint8Array, position: number): number {
    const { readSync } = builtin("node:fs");
    return attempt(this.#parent, () => {
      let at = 0;
      for (let count = 1; at < into.length && count > 0; at += count) {
        count = readSync(this.#descriptor!, into, at, into.length - at, position + at);
      }
      return at;
    });
  }

  [Symbol.dispose](): void {
    if (this.#descriptor !== undefined) builtin("node:fs").closeSync(this.#descriptor);
    this.#descriptor = undefined;
  }
}

function attempt<T>(parent: string | undefined, step: () => T): T {
  try {
    return step();
  } catch (error) {
    const place = parent === undefined ? "" : ` in ${parent}`;
    throw new FileError(
      `Cannot keep temporary files${place}: ${causeOf(error)}; name another folder with --tmp`,
      { cause: error },
    );
  }
}
