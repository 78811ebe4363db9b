import { cpus, totalmem } from "node:os";
import { fileURLToPath } from "node:url";

export const ROOT: string = fileURLToPath(new URL("../../", import.meta.url));
/** Where `deno task bench:setup` puts what it installs. Git ignores it. */
export const CACHE = `${ROOT}.cache/bench`;

/** A program and its arguments. */
export type Command = string[];

/** A command for the Deno that is running. */
export function deno(...args: string[]): Command {
  return [Deno.execPath(), ...args];
}

/** Runs a command to its end and gives its standard output. A failure quotes its standard error. */
export async function run([program, ...args]: Command, cwd?: string): Promise<Uint8Array> {
  const { success, code, stdout, stderr } = await new Deno.Command(program, { args, cwd }).output();
  if (success) return stdout;
  const cause = new TextDecoder().decode(stderr).trim();
  throw new Error(`Cannot run ${[program, ...args].join(" ")}: exit code ${code}\n${cause}`);
}

export async function runText(command: Command, cwd?: string): Promise<string> {
  return new TextDecoder().decode(await run(command, cwd)).trim();
}

/** The result of some work, or `undefined` if a file or program that it needs is absent. */
export async function ifPresent<T>(work: Promise<T>): Promise<T | undefined> {
  try {
    return await work;
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return undefined;
    throw error;
  }
}

/** One sentence on the hardware and the runtime, to stand beside any timing. */
export function describeMachine(): string {
  const memory = Math.round(totalmem() / 2 ** 30);
  return `${
    cpus()[0]?.model.trim()
  }, ${cpus().length} cores, ${memory} GiB, ${Deno.build.target}; ` +
    `Deno ${Deno.version.deno} (V8 ${Deno.version.v8}).`;
}
