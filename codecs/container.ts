// What the formats share: ASCII magic, little-endian fields, and the wording of their faults.

import { BitReader } from "../bitstream/bit_reader.ts";
import { BitWriter } from "../bitstream/bit_writer.ts";
import { type ErrorCode, TriePackError } from "../bitstream/error.ts";

export function startFile(magic: string, capacity?: number): BitWriter {
  const writer = new BitWriter({ order: "lsb", capacity });
  writer.writeBytes(utf8(magic));
  return writer;
}

/** A reader placed after the magic, which may be any one of several of the same length. */
export function openFile(format: string, file: Uint8Array, ...magics: string[]): BitReader {
  const found = String.fromCharCode(...checkBytes(file).subarray(0, magics[0].length));
  if (!magics.some((magic) => magic.startsWith(found))) {
    fault(format, `it does not start with ${JSON.stringify(magics[0])}`, "BAD_MAGIC");
  }
  const reader = new BitReader(file, { order: "lsb" });
  reader.skip(magics[0].length * 8);
  return reader;
}

export function fault(format: string, state: string, code: ErrorCode = "CORRUPT"): never {
  throw new TriePackError(code, `Cannot read ${format}: ${state}`);
}

export function checkBytes(bytes: Uint8Array): Uint8Array {
  if (bytes instanceof Uint8Array) return bytes;
  throw new TypeError(`Cannot use input: got ${typeof bytes}, expected a Uint8Array`);
}

/** Text as UTF-8, and bytes as they are. */
export function utf8(text: string | Uint8Array): Uint8Array {
  if (typeof text !== "string") return checkBytes(text);
  if (!text.isWellFormed()) throw new TypeError("Cannot use text: it has a lone surrogate");
  return new TextEncoder().encode(text);
}
