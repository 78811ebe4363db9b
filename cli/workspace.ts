// The memory, threads and spill file of the commands that write a dictionary.

import { DEFAULT_MEMORY, LEAST_MEMORY, type Report, Workspace } from "../core/internal_write.ts";
import { type Args, badValue, parseSize } from "./args.ts";
import type { Flags } from "./command.ts";
import { Spill } from "./io/spill.ts";
import { builtin } from "./runtime/mod.ts";
import { ThreadPool } from "./threads/pool.ts";

export const WORKSPACE_FLAGS: Flags = {
  memory: { value: "SIZE", help: "Sort within about this much memory; defaults to 256M" },
  threads: { value: "N", help: "Work on this many threads; defaults to the cores that fit" },
  tmp: { value: "DIR", help: "Keep what does not fit in memory in this folder" },
};

const MOST_THREADS = 256;
/** Each thread has its own heap and batches, so by default there is one for this much memory. */
const THREAD_MEMORY = 64 * 2 ** 20;

/** Checks the flags. Neither the spill file nor a thread is made until there is need of it. */
export function openWorkspace(
  args: Args,
  report: Report,
  warn: (message: string) => void,
): Workspace & { close(): void } {
  const memory = memoryOf(args.text("memory"));
  const threads = args.integer("threads", 1, MOST_THREADS) ??
    Math.min(countCores(), Math.ceil(memory / THREAD_MEMORY));
  const pool = new ThreadPool(threads - 1);
  const spill = new Spill(args.text("tmp"), warn);
  const workspace = new Workspace({ memory, report, threads: pool, spill });
  return Object.assign(workspace, {
    close(): void {
      pool[Symbol.dispose]();
      spill[Symbol.dispose]();
    },
  });
}

function memoryOf(text: string | undefined): number {
  if (text === undefined) return DEFAULT_MEMORY;
  const bytes = parseSize(text);
  if (bytes >= LEAST_MEMORY) return bytes;
  throw badValue("memory", text, "a size from 1K up, such as 256M or 2G");
}

/** Node 20 has no `navigator`. */
function countCores(): number {
  return globalThis.navigator?.hardwareConcurrency ?? builtin("node:os").availableParallelism();
}
