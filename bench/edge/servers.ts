// The servers that are measured, each in a process of its own on loopback.

import { type Command, deno, ifPresent, ROOT, runText } from "../harness/system.ts";
import type { Workbench } from "../harness/workbench.ts";

const HOSTNAME = "127.0.0.1";
const START_TRIES = 300;
const START_WAIT_MS = 100;

export interface Server extends AsyncDisposable {
  readonly origin: string;
  readonly pid: number;
}

export const RUNTIMES = ["Deno", "Node"] as const;
export type Runtime = typeof RUNTIMES[number];

/** Runs the command for a free port, and waits until it listens there. */
export async function startServer(commandFor: (port: number) => Command): Promise<Server> {
  const listener = Deno.listen({ hostname: HOSTNAME, port: 0 });
  const { port } = listener.addr;
  listener.close();
  const [program, ...args] = commandFor(port);
  const child = new Deno.Command(program, { args, stdout: "null" }).spawn();
  let isRunning = true;
  child.status.then(() => isRunning = false);
  for (let tries = 0; isRunning && tries < START_TRIES; tries++) {
    const connection = await Deno.connect({ hostname: HOSTNAME, port }).catch(() => undefined);
    connection?.close();
    if (connection) {
      const origin = `http://${HOSTNAME}:${port}`;
      return { origin, pid: child.pid, [Symbol.asyncDispose]: () => child[Symbol.asyncDispose]() };
    }
    await new Promise((resolve) => setTimeout(resolve, START_WAIT_MS));
  }
  await child[Symbol.asyncDispose]();
  throw new Error(`Cannot start ${program}: it does not listen on port ${port}`);
}

/** Runs `trp serve` on a file, or gives `undefined` if the runtime is not installed. */
export async function startServe(
  bench: Workbench,
  runtime: Runtime,
  file: string,
): Promise<Server | undefined> {
  const trp = runtime === "Deno"
    ? deno("run", "--quiet", "-A", "--unstable-no-legacy-abort", `${ROOT}cli.ts`)
    : await bench.once("npm", buildForNode);
  return trp && startServer((port) => [...trp, "serve", file, "--port", `${port}`]);
}

/** Builds the npm package, and gives the command that runs its `trp`. */
async function buildForNode(): Promise<Command | undefined> {
  const isBuilt = await ifPresent(runText(["npm", "run", "prepare"], ROOT)) !== undefined;
  return isBuilt ? ["node", `${ROOT}dist/npm/cli/bin.js`] : undefined;
}

/** Serves a folder as nginx does by default, or gives `undefined` if that is not installed. */
export async function startNginx(folder: string): Promise<Server | undefined> {
  // Debian keeps it off a user's PATH.
  for (const nginx of ["nginx", "/usr/sbin/nginx"]) {
    if (await ifPresent(runText([nginx, "-v"])) === undefined) continue;
    return startServer((port) => {
      const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
        .map((kind) => `${kind}_temp_path nginx.${kind};`).join(" ");
      Deno.writeTextFileSync(
        `${folder}/nginx.conf`,
        `daemon off; master_process off; pid nginx.pid; error_log stderr; events { worker_connections 1024; }
        http { access_log off; ${temporary} server { listen ${HOSTNAME}:${port}; root .; } }`,
      );
      return [nginx, "-e", "stderr", "-p", folder, "-c", "nginx.conf"];
    });
  }
}
