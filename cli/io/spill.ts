import type { SpillFile } from "../../core/mod.ts";
import { FileError } from "../errors.ts";
import { TemporaryFile } from "./temporary.ts";

/** Memory is taken in blocks of this size, so nothing is copied as it grows. */
const BLOCK_BYTES = 1 << 20;

interface Space extends Disposable {
  /** Both move all of the bytes. */
  read(into: Uint8Array, position: number): number;
  write(bytes: Uint8Array, position: number): void;
}

/**
 * Where a build keeps what exceeds its memory budget: a temporary file, made at the first write.
 * A command that only reads and prints may run with no right to write, or on a read-only disk. So
 * if no folder was named and the system's cannot be used, memory takes the file's place.
 */
export class Spill implements SpillFile, Disposable {
  #space: Space | undefined;

  constructor(
    private readonly folder: string | undefined,
    private readonly warn: (message: string) => void,
  ) {}

  read(buffer: Uint8Array, { at }: { at: number }): number {
    return this.#space!.read(buffer, at);
  }

  write(buffer: Uint8Array, { at }: { at: number }): number {
    (this.#space ??= this.#open()).write(buffer, at);
    return buffer.length;
  }

  [Symbol.dispose](): void {
    this.#space?.[Symbol.dispose]();
  }

  #open(): Space {
    try {
      return new TemporaryFile(this.folder);
    } catch (error) {
      if (this.folder !== undefined || !(error instanceof FileError)) throw error;
      this.warn(`using memory beyond the budget. ${error.message}`);
      return new MemorySpace();
    }
  }
}

class MemorySpace implements Space {
  readonly #blocks: Uint8Array[] = [];

  read(into: Uint8Array, position: number): number {
    for (const [part, at] of this.#parts(position, into.length)) into.set(part, at);
    return into.length;
  }

  write(bytes: Uint8Array, position: number): void {
    for (const [part, at] of this.#parts(position, bytes.length)) {
      part.set(bytes.subarray(at, at + part.length));
    }
  }

  [Symbol.dispose](): void {
    this.#blocks.length = 0;
  }

  /** The parts of blocks that a range covers, each with its offset in the range. */
  *#parts(position: number, length: number): Generator<[Uint8Array, number]> {
    for (let at = 0; at < length;) {
      const number = Math.floor((position + at) / BLOCK_BYTES);
      const start = (position + at) % BLOCK_BYTES;
      const block = this.#blocks[number] ??= new Uint8Array(BLOCK_BYTES);
      const part = block.subarray(start, start + length - at);
      yield [part, at];
      at += part.length;
    }
  }
}
