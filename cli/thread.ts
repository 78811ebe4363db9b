// Where the command's worker threads start.
//
// A thread runs the very module that starts it, so there is no second file to find: from source,
// JSR or npm that is this file, and in a bundle or a binary it is the one script. In a thread, the
// module loads the work that it is to do, and the entry point runs no command.

import { type Port, runtime, type Thread } from "./runtime/mod.ts";

const parent: Port | undefined = runtime.parentPort();

export const isThread: boolean = parent !== undefined;

/** Starts a worker thread. `onError` gets what it throws and does not catch. */
export function startThread(onError: (error: Error) => void): Thread {
  return runtime.startThread(import.meta.url, onError);
}

// Not awaited: in a bundle, that would make every module that imports this one asynchronous.
if (parent) import("./threads/serve.ts").then(({ serveJobs }) => serveJobs(parent));
