// With TRP_ON=node or TRP_ON=bun, the command's tests run its npm build on that runtime.

import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { program } from "../support/programs.ts";

const BUILD = new URL("../../dist/npm/cli/", import.meta.url);
const NAME = Deno.env.get("TRP_ON");

/** The program that the command is tested on, unless that is Deno. */
export const HOST = NAME === "bun" ? program("bun") : NAME;

export const BIN = fileURLToPath(new URL("bin.js", BUILD));

let host: ReturnType<typeof startHost> | undefined;
let last: Promise<unknown> = Promise.resolve();

function startHost() {
  const script = fileURLToPath(new URL("host.mjs", import.meta.url));
  const args = [script, new URL("main.js", BUILD).href];
  const child = spawn(HOST!, args, { stdio: ["pipe", "pipe", "inherit"] });
  addEventListener("unload", () => child.kill());
  return {
    send: (message: object) => child.stdin.write(JSON.stringify(message) + "\n"),
    lines: createInterface({ input: child.stdout })[Symbol.asyncIterator](),
  };
}

/** Runs one command line in the host, which asks for each chunk of input as it needs it. */
export function runHosted(request: object, input: ReadableStream<Uint8Array>) {
  const run = async () => {
    const { send, lines } = host ??= startHost();
    const reader = input.getReader();
    send(request);
    for (;;) {
      const line = await lines.next();
      if (line.done) {
        host = undefined;
        throw new Error(`${NAME} ended before it answered`);
      }
      const { pull, code, out, err } = JSON.parse(line.value);
      if (!pull) return { code, out: Uint8Array.fromBase64(out), err: Uint8Array.fromBase64(err) };
      reader.read().then(
        ({ value }) => send({ chunk: value?.toBase64() }),
        (error) => send({ error: error.message }),
      );
    }
  };
  const result = last.then(run);
  last = result.catch(() => {});
  return result;
}
