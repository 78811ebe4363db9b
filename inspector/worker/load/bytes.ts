// A file's bytes, and what can be told from the first of them.

import { gunzipped } from "../../../convert/read/gzip.ts";
import { MAGIC } from "../../../core/internal.ts";

export type Bytes = Uint8Array<ArrayBuffer>;

const CHUNK_BYTES = 1 << 20;
const HEAD_BYTES = 1024;

/** The whole of a file, unpacked if it is gzip. */
export async function readWhole(file: Blob): Promise<Bytes> {
  const parts: Bytes[] = [];
  for await (const part of gunzipped([await read(file)])) parts.push(part as Bytes);
  if (parts.length === 0) throw new Error("Cannot open file: it is empty");
  return parts.length === 1 ? parts[0] : await read(new Blob(parts));
}

export async function* chunksOf(bytes: Uint8Array): AsyncGenerator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
}

export function isTrp(bytes: Uint8Array): boolean {
  return MAGIC.every((byte, i) => bytes[i] === byte);
}

/** The first visible ASCII characters, which are the same in UTF-8 and UTF-16. */
export function headOf(bytes: Uint8Array): string {
  return String.fromCharCode(...bytes.subarray(0, HEAD_BYTES)).replace(/[^!-~]/g, "");
}

/** Whether it starts with control characters that no text has. UTF-16 has them, with a pattern. */
export function seemsBinary(bytes: Uint8Array): boolean {
  const head = bytes.subarray(0, HEAD_BYTES);
  if (head[0] >= 0xfe && head[1] >= 0xfe) return false;
  const hasControlAt = (parity: number): boolean =>
    head.some((byte, i) => byte < 0x09 && i % 2 === parity);
  return head.includes(0) && hasControlAt(0) && hasControlAt(1);
}

async function read(file: Blob): Promise<Bytes> {
  try {
    return new Uint8Array(await file.arrayBuffer());
  } catch (cause) {
    throw new Error(
      "Cannot read file: it is a folder, is too large for this browser, or has changed on disk",
      { cause },
    );
  }
}
