// What the writers of both formats have in common.

import { TriePackError } from "../../bitstream/error.ts";
import type { Stored } from "./scratch.ts";
import type { Work } from "./work.ts";

/** More data for a dense file, beside its trie. */
export interface ExtraSection {
  /** A reader passes over an even id that it does not know, and refuses the file at an odd one. */
  readonly id: number;
  /** Its bytes, or their parts in the writer's scratch. */
  readonly bytes: Uint8Array | readonly Stored[];
  /** The section that it lies before. Defaults to the end of the file. */
  readonly before?: "phrases" | "index" | "blocks" | "large values";
  /** Asks for pages of 2^`pageShift` bytes, if its readers fetch less at a time than lookups do. */
  readonly pageShift?: number;
  /** Asks for buckets of this share of the usual size, if its readers seek often in one query. */
  readonly bucketShare?: number;
}

/** A finished file, which may still lie in its workspace. */
export interface EncodedFile {
  readonly length: number;
  readonly keys: number;
  /** Its bytes, which can be read once. Each chunk is the caller's to keep. */
  chunks(): Iterable<Uint8Array>;
}

/** Takes entries in the order of their keys, and makes a file of them. */
export interface FileWriter {
  /**
   * Adds a key above the last, with a tag and payload as in `ValueList`. The first `known` bytes of
   * the key are taken to be the last key's without being compared.
   */
  add(
    key: Uint8Array,
    keyLength: number,
    known: number,
    tag: number,
    payload: Uint8Array,
    start: number,
    end: number,
  ): void;
  /** Only the dense format takes further sections. */
  finish(sections?: readonly ExtraSection[]): Work<EncodedFile>;
}

/** The whole of a file in one array. */
export function bytesOf(file: EncodedFile): Uint8Array<ArrayBuffer> {
  let bytes: Uint8Array<ArrayBuffer>;
  try {
    bytes = new Uint8Array(file.length);
  } catch {
    throw new TriePackError(
      "LIMIT",
      `Cannot hold the file in memory: it has ${file.length} bytes; encodeStream writes any size`,
    );
  }
  let at = 0;
  for (const chunk of file.chunks()) {
    bytes.set(chunk, at);
    at += chunk.length;
  }
  return bytes;
}
