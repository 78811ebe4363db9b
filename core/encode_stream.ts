import type { Key, TypedValue, Value } from "./types.ts";
import { checkPair } from "./write/entry_batch.ts";
import { type EncodedFile, writeSorter } from "./write/file_writer.ts";
import { Sorter } from "./write/sorter.ts";
import { streamFile } from "./write/stream.ts";
import type { EncodeStreamOptions } from "./write/stream_options.ts";
import type { Work } from "./write/work.ts";

/**
 * Writes any number of entries, in any order, as a dense file. Of equal keys, the last stays. The
 * bytes are those that `encode` gives, whatever the options.
 *
 * Nothing is done until the stream is read, and its first chunk comes after the last entry. A bad
 * entry errors the stream. Cancelling the stream stops the work, and closes the entries' iterator.
 *
 * @example
 * ```ts
 * import { Dict, encodeStream } from "@trp/triepack";
 * import { assertEquals } from "@std/assert";
 *
 * async function* squares(): AsyncGenerator<[string, number]> {
 *   for (let n = 1000; n > 0; n--) yield [`${n}`, n * n];
 * }
 * const file = await new Response(encodeStream(squares())).arrayBuffer();
 * assertEquals(Dict.open(new Uint8Array(file)).get("12"), 144);
 * ```
 */
export function encodeStream(
  entries:
    | Iterable<readonly [Key, Value | TypedValue]>
    | AsyncIterable<readonly [Key, Value | TypedValue]>,
  options: EncodeStreamOptions = {},
): ReadableStream<Uint8Array> {
  return streamFile(entries, "pairs", options, (workspace) => {
    const sorter = new Sorter(workspace);
    return {
      add(entry: readonly [Key, Value | TypedValue]): void {
        checkPair(entry, "give [key, null] for a key with no value");
        sorter.add(entry[0], entry[1]);
      },
      *finish(): Work<EncodedFile> {
        return (yield* writeSorter(sorter, "dense")).file;
      },
    };
  });
}
