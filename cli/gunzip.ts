import { builtin } from "./runtime/mod.ts";

/** Each chunk costs a turn of the event loop, so they are larger than zlib's default. */
const CHUNK_BYTES = 1 << 18;

/**
 * Unpacks gzip with zlib. Unlike `DecompressionStream`, that reads a file of several members, as
 * `bgzip`, log rotation and `cat a.gz b.gz` make.
 */
export async function* gunzip(packed: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const { pipeline, Readable } = builtin("node:stream");
  const { createGunzip } = builtin("node:zlib");
  // A fault on either side destroys the last stream with it, and so is thrown from this loop.
  const unpacked = pipeline(
    Readable.from(packed),
    createGunzip({ chunkSize: CHUNK_BYTES }),
    () => {},
  );
  for await (const chunk of unpacked) {
    yield new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.length);
  }
}
