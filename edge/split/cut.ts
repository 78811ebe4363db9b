// Cuts a file into the parts of docs/split-format.md, and checks it on the way.

import { crc32 } from "../../bitstream/crc32.ts";
import { TriePackError } from "../../bitstream/error.ts";
import {
  checkLength,
  type Container,
  detectFormat,
  FIXED_BYTES,
  isTable,
  openStore,
  readContainer,
  readHeadLength,
  verifyPage,
} from "../../core/internal.ts";
import { topOf } from "../top.ts";
import { ChunkQueue } from "./chunk_queue.ts";
import { MAX_PARTS, type Part } from "./index.ts";

/** Parts of a dense file's index are this much smaller than others: a lookup may need several. */
const INDEX_DIVISOR = 8;
/** Likewise all but the top of a table: twenty rows may lie in twenty parts. */
const TABLE_DIVISOR = 16;
/** How much of a part's SHA-256 is in its name. */
const NAME_BYTES = 12;

type Chunks = AsyncIterable<Uint8Array>;

/**
 * The parts of a file, each of at most `size` bytes. Of a dense file, only one is in memory at a
 * time. Damage may show after some parts have been given.
 */
export async function* cutFile(chunks: Chunks, size: number): AsyncGenerator<[Part, Uint8Array]> {
  const input = new ChunkQueue(chunks);
  try {
    let container: Container | undefined;
    let ends: number[];
    if (detectFormat(await input.peek(FIXED_BYTES)) === "dense") {
      container = readContainer(
        await input.peek(readHeadLength(await input.peek(FIXED_BYTES))),
        true,
      );
      ends = denseEnds(container, size);
    } else {
      // It has one checksum for all, and its readers hold it whole too.
      const { bytes } = openStore(await input.peek(Infinity)).info;
      ends = Array.from(
        { length: Math.ceil(bytes / size) },
        (_, i) => Math.min(bytes, (i + 1) * size),
      );
    }
    if (ends.length > MAX_PARTS) throw tooSmall(`it would have over ${MAX_PARTS} parts`);

    const total = ends.at(-1)!;
    for (const [i, end] of ends.entries()) {
      const start = i > 0 ? ends[i - 1] : 0;
      const bytes = await input.take(end - start);
      if (bytes.length < end - start) checkLength(start + bytes.length, total);
      if (container) verifyPages(container, start, bytes);
      yield [{ name: await nameOf(bytes), start, end, checksum: crc32(bytes) }, bytes];
    }
    checkLength(total + await input.drain(), total);
  } finally {
    await input.close();
  }
}

/** Where each part ends: between pages, since a page can be verified only when it is whole. */
function denseEnds(container: Container, size: number): number[] {
  const { info, headBytes, pageBytes, phrases } = container;
  if (size < pageBytes) {
    throw tooSmall(`its pages have ${pageBytes} bytes, and a part must hold one`);
  }
  const boundary = (offset: number, round: (pages: number) => number): number =>
    offset < headBytes ? offset : headBytes + round((offset - headBytes) / pageBytes) * pageBytes;
  const ends: number[] = [];
  let end = 0;
  const cutUpTo = (offset: number, most: number): void => {
    const last = Math.min(boundary(offset, Math.ceil), info.bytes);
    while (end < last) ends.push(end = Math.min(boundary(end + most, Math.floor), last));
  };

  const top = topOf(container);
  if (isTable(info)) {
    // Opening reads the first part, and a query needs several places in the top.
    cutUpTo(top.end, size);
    cutUpTo(info.bytes, Math.max(pageBytes, size / TABLE_DIVISOR));
    return ends;
  }
  const small = Math.max(pageBytes, size / INDEX_DIVISOR);
  // First what opening reads: the head, the phrases, and the top of the index.
  cutUpTo(Math.min(phrases.offset + phrases.bytes + small, top.end), size);
  cutUpTo(top.end, small);
  cutUpTo(info.bytes, size);
  return ends;
}

/** Checks the pages in a part that starts at `start`. */
function verifyPages(container: Container, start: number, bytes: Uint8Array): void {
  const { headBytes, pageBytes } = container;
  for (let at = Math.max(0, headBytes - start); at < bytes.length; at += pageBytes) {
    verifyPage(container, (start + at - headBytes) / pageBytes, bytes.subarray(at, at + pageBytes));
  }
}

/** CDNs that choose what to cache by extension know `.bin`. */
async function nameOf(bytes: Uint8Array<ArrayBuffer>): Promise<string> {
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes), 0, NAME_BYTES);
  return `${Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("")}.bin`;
}

function tooSmall(state: string): TriePackError {
  return new TriePackError("LIMIT", `Cannot split file: ${state}; use a larger size`);
}
