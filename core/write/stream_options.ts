/**
 * An empty temporary file, read and written at given places. In a browser's worker, a
 * `FileSystemSyncAccessHandle` is one. Whoever opens it also closes and removes it.
 */
export interface SpillFile {
  /** Reads into the buffer from byte `at` of the file, and returns how many bytes it read. */
  read(buffer: Uint8Array, options: { at: number }): number;
  /** Writes the buffer from byte `at` of the file, and returns how many bytes it wrote. */
  write(buffer: Uint8Array, options: { at: number }): number;
}

/** The stages that follow the reading of the input, in their order. */
export type EncodeStage = "merging" | "training" | "parsing" | "writing";

/** Options for writing a file as a stream. */
export interface EncodeStreamOptions {
  /**
   * About how many bytes to use for sorting and for holding entries. Defaults to 256 MiB. Without
   * `spill`, what does not fit stays in memory too, sorted and less the prefixes that keys share.
   */
  memory?: number;
  /** Where to put what does not fit in `memory`. */
  spill?: SpillFile;
  /** Called now and then once the input is read, with a fraction that rises to 1. */
  onProgress?: (fraction: number, stage: EncodeStage) => void;
}
