// A list of URLs too long to hold, and a check that a file has just those keys. The check is a sum
// of the keys' hashes, which does not depend on their order.

import { openPaged } from "../../core/open.ts";
import { openPath } from "../../fs/disk.ts";
import { FilePages } from "../../fs/pages.ts";
import { Random } from "../../tests/support/random.ts";
import { words } from "./generated.ts";

const ENDINGS = [".com/", ".com/", ".com/", ".org/", ".net/", ".de/", ".io/", ".co.uk/"];
const CHUNK_BYTES = 1 << 20;
const LONGEST_LINE = 128;
const HASH_START = 0x811c9dc5 | 0;

/** The number of keys, and the sum of their hashes. */
export interface Digest {
  keys: number;
  sum: number;
}

function hashStep(hash: number, byte: number): number {
  hash = Math.imul(hash ^ byte, 0x9e3779b1);
  return hash ^ hash >>> 15;
}

/** Writes distinct URLs of about 40 bytes, in no order. Some hosts and words are far more common. */
export function writeUrls(path: string, count: number): Digest {
  const random = new Random(6);
  const encoder = new TextEncoder();
  const vocabulary = random.shuffle(words(60_000));
  const hosts = vocabulary.map((word) => encoder.encode(`https://${word}${random.pick(ENDINGS)}`));
  const folders = random.shuffle(vocabulary).slice(0, 20_000).map((w) => encoder.encode(`${w}/`));
  const skewed = (parts: Uint8Array[]): Uint8Array => {
    const fraction = random.fraction();
    return parts[Math.floor(fraction * fraction * fraction * parts.length)];
  };
  using file = Deno.openSync(path, { write: true, create: true, truncate: true });
  const chunk = new Uint8Array(CHUNK_BYTES + LONGEST_LINE);
  let sum = 0;
  for (let line = 0; line < count;) {
    let at = 0;
    for (; line < count && at < CHUNK_BYTES; line++) {
      const start = at;
      const host = skewed(hosts);
      const folder = skewed(folders);
      for (let i = 0; i < host.length; i++) chunk[at++] = host[i];
      for (let i = 0; i < folder.length; i++) chunk[at++] = folder[i];
      // An odd factor makes each line's number another of 28 bits, so no two keys are equal.
      let id = Math.imul(line, 0x2545f491) & 0xfffffff;
      do chunk[at++] = 0x30 + id % 10; while ((id = id / 10 | 0) > 0);
      let hash = HASH_START;
      for (let i = start; i < at; i++) hash = hashStep(hash, chunk[i]);
      sum = sum + hash | 0;
      chunk[at++] = 0x0a;
    }
    for (let done = 0; done < at;) done += file.writeSync(chunk.subarray(done, at));
  }
  return { keys: count, sum };
}

/** Reads every key of a dense file, by pages. */
export function digestOf(path: string): Digest {
  using file = openPath(path);
  const cursor = openPaged(new FilePages(file)).cursor();
  // The hash of each beginning of the current key.
  const hashes = new Int32Array(LONGEST_LINE + 1).fill(HASH_START);
  let keys = 0;
  let sum = 0;
  for (let found = cursor.seekIndex(0); found; found = cursor.next()) {
    const { key, length } = cursor;
    for (let i = keys++ === 0 ? 0 : cursor.shared; i < length; i++) {
      hashes[i + 1] = hashStep(hashes[i], key[i]);
    }
    sum = sum + hashes[length] | 0;
  }
  return { keys, sum };
}
