// The trp command, as it is installed and compiled.

import { ensureDirSync } from "@std/fs/ensure-dir";
import { dirname } from "node:path";
import { bundle, ROOT } from "./project.ts";

/**
 * Any path can be an argument, and Deno opens some only with every permission: those under /dev and
 * /proc, such as /dev/shm and a shell's `<(command)`, and those on a Windows share.
 */
const PERMISSIONS = "--allow-all";

/** Without it, Deno prints a long notice when `trp serve` first looks whether a client has left. */
const ABORT_ON_LEAVING = "--unstable-no-legacy-abort";

/** What Deno runs the command with. */
export const DENO_FLAGS: readonly string[] = [PERMISSIONS, ABORT_ON_LEAVING];

/** Writes the command as one script, which needs neither the checkout nor a registry. */
export async function writeCommand(path: string): Promise<void> {
  const script = await bundle(`${ROOT}cli.ts`, "--minify");
  ensureDirSync(dirname(path));
  Deno.writeTextFileSync(path, script);
}

/** Runs Deno, and exits as it does if it fails. */
export async function deno(...args: string[]): Promise<void> {
  const { success, code } = await new Deno.Command(Deno.execPath(), { args }).spawn().status;
  if (!success) Deno.exit(code);
}
