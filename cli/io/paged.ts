import { detectFormat } from "../../core/signature.ts";
import type { Driver } from "../../edge/driver.ts";
import { openRemote } from "../../edge/open.ts";

/** Also the most that is fetched whole: a classic file, or one whose server ignores `Range`. */
export const URL_CACHE_BYTES = 256 << 20;

/** Enough to tell a file's format by. */
const SIGNATURE_BYTES = 8;

export function openUrl(url: string): Promise<Driver> {
  return openRemote(url, { cacheBytes: URL_CACHE_BYTES });
}

/** Reads an open file by pages, if it is dense. */
export async function openPages(file: Deno.FsFile): Promise<Driver | undefined> {
  if (detectFormat(readRange(file, 0, SIGNATURE_BYTES)) !== "dense") return undefined;
  const read = (start: number, end: number): Promise<Uint8Array> =>
    Promise.resolve(readRange(file, start, end));
  return await openRemote({ read, size: file.statSync().size }, { timeout: Infinity });
}

/** It is synchronous, so that reads which overlap cannot move each other's place in the file. */
function readRange(file: Deno.FsFile, start: number, end: number): Uint8Array {
  const bytes = new Uint8Array(end - start);
  file.seekSync(start, Deno.SeekMode.Start);
  let length = 0;
  for (let count; length < bytes.length && (count = file.readSync(bytes.subarray(length)));) {
    length += count;
  }
  return bytes.subarray(0, length);
}
