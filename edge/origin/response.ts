// Takes the bytes of a range out of a response, trusting none of what it says.

import { withRoom } from "../../core/bytes.ts";
import { MAGIC } from "../../core/signature.ts";
import { reasonOf } from "./origin.ts";

const GZIP_MAGIC = [0x1f, 0x8b];
const CONTENT_RANGE = /^bytes (?:(\d+)-(\d+)|\*)\/(?:(\d+)|\*)$/i;
/** A buffer starts no larger than this, so a length that is only claimed takes no memory. */
const FIRST_BUFFER_BYTES = 1 << 20;

/** Why one request failed. With a `delay`, which may be 0, it is worth making again after that. */
export class Failure {
  constructor(readonly state: string, readonly delay?: number) {}
}

/** What was asked for. */
export interface Wanted {
  readonly start: number;
  readonly end: number;
  /** The file's length, if an earlier response gave it. */
  readonly size: number | undefined;
  /** How much may be read of a response that holds the whole file. */
  readonly wholeBytes: number;
  /** Called whenever bytes arrive. */
  readonly progress: () => void;
}

export interface Part {
  readonly bytes: Uint8Array;
  /** The file's length, if the response gave it. */
  readonly size: number | undefined;
}

export async function readPart(response: Response, wanted: Wanted): Promise<Part> {
  const reader = response.body?.getReader();
  const read = (most: number): Promise<Uint8Array> => readUpTo(reader, most, wanted.progress);
  try {
    if (response.status === 206) return await readRange(response.headers, read, wanted);
    if (response.status === 200) return await readWhole(response.headers, read, wanted);
    // While the length is unknown, the read that follows the last byte is what finds the end.
    const isEnd = response.status === 416 && wanted.size === undefined && wanted.start > 0;
    if (isEnd) return { bytes: new Uint8Array(0), size: wanted.start };
    throw refusal(response, wanted);
  } finally {
    reader?.cancel().catch(() => {});
  }
}

type Read = (most: number) => Promise<Uint8Array>;

async function readRange(headers: Headers, read: Read, wanted: Wanted): Promise<Part> {
  const { start } = wanted;
  if (isEncoded(headers)) throw compressed();
  // A page on another origin sees no Content-Range unless it is exposed. Checksums then decide.
  const range = headers.get("content-range");
  const [, first, last, total] = CONTENT_RANGE.exec(range ?? "") ?? [];
  const size = total === undefined ? wanted.size : Number(total);
  checkSize(size, wanted);
  const end = Math.min(wanted.end, size ?? Infinity);
  const sent = Number(last) + 1;
  if (range !== null && !(Number(first) === start && sent > start && sent <= end)) {
    throw new Failure(`the server sent another range than bytes ${start}-${end - 1}`);
  }
  const most = (range === null ? end : sent) - start;
  const bytes = await read(most + 1);
  if (start === 0 && startsWith(bytes, GZIP_MAGIC)) throw compressed();
  if (bytes.length > most) {
    throw new Failure(`the response has a false length: its body is over ${most} bytes`);
  }
  if (bytes.length < most && (range !== null || size !== undefined)) {
    throw new Failure(`the response is short: ${bytes.length} of ${most} bytes came`, 0);
  }
  return { bytes, size: range === null && bytes.length < most ? start + bytes.length : size };
}

/** A server may ignore `Range`. If it also compresses, browsers unpack that and Deno does not. */
async function readWhole(headers: Headers, read: Read, wanted: Wanted): Promise<Part> {
  const { start, end } = wanted;
  const most = Math.max(wanted.wholeBytes, end - start);
  const tooLarge = new Failure(
    `the server ignores Range, and the file is over ${most} bytes; ` +
      "serve it uncompressed with byte ranges, or raise cacheBytes",
  );
  if (start > 0) {
    if (isEncoded(headers)) throw compressed();
    if (end > most) throw tooLarge;
    const bytes = await read(end);
    if (bytes.length < end) checkSize(bytes.length, wanted);
    return { bytes: bytes.slice(start), size: wanted.size };
  }
  if (!isEncoded(headers) && Number(headers.get("content-length")) > most) throw tooLarge;
  const bytes = await read(most + 1);
  if (isEncoded(headers) ? !startsWith(bytes, MAGIC) : startsWith(bytes, GZIP_MAGIC)) {
    throw compressed();
  }
  if (bytes.length > most) throw tooLarge;
  return { bytes, size: bytes.length };
}

function refusal({ status, headers }: Response, { start, end }: Wanted): Failure {
  const state = `the server answered ${status}`;
  if (status === 408 || status === 429 || status >= 500) {
    return new Failure(state, delayOf(headers.get("retry-after")));
  }
  if (status === 416) {
    const cause = start === 0 ? "is empty" : "was cut off or replaced by a shorter one";
    return new Failure(`${state} for bytes ${start}-${end - 1}, so the file ${cause}`);
  }
  if (status === 401 || status === 403) {
    return new Failure(`${state}, access denied; check the credentials, which may have expired`);
  }
  return new Failure(status === 404 || status === 410 ? `${state}, no such file` : state);
}

/** `Retry-After` holds seconds or a date. */
function delayOf(retryAfter: string | null): number {
  if (retryAfter === null) return 0;
  if (/^\d+$/.test(retryAfter)) return Number(retryAfter) * 1000;
  return Math.max(0, Date.parse(retryAfter) - Date.now()) || 0;
}

function checkSize(size: number | undefined, wanted: Wanted): void {
  if (wanted.size === undefined || size === wanted.size) return;
  throw new Failure(
    `the file was replaced: its length went from ${wanted.size} to ${size} bytes; open it again`,
  );
}

function startsWith(bytes: Uint8Array, magic: readonly number[]): boolean {
  return magic.every((byte, i) => bytes[i] === byte);
}

function isEncoded(headers: Headers): boolean {
  return !/^(identity)?$/i.test(headers.get("content-encoding") ?? "");
}

/** A range of a compressed response counts compressed bytes, and cannot be unpacked alone. */
function compressed(): Failure {
  return new Failure("the response is compressed; serve the file with no Content-Encoding");
}

/** Stops after `most` bytes, however many more the server has. */
async function readUpTo(
  reader: ReadableStreamDefaultReader<Uint8Array> | undefined,
  most: number,
  progress: () => void,
): Promise<Uint8Array> {
  let bytes: Uint8Array = new Uint8Array(Math.min(most, FIRST_BUFFER_BYTES));
  let length = 0;
  try {
    while (reader && length < most) {
      const { done, value } = await reader.read();
      if (done) break;
      const chunk = value.subarray(0, most - length);
      bytes = withRoom(bytes, length + chunk.length);
      bytes.set(chunk, length);
      length += chunk.length;
      progress();
    }
  } catch (error) {
    const state = `the response is short: it broke off after ${length} bytes (${reasonOf(error)})`;
    throw new Failure(state, 0);
  }
  return bytes.subarray(0, length);
}
