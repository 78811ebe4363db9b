import { AdvisedError, TriePackError } from "../bitstream/error.ts";
import {
  checkCount,
  checkLength,
  checkOptions,
  DenseStore,
  describe,
  detectFormat,
  FIXED_BYTES,
  isLfsPointer,
  openStore,
  readContainer,
  readHeadLength,
} from "../core/internal.ts";
import { Driver } from "./driver.ts";
import { HttpClient } from "./origin/client.ts";
import { LFS_ADVICE } from "./origin/failure.ts";
import { HttpOrigin } from "./origin/http.ts";
import { checked, type Origin } from "./origin/origin.ts";
import { blobSource, SourceOrigin } from "./origin/source.ts";
import { Pages } from "./paging/pages.ts";
import { isSplitIndex } from "./split/index.ts";
import { openSplit } from "./split/origin.ts";
import { topOf } from "./top.ts";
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
  const { cacheBytes = DEFAULT_CACHE_BYTES } = checkOptions("options", options);
  checkCount("cacheBytes", cacheBytes);
  const wholeBytes = Math.min(Math.max(cacheBytes, FIRST_BYTES), MAX_WHOLE_BYTES);
  const front = await readFront(source, options, wholeBytes);
  const { origin } = front;
  refuseStandIn(front.bytes);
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
  const { phrases, headBytes } = container;
  const top = topOf(container);
  const pages = new Pages(container, origin, cacheBytes);
  const phrasesEnd = phrases.offset + phrases.bytes;
  const useful = Math.min(top.end, phrasesEnd + cacheBytes / 2);
  const prefetched = Math.min(pages.pageAt(useful - 1) + 1, pages.pageAt(FRONT_BYTES), pages.count);
  // The parts of a split file are cut so that the top of the index comes with the phrases.
  const needed = Math.max(pages.pageAt(phrasesEnd - 1) + 1, pages.isSplit ? 0 : prefetched);
  await front.extend(checkFront(pages.offsetOf(needed)));

  const to = Math.max(needed, pages.pageAt(front.bytes.length));
  const from = Math.min(to, pages.pageAt(top.start));
  pages.verifyRead(0, to, front.bytes.subarray(headBytes));
  pages.keep(from, to, front.bytes.subarray(pages.offsetOf(from)));
  const table = front.bytes.slice(phrases.offset, phrasesEnd);
  return new Driver(new DenseStore(container, table, pages), pages);
}

/** The start of a file, as far as it has been read. */
class Front {
  bytes: Uint8Array = new Uint8Array(0);
  isWhole: boolean = false;
  readonly origin: Origin;
  readonly #signal: AbortSignal | undefined;

  constructor(origin: Origin, signal: AbortSignal | undefined) {
    this.origin = origin;
    this.#signal = signal;
  }

  async extend(end: number): Promise<this> {
    const start = this.bytes.length;
    if (this.isWhole || start >= end) return this;
    const more = await this.origin.read(start, end, this.#signal);
    const bytes = new Uint8Array(start + more.length);
    bytes.set(this.bytes);
    bytes.set(more, start);
    this.bytes = bytes;
    this.isWhole = bytes.length < end || bytes.length === this.origin.size;
    return this;
  }
}

/** Makes the first read of a file, which for a split file follows that of its index. */
async function readFront(
  source: string | URL | Blob | ByteSource,
  options: RemoteOptions,
  wholeBytes: number,
): Promise<Front> {
  const { signal } = options;
  const timeout = checkCount("timeout", options.timeout ?? DEFAULT_TIMEOUT_MS);
  if (timeout === 0) throw new RangeError("Cannot use timeout: got 0; Infinity turns it off");
  if (typeof source !== "string" && !(source instanceof URL)) {
    const origin = new SourceOrigin(checkSource(source), timeout);
    const front = await new Front(origin, signal).extend(FIRST_BYTES);
    if (isSplitIndex(front.bytes)) throw noFolder();
    return front;
  }

  // The name only saves a request: what a URL holds is told by its first bytes.
  const client = new HttpClient(source, options, timeout);
  let split = client.url.pathname.endsWith(".json") ? await openSplit(client, signal) : undefined;
  if (split === undefined) {
    const front = await new Front(new HttpOrigin(client, wholeBytes), signal).extend(FIRST_BYTES);
    split = isSplitIndex(front.bytes) ? await openSplit(client, signal) : undefined;
    if (split === undefined) return front;
  }
  return await new Front(split, signal).extend(FIXED_BYTES);
}

function checkSource(source: Blob | ByteSource): ByteSource {
  if (source instanceof Blob) return blobSource(source);
  if (typeof source?.read === "function") return source;
  throw new TypeError(
    `Cannot open file: got ${describe(source)}, expected a URL, a Blob or an object with read()`,
  );
}

/** Names what hosts send in place of a file, with a status that says all is well. */
function refuseStandIn(start: Uint8Array): void {
  if (isLfsPointer(start)) {
    throw new TriePackError(
      "BAD_MAGIC",
      `Cannot open file: it is a Git LFS pointer, not a .trp file; ${LFS_ADVICE}`,
    );
  }
  // Hosts of single-page apps answer a wrong path with their page.
  if (/^\s*<[!?a-z]/i.test(new TextDecoder().decode(start.subarray(0, 100)))) {
    throw new TriePackError(
      "BAD_MAGIC",
      "Cannot open file: it starts with HTML or XML, not the magic bytes of a .trp file; check " +
        "the URL, since a host may answer a wrong one with a page",
    );
  }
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
  const problem =
    `Cannot open file: a classic file is fetched whole, and this one is over ${most} bytes, so ` +
    "convert it to the dense format";
  return new AdvisedError("LIMIT", problem, "cacheBytes", "or raise cacheBytes");
}

function noFolder(): TriePackError {
  return new TriePackError(
    "BAD_MAGIC",
    "Cannot open file: it starts as JSON does, not with the magic bytes of a .trp file; if it is " +
      "the index of a split file, open it by its URL",
  );
}
