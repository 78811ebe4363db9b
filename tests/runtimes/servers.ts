// The servers of the runtime tests, both on loopback.

import { encode } from "../../core/mod.ts";
import { bundle, ROOT } from "../../tools/project.ts";
import { toHex } from "../support/bytes.ts";
import { program } from "../support/programs.ts";
import { Random } from "../support/random.ts";

export const valueOf = (index: number) => toHex(new Random(index).bytes(40));

let file;

/** Serves, by ranges, a dense file of `key 0` to `key 19999` too large to be read on opening. */
export function serveFile() {
  const entries = Array.from({ length: 20_000 }, (_, i) => [`key ${i}`, valueOf(i)]);
  file ??= encode(entries, { format: "dense" });
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, (request) => {
    const [start, last] = request.headers.get("range")!.match(/\d+/g)!.map(Number);
    const body = file.subarray(start, last + 1);
    const range = `bytes ${start}-${start + body.length - 1}/${file.length}`;
    return new Response(body, { status: 206, headers: { "content-range": range, etag: '"1"' } });
  });
  return {
    url: new URL(`http://127.0.0.1:${server.addr.port}/file.trp`),
    [Symbol.asyncDispose]: () => server.shutdown(),
  };
}

/** One from before `navigator`, `cache` and the handling of promises across requests; one after. */
export const COMPATIBILITY_DATES = ["2021-11-10", "2026-01-01"];

let script;

/** Runs worker.ts in workerd, which can reach nothing but the file's server. */
export async function startWorkerd(folder: string, fileUrl: URL, date = COMPATIBILITY_DATES[1]) {
  script ??= await bundle(`${ROOT}tests/runtimes/worker.ts`, "--platform=browser");
  Deno.writeTextFileSync(`${folder}/worker.js`, script);
  Deno.writeTextFileSync(
    `${folder}/config.capnp`,
    `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (
      services = [
        (name = "origin", external = (address = "${fileUrl.host}", http = ())),
        (name = "main", worker = (
          modules = [(name = "worker.js", esModule = embed "worker.js")],
          compatibilityDate = "${date}",
          bindings = [(name = "FILE_URL", text = "${fileUrl}"), (name = "SELF", service = "main")],
          globalOutbound = "origin",
        )),
      ],
      sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")],
    );`,
  );
  const args = ["serve", `${folder}/config.capnp`, "--control-fd=1"];
  const child = new Deno.Command(program("workerd"), { args, stdout: "piped" }).spawn();
  const control = child.stdout.getReader();
  const { value } = await control.read();
  if (!value) throw new Error("Cannot start workerd: it has exited");
  const { port } = JSON.parse(new TextDecoder().decode(value));
  return {
    ask: async (path: string, init?: RequestInit) =>
      (await fetch(`http://127.0.0.1:${port}${path}`, init)).json(),
    async [Symbol.asyncDispose]() {
      child.kill("SIGKILL");
      await Promise.all([child.status, control.cancel()]);
    },
  };
}
