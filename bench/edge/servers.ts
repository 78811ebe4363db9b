// The servers that are measured against, each in a process of its own on loopback.

import { type Command, ifPresent, runText } from "../harness/system.ts";

const HOSTNAME = "127.0.0.1";
const START_TRIES = 300;
const START_WAIT_MS = 100;

export interface Server extends AsyncDisposable {
  readonly origin: string;
}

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
      return { origin, [Symbol.asyncDispose]: () => child[Symbol.asyncDispose]() };
    }
    await new Promise((resolve) => setTimeout(resolve, START_WAIT_MS));
  }
  await child[Symbol.asyncDispose]();
  throw new Error(`Cannot start ${program}: it does not listen on port ${port}`);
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
