// The five bytes that start a file of either format.

import { TriePackError } from "../bitstream/error.ts";
import { truncated, unsupported } from "./faults.ts";
import type { Format } from "./types.ts";

/** `TRP` and a zero byte. */
export const MAGIC: readonly number[] = [0x54, 0x52, 0x50, 0x00];
export const CLASSIC_MAJOR = 1;
export const DENSE_MAJOR = 128;

/** Tells a file's format from its first bytes. */
export function detectFormat(bytes: Uint8Array): Format {
  if (MAGIC.some((byte, i) => i < bytes.length && bytes[i] !== byte)) {
    throw new TriePackError(
      "BAD_MAGIC",
      "Cannot open file: it does not start with the magic bytes of a .trp file",
    );
  }
  if (bytes.length <= MAGIC.length) truncated(bytes.length, MAGIC.length + 1);
  const major = bytes[MAGIC.length];
  if (major === CLASSIC_MAJOR) return "classic";
  if (major === DENSE_MAJOR) return "dense";
  unsupported(`its format version is ${major}, expected ${CLASSIC_MAJOR} or ${DENSE_MAJOR}`);
}
