import { assertEquals, assertMatch, assertRejects } from "@std/assert";
import { setImmediate } from "node:timers";
import { crc32 } from "../../bitstream/mod.ts";
import { readContainer } from "../../core/dense/container.ts";
import { Dict, encode, type ErrorCode, TriePackError } from "../../core/mod.ts";
import type { ByteSource } from "../../edge/mod.ts";
import { Random } from "../support/random.ts";

function once<T>(make: () => T) {
  let value: T | undefined;
  return () => value ??= make();
}

/** A dense file of about 30 pages. Key number `i` has the value `i`. */
export const sample = once(() => {
  const random = new Random(1);
  const keys = Array.from({ length: 20_000 }, () => random.text(32, "abcdefghijklmnopqrstuvwxyz"));
  const file = encode(keys.sort().map((key, i) => [key, i] as const), { format: "dense" });
  return { keys, file, container: readContainer(file, true) };
});

/** Another version of the sample, of the same length, in which every block differs. */
export const sameLengthVersion = once(() => {
  const { file, container: { blocks, headBytes, pageBytes } } = sample();
  const other = file.map((byte, at) => at < blocks.offset ? byte : ~byte);
  const { pageChecksums } = readContainer(other, true);
  for (let at = headBytes, page = 0; at < other.length; at += pageBytes, page++) {
    pageChecksums.setUint32(4 * page, crc32(other.subarray(at, at + pageBytes)));
  }
  new DataView(other.buffer).setUint32(headBytes - 4, crc32(other.subarray(0, headBytes - 4)));
  return other;
});

/** A source over bytes in memory that notes each read. */
export function sourceOf(file: Uint8Array, before = () => Promise.resolve()) {
  const reads: { start: number; bytes: number }[] = [];
  const read: ByteSource["read"] = async (start, end) => {
    reads.push({ start, bytes: Math.min(end, file.length) - start });
    await before();
    return file.subarray(start, end);
  };
  return { read, reads, total: () => reads.reduce((sum, { bytes }) => sum + bytes, 0) };
}

/** A dense file of about 300 pages, in which a search has far to jump. Keys are short words. */
export const wide = once(() => {
  const random = new Random(5);
  const words = Array.from({ length: 22_000 }, () => random.text(5, "abcdefghijklmnopqrstuvwxyzé"));
  const keys = [...new Set(words)].sort();
  // Large values would lie apart from their keys, and these stay in the blocks.
  const file = encode(keys.map((key) => [key, random.bytes(220)] as const), { format: "dense" });
  return { keys, file, dict: Dict.open(file), container: readContainer(file, true) };
});

/**
 * A source whose reads take a turn of the event loop. `trips` is the longest chain of reads in which
 * each began after the one before had ended. A read for which `stalls` holds never ends.
 */
export function networkOf(file: Uint8Array) {
  const network = {
    size: file.length,
    reads: [] as { start: number; end: number; signal: AbortSignal }[],
    bytes: 0,
    trips: 0,
    open: 0,
    mostOpen: 0,
    stalls: (_start: number, _end: number) => false,
    fails: (_start: number, _end: number) => false,
    async read(start: number, end: number, signal: AbortSignal) {
      const trip = network.trips + 1;
      network.reads.push({ start, end, signal });
      network.bytes += end - start;
      if (network.stalls(start, end)) await new Promise(() => {});
      network.mostOpen = Math.max(network.mostOpen, ++network.open);
      await new Promise((resolve) => setImmediate(resolve));
      network.open--;
      network.trips = Math.max(network.trips, trip);
      if (network.fails(start, end)) throw new Error("no luck");
      return file.subarray(start, end);
    },
    reset: () => Object.assign(network, { reads: [], bytes: 0, trips: 0, mostOpen: 0 }),
  };
  return network;
}

export async function assertFails(work: Promise<unknown>, code: ErrorCode, message: RegExp) {
  const error = await assertRejects(() => work, TriePackError);
  assertMatch(error.message, message);
  assertEquals(error.code, code);
  return error;
}
