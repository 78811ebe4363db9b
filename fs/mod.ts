/**
 * Files on disk: {@linkcode openFile} lets a program on Deno, Node or Bun query a file of any size,
 * synchronously, without reading it whole.
 *
 * @module
 */

export { type ErrorCode, TriePackError } from "../bitstream/error.ts";
export type { FileSource } from "../core/mod.ts";
export { openFile, type OpenFileOptions } from "./open_file.ts";
