import { TriePackError } from "../bitstream/error.ts";
import { checkCount, checkOptions, describe } from "../core/checks.ts";
import { readContainer, readHeadLength } from "../core/dense/container.ts";
import { DenseStore } from "../core/dense/store.ts";
import { checkLength } from "../core/faults.ts";
import { openStore } from "../core/open.ts";
import { detectFormat } from "../core/signature.ts";
import { Driver } from "./driver.ts";
import { HttpOrigin } from "./origin/http.ts";
import { checked, type Origin } from "./origin/origin.ts";
import { blobSource, SourceOrigin } from "./origin/source.ts";
import { Pages } from "./paging/pages.ts";
import type { ByteSource, RemoteOptions } from "./types.ts";

const DEFAULT_CACHE_BYTES = 32 << 20;
const DEFAULT_TIMEOUT_MS = 10_000;

/** The first read: room for the longest head that the encoder writes. */
const FIRST_BYTES = 65 << 10;
/** The second read takes the index as far as this, which leaves two more reads within 400 KB. */
const FRONT_BYTES = 320 << 10;
/** No file needs a head and phrases this long. Without a cap, a false length could fill memory. */
const MAX_FRONT_BYTES = 16 << 20;
/** Above any classic file, which counts its bits in 32. */
const MAX_WHOLE_BYTES = 1 << 30;

/** Opens a dense file for reading by pages, in at most two reads, or a classic one whole. */
export async function openRemote(
  source: string | URL | Blob | ByteSource,
  options: RemoteOptions = {},
): Promise<Driver> {
  const { signal, cacheBytes = DEFAULT_CACHE_BYTES } = checkOptions("options", options);
  checkCount("cacheBytes", cacheBytes);
  const wholeBytes = Math.min(Math.max(cacheBytes, FIRST_BYTES), MAX_WHOLE_BYTES);
  const origin = originOf(source, options, wholeBytes);
  const front = new Front(origin, signal);
  await front.extend(FIRST_BYTES);
  if (front.isWhole || checked(origin, () => detectFormat(front.bytes)) === "classic") {
    if ((origin.size ?? 0) <= wholeBytes) await front.extend(wholeBytes + 1);
    if (!front.isWhole || front.bytes.length > wholeBytes) throw classicTooLarge(wholeBytes);
    return new Driver(checked(origin, () => openStore(front.bytes)), front.bytes);
  }

  await front.extend(checkFront(checked(origin, () => readHeadLength(front.bytes))));
  const container = checked(origin, () => {
    const container = readContainer(front.bytes.slice(0, readHeadLength(front.bytes)), true);
    checkLength(origin.size ??= container.info.bytes, container.info.bytes);
    return container;
  });
  const { phrases, index, blocks, headBytes } = container;
  const pages = new Pages(container, origin, cacheBytes);
  const phrasesEnd = phrases.offset + phrases.bytes;
  // The first blocks come with the index, since a JSON document has its metadata there.
  const useful = Math.min(blocks.offset + pages.pageBytes, phrasesEnd + cacheBytes / 2);
  const prefetched = Math.min(pages.pageAt(useful - 1) + 1, pages.pageAt(FRONT_BYTES), pages.count);
  const needed = Math.max(pages.pageAt(phrasesEnd - 1) + 1, prefetched);
  await front.extend(checkFront(pages.offsetOf(needed)));

  const to = Math.max(needed, pages.pageAt(front.bytes.length));
  const from = Math.min(to, pages.pageAt(index.bytes > 0 ? index.offset : blocks.offset));
  pages.verify(0, to, front.bytes.subarray(headBytes));
  pages.keep(from, to, front.bytes.subarray(pages.offsetOf(from)));
  const table = front.bytes.slice(phrases.offset, phrasesEnd);
  return new Driver(new DenseStore(container, table, pages), pages);
}

/** The start of a file, as far as it has been read. */
class Front {
  bytes: Uint8Array = new Uint8Array(0);
  isWhole: boolean = false;
  readonly #origin: Origin;
  readonly #signal: AbortSignal | undefined;

  constructor(origin: Origin, signal: AbortSignal | undefined) {
    this.#origin = origin;
    this.#signal = signal;
  }

  async extend(end: number): Promise<void> {
    const start = this.bytes.length;
    if (this.isWhole || start >= end) return;
    const more = await this.#origin.read(start, end, this.#signal);
    const bytes = new Uint8Array(start + more.length);
    bytes.set(this.bytes);
    bytes.set(more, start);
    this.bytes = bytes;
    this.isWhole = bytes.length < end || bytes.length === this.#origin.size;
  }
}

function originOf(
  source: string | URL | Blob | ByteSource,
  options: RemoteOptions,
  wholeBytes: number,
): Origin {
  const timeout = checkCount("timeout", options.timeout ?? DEFAULT_TIMEOUT_MS);
  if (timeout === 0) throw new RangeError("Cannot use timeout: got 0; Infinity turns it off");
  if (typeof source === "string" || source instanceof URL) {
    return new HttpOrigin(source, options, timeout, wholeBytes);
  }
  if (source instanceof Blob) return new SourceOrigin(blobSource(source), timeout);
  if (typeof source?.read === "function") return new SourceOrigin(source, timeout);
  throw new TypeError(
    `Cannot open file: got ${describe(source)}, expected a URL, a Blob or an object with read()`,
  );
}

function checkFront(bytes: number): number {
  if (bytes <= MAX_FRONT_BYTES) return bytes;
  throw new TriePackError(
    "LIMIT",
    `Cannot open file: its head and phrases claim ${bytes} bytes, and the limit is ` +
      MAX_FRONT_BYTES,
  );
}

function classicTooLarge(most: number): TriePackError {
  return new TriePackError(
    "LIMIT",
    `Cannot open file: a classic file is fetched whole, and this one is over ${most} bytes; ` +
      "convert it to the dense format, or raise cacheBytes",
  );
}
