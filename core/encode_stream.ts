import { checkOptions, describe, misuse } from "./checks.ts";
import type { Key, TypedValue, Value } from "./types.ts";
import { checkPair } from "./write/entry_batch.ts";
import { writeSorter } from "./write/file_writer.ts";
import { overall } from "./write/progress.ts";
import { Sorter } from "./write/sorter.ts";
import type { EncodeStreamOptions } from "./write/stream_options.ts";
import type { Work } from "./write/work.ts";
import { DEFAULT_MEMORY, LEAST_MEMORY, Workspace } from "./write/workspace.ts";

/** The event loop may get a turn after this many entries. */
const ENTRIES_PER_PAUSE = 1024;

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
  const isIterable = typeof entries === "object" && entries !== null &&
    (Symbol.iterator in entries || Symbol.asyncIterator in entries);
  if (!isIterable) {
    throw new TypeError(
      `Cannot encode: got ${describe(entries)}, expected an iterable or async iterable of pairs`,
    );
  }
  const { memory, spill, onProgress } = streamOptions(options);
  const workspace = new Workspace({ memory, spill, report: overall(onProgress) });
  let isCancelled = false;
  let chunks: Iterator<Uint8Array> | undefined;

  async function encodeAll(): Promise<Iterable<Uint8Array>> {
    const sorter = new Sorter(workspace);
    const add = (entry: readonly [Key, Value | TypedValue]): boolean => {
      checkPair(entry, "give [key, null] for a key with no value");
      sorter.add(entry[0], entry[1]);
      return sorter.size % ENTRIES_PER_PAUSE === 0;
    };
    // `for await` would cost a promise for each entry of an iterable that needs none.
    if (Symbol.asyncIterator in entries) {
      for await (const entry of entries) {
        if (add(entry)) await workspace.pause();
        if (isCancelled) return [];
      }
    } else {
      for (const entry of entries) {
        if (add(entry)) await workspace.pause();
        if (isCancelled) return [];
      }
    }
    const built = await workspace.run(until(() => isCancelled, writeSorter(sorter, "dense")));
    if (built) onProgress(1, "writing");
    return built?.file.chunks() ?? [];
  }

  return new ReadableStream({
    async pull(controller): Promise<void> {
      chunks ??= (await encodeAll())[Symbol.iterator]();
      if (isCancelled) return;
      const { done, value } = chunks.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
    cancel(): void {
      isCancelled = true;
    },
  }, { highWaterMark: 0 });
}

function streamOptions(
  options: EncodeStreamOptions,
): EncodeStreamOptions & Required<Pick<EncodeStreamOptions, "onProgress">> {
  const { memory = DEFAULT_MEMORY, spill, onProgress = (): void => {} } = checkOptions(
    "options",
    options,
  );
  const { format = "dense" } = options as { format?: unknown };
  if (format !== "dense") {
    throw new RangeError(`Cannot stream format ${String(format)}: only dense; encode writes both`);
  }
  if (typeof memory !== "number") misuse("memory", memory, "a number of bytes");
  if (!(memory >= LEAST_MEMORY)) misuse("memory", memory, "1024 bytes or more", RangeError);
  const isFile = typeof spill?.read === "function" && typeof spill.write === "function";
  if (spill !== undefined && !isFile) misuse("spill", spill, "an object with read and write");
  if (typeof onProgress !== "function") misuse("onProgress", onProgress, "a function");
  return { memory, spill, onProgress };
}

/** Work that is given up at its next pause once it is told to stop. */
function* until<T>(isStopped: () => boolean, work: Work<T>): Work<T | undefined> {
  while (!isStopped()) {
    const step = work.next();
    if (step.done) return step.value;
    yield step.value;
  }
}
