// Node, and Bun, which offers the same modules.

import type { MessagePort, Worker } from "node:worker_threads";
import { builtin } from "./builtin.ts";
import { QueuedPort } from "./queued_port.ts";
import { type Port, type Runtime, type Sink, THREAD_NAME } from "./types.ts";

/** How long to wait before trying a full pipe again. */
const RETRY_MS = 1;

export const node: Runtime = {
  args: () => builtin("node:process").argv.slice(2),

  io() {
    let readable: ReadableStream<Uint8Array> | undefined;
    return {
      stdin: {
        get readable() {
          return readable ??= readStandardInput();
        },
        isTerminal: () => builtin("node:tty").isatty(0),
      },
      stdout: sinkOf(1, "stdout"),
      stderr: sinkOf(2, "stderr"),
      noColor: Boolean(builtin("node:process").env.NO_COLOR),
    };
  },

  setExitCode(code) {
    builtin("node:process").exitCode = code;
  },

  makeTemporaryFolder(prefix) {
    const start = builtin("node:path").join(
      builtin("node:os").tmpdir(),
      prefix,
    );
    return builtin("node:fs").mkdtempSync(start);
  },

  async serve(hostname, port, handler) {
    const { serve } = await import("./node_server.ts");
    return await serve(hostname, port, handler);
  },

  startThread(module, onError) {
    const { Worker } = builtin("node:worker_threads");
    const worker = new Worker(new URL(module), { workerData: THREAD_NAME }).on(
      "error",
      onError,
    );
    return Object.assign(portOf(worker), { [Symbol.dispose]: () => void worker.terminate() });
  },

  parentPort() {
    const { parentPort, workerData } = builtin("node:worker_threads");
    return parentPort && workerData === THREAD_NAME ? portOf(parentPort) : undefined;
  },
};

function readStandardInput(): ReadableStream<Uint8Array> {
  const chunks = builtin("node:process").stdin[Symbol.asyncIterator]();
  return new ReadableStream({
    async pull(controller) {
      const { done, value } = await chunks.next();
      if (done) return controller.close();
      // Not the `Buffer` itself, whose `slice` makes no copy.
      controller.enqueue(
        new Uint8Array(value.buffer, value.byteOffset, value.length),
      );
    },
    cancel: async () => void await chunks.return?.(),
  }, { highWaterMark: 0 });
}

/** `process.stdout` would queue without bound behind a slow pipe, and report a failure late. */
function sinkOf(descriptor: number, name: "stdout" | "stderr"): Sink {
  const isTerminal = builtin("node:tty").isatty(descriptor);
  return {
    isTerminal: () => isTerminal,
    writeSync(bytes) {
      if (isTerminal) {
        // Only the stream gives a Windows console its text in UTF-16. It may keep the bytes.
        builtin("node:process")[name].write(bytes.slice());
        return bytes.length;
      }
      try {
        return builtin("node:fs").writeSync(descriptor, bytes);
      } catch (error) {
        // A pipe that another program has made non-blocking is full.
        if ((error as { code?: string }).code !== "EAGAIN") throw error;
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
        return 0;
      }
    },
  };
}

function portOf(endpoint: Worker | MessagePort): Port {
  const port = new QueuedPort((message, transfer) => endpoint.postMessage(message, transfer));
  endpoint.on("message", port.receive);
  return port;
}
