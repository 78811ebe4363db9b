// A file as a stream of chunks, built from items that may themselves come in over time.

import { checkOptions, describe, misuse } from "../checks.ts";
import type { EncodedFile } from "./encoded_file.ts";
import { overall } from "./progress.ts";
import type { EncodeStreamOptions } from "./stream_options.ts";
import type { Work } from "./work.ts";
import { DEFAULT_MEMORY, LEAST_MEMORY, Workspace } from "./workspace.ts";

/** The event loop may get a turn after this many items. */
const ITEMS_PER_PAUSE = 1024;

export interface Builder<Item> {
  add(item: Item): void;
  finish(): Work<EncodedFile>;
}

/**
 * Nothing is done until the stream is read, but the arguments are checked at once. `what` names
 * the items for an error. Cancelling the stream stops the work, and closes the items' iterator.
 */
export function streamFile<Item>(
  items: Iterable<Item> | AsyncIterable<Item>,
  what: string,
  options: EncodeStreamOptions,
  makeBuilder: (workspace: Workspace) => Builder<Item>,
): ReadableStream<Uint8Array> {
  const isIterable = typeof items === "object" && items !== null &&
    (Symbol.iterator in items || Symbol.asyncIterator in items);
  if (!isIterable) {
    throw new TypeError(
      `Cannot encode: got ${describe(items)}, expected an iterable or async iterable of ${what}`,
    );
  }
  const { memory, spill, onProgress } = streamOptions(options);
  const workspace = new Workspace({ memory, spill, report: overall(onProgress) });
  let isCancelled = false;
  let chunks: Iterator<Uint8Array> | undefined;

  async function encodeAll(): Promise<Iterable<Uint8Array>> {
    const builder = makeBuilder(workspace);
    let count = 0;
    const add = (item: Item): boolean => {
      builder.add(item);
      return ++count % ITEMS_PER_PAUSE === 0;
    };
    // `for await` would cost a promise for each item of an iterable that needs none.
    if (Symbol.asyncIterator in items) {
      for await (const item of items) {
        if (add(item)) await workspace.pause();
        if (isCancelled) return [];
      }
    } else {
      for (const item of items) {
        if (add(item)) await workspace.pause();
        if (isCancelled) return [];
      }
    }
    const file = await workspace.run(until(() => isCancelled, builder.finish()));
    if (file) onProgress(1, "writing");
    return file?.chunks() ?? [];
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
