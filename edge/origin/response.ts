// Takes the bytes of a range out of a response, trusting none of what it says.

import { isLfsPointer, MAGIC, readContainer } from "../../core/internal.ts";
import { isSplitIndex, SIGNATURE_BYTES } from "../split/index.ts";
import type { Body } from "./body.ts";
import { DISK_ADVICE, Failure, refusal, TooLarge } from "./failure.ts";

const GZIP_MAGIC = [0x1f, 0x8b];
const CONTENT_RANGE = /^bytes (?:(\d+)-(\d+)|\*)\/(?:(\d+)|\*)$/i;

/** What was asked for. */
export interface Wanted {
  readonly start: number;
  readonly end: number;
  /** Whether the request left the range's end open, since the file ends before `end`. */
  readonly isOpenEnded: boolean;
  /** The file's length, if an earlier response gave it. */
  readonly size: number | undefined;
  /** How much may be read of a response that holds the whole file. */
  readonly wholeBytes: number;
  /** Whether the URL is a `file:` URL, so that there is no server to blame. */
  readonly isOnDisk: boolean;
}

export interface Piece {
  readonly bytes: Uint8Array;
  /** The file's length, if the response gave it. */
  readonly size: number | undefined;
}

/** Gives `undefined` if the server wants the range asked for again, with its end left open. */
export async function readPiece(
  response: Response,
  body: Body,
  wanted: Wanted,
): Promise<Piece | undefined> {
  if (response.status === 206) return await readRange(response.headers, body, wanted);
  if (response.status === 200) return await readWhole(response.headers, body, wanted);
  if (response.status === 416) return outOfRange(wanted);
  throw refusal(response);
}

async function readRange(headers: Headers, body: Body, wanted: Wanted): Promise<Piece> {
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
  const bytes = await body.upTo(most + 1);
  if (start === 0 && startsWith(bytes, GZIP_MAGIC)) throw compressed();
  if (bytes.length > most) {
    throw new Failure(`the response has a false length: its body is over ${most} bytes`);
  }
  if (bytes.length < most && (range !== null || size !== undefined)) {
    throw new Failure(`the response is short: ${bytes.length} of ${most} bytes came`, { delay: 0 });
  }
  return { bytes, size: range === null && bytes.length < most ? start + bytes.length : size };
}

/**
 * A server may ignore `Range`. If it also compresses, browsers unpack that and Deno does not. A CDN
 * may do either only while it lacks the file, so a response that is of no use is tried again.
 */
async function readWhole(headers: Headers, body: Body, wanted: Wanted): Promise<Piece> {
  const { start, end } = wanted;
  const most = Math.max(wanted.wholeBytes, end - start);
  const tooLarge = tooLargeToFetch(most, wanted.isOnDisk);
  if (start > 0) {
    if (isEncoded(headers)) throw compressed(0);
    if (end > most) throw tooLarge;
    const bytes = await body.upTo(end);
    if (bytes.length < end) checkSize(bytes.length, wanted);
    return { bytes: bytes.slice(start), size: wanted.size };
  }
  if (!isEncoded(headers) && Number(headers.get("content-length")) > most) throw tooLarge;
  const first = await body.upTo(SIGNATURE_BYTES);
  if (startsWith(first, GZIP_MAGIC)) throw compressed(0);
  const isUnpacked = startsWith(first, MAGIC) || isSplitIndex(first) || isLfsPointer(first);
  if (isEncoded(headers) && !isUnpacked) throw compressed(0);
  if (claimedLength(await body.upTo(end)) > most) throw tooLarge;
  const bytes = await body.upTo(most + 1);
  if (bytes.length > most) throw tooLarge;
  return { bytes, size: bytes.length };
}

function tooLargeToFetch(most: number, isOnDisk: boolean): Failure {
  if (isOnDisk) {
    const state = `a file: URL is fetched whole, and the file is over ${most} bytes`;
    return new Failure(state, { advice: DISK_ADVICE });
  }
  return new TooLarge(`the server ignores Range, and the file is over ${most} bytes`, {
    delay: 0,
    advice: "serve it uncompressed with byte ranges, or cut it up with trp split",
  });
}

/** The length that a dense file gives in its head, or 0 if these bytes start with no such head. */
function claimedLength(start: Uint8Array): number {
  try {
    return readContainer(start, true).info.bytes;
  } catch {
    return 0;
  }
}

function outOfRange({ start, end, size, isOpenEnded }: Wanted): Piece | undefined {
  // A range that passes the file's end should be cut short, but some servers refuse it.
  if (size === undefined && !isOpenEnded) return undefined;
  // While the length is unknown, the read that follows the last byte is what finds the end.
  if (size === undefined && start > 0) return { bytes: new Uint8Array(0), size: start };
  const cause = start === 0 ? "is empty" : "was cut off or replaced by a shorter one";
  throw new Failure(`the server answered 416 for bytes ${start}-${end - 1}, so the file ${cause}`);
}

function checkSize(size: number | undefined, wanted: Wanted): void {
  if (wanted.size === undefined || size === wanted.size) return;
  throw new Failure(`the file was replaced: its length went from ${wanted.size} to ${size} bytes`, {
    advice: "open it again",
  });
}

function startsWith(bytes: Uint8Array, magic: readonly number[]): boolean {
  return magic.every((byte, i) => bytes[i] === byte);
}

function isEncoded(headers: Headers): boolean {
  return !/^(identity)?$/i.test(headers.get("content-encoding") ?? "");
}

/** A range of a compressed response counts compressed bytes, and cannot be unpacked alone. */
function compressed(delay?: number): Failure {
  const advice = "serve the file with no Content-Encoding, or cut it up with trp split";
  return new Failure("the response is compressed", { delay, advice });
}
