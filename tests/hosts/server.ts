// Runs a real server for the length of a test. `.ci/run` installs the servers; without one, its
// tests show as ignored.

import { existsSync } from "@std/fs/exists";
import { toText } from "@std/streams/to-text";
import { delimiter, join } from "node:path";
import { PATIENCE_MS } from "../support/programs.ts";

/** The path in the variable, such as `NGINX`, or else the program of that name on the `PATH`. */
export function findProgram(name: string) {
  const folders = (Deno.env.get("PATH") ?? "").split(delimiter);
  return Deno.env.get(name.toUpperCase()) ??
    folders.map((folder) => join(folder, name)).find((path) => existsSync(path));
}

/** Distinct ports that nothing on loopback listens to. */
export function freePorts(count: number) {
  const listen = () => Deno.listen({ hostname: "127.0.0.1", port: 0 });
  const listeners = Array.from({ length: count }, listen);
  const ports = listeners.map(({ addr }) => addr.port);
  for (const listener of listeners) listener.close();
  return ports;
}

/** Starts a program in a folder, and waits until `isReady` holds. Disposing removes the folder. */
export async function startServer(
  [program, ...args]: string[],
  folder: string,
  isReady: () => Promise<boolean>,
): Promise<AsyncDisposable> {
  // With an empty environment, it finds no settings, proxy or keys of the user's.
  const options = { args, cwd: folder, clearEnv: true, env: { HOME: folder, TMPDIR: folder } };
  const child = new Deno.Command(program, { ...options, stdout: "null", stderr: "piped" }).spawn();
  const log = toText(child.stderr);
  let isRunning = true;
  const ended = child.status.then(() => isRunning = false);
  const stop = async () => {
    if (isRunning) child.kill("SIGKILL");
    await Promise.all([ended, log]);
    await Deno.remove(folder, { recursive: true });
  };
  for (const end = Date.now() + PATIENCE_MS; !await isReady().catch(() => false);) {
    if (!isRunning || Date.now() > end) {
      await stop();
      throw new Error(`Cannot start ${program}:\n${await log}`);
    }
    await new Promise((resume) => setTimeout(resume, 50));
  }
  return { [Symbol.asyncDispose]: stop };
}

export async function statusOf(pending: Promise<Response>) {
  const response = await pending;
  await response.body?.cancel();
  return response.status;
}

/** The same files, in a folder. */
export function within(folder: string, files: Record<string, Uint8Array>) {
  return Object.fromEntries(
    Object.entries(files).map(([name, bytes]) => [`${folder}/${name}`, bytes]),
  );
}
