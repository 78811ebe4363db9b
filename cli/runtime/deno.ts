import { QueuedPort } from "./queued_port.ts";
import { type Port, type Runtime, THREAD_NAME } from "./types.ts";

/** What a `Worker` and the global scope within it have in common. */
interface Endpoint extends EventTarget {
  readonly name?: string;
  postMessage(message: unknown, transfer: ArrayBuffer[]): void;
}

export const deno: Runtime = {
  args: () => Deno.args,
  io: () => Deno,

  setExitCode(code) {
    // `Deno.exit` would end the process before V8's code cache is saved, and so slow every start.
    Deno.exitCode = code;
  },

  // `os.tmpdir()` would ask for the right to read the environment.
  makeTemporaryFolder: (prefix) => Deno.makeTempDirSync({ prefix }),

  // deno-lint-ignore require-await -- a failure to listen must reject, as it does on Node
  async serve(hostname, port, handler) {
    const { addr, finished } = Deno.serve({ hostname, port, onListen() {} }, handler);
    return { port: addr.port, finished };
  },

  // `node:worker_threads` runs only local files, and a module from JSR has an https URL.
  startThread(module, onError) {
    const worker = new Worker(module, { type: "module", name: THREAD_NAME });
    worker.addEventListener("error", (event) => {
      event.preventDefault();
      onError(new Error(event.message.replace(/^Uncaught (\(in promise\) )?(\w*Error: )?/, "")));
    });
    return Object.assign(portOf(worker), { [Symbol.dispose]: () => worker.terminate() });
  },

  parentPort() {
    const scope = globalThis as unknown as Endpoint;
    return "WorkerGlobalScope" in scope && scope.name === THREAD_NAME ? portOf(scope) : undefined;
  },
};

function portOf(endpoint: Endpoint): Port {
  const port = new QueuedPort((message, transfer = []) => endpoint.postMessage(message, transfer));
  endpoint.addEventListener("message", (event) => port.receive((event as MessageEvent).data));
  return port;
}
