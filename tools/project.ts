// What the tools need to know of the checkout.

import { fileURLToPath } from "node:url";
import config from "../deno.json" with { type: "json" };

/** The checkout's folder, with a separator at its end. */
export const ROOT: string = fileURLToPath(new URL("../", import.meta.url));

/** The modules that users import. */
export const ENTRY_POINTS: readonly string[] = Object.values(config.exports);

/** A module and all that it imports, as one script. The flags are those of `deno bundle`. */
export async function bundle(entry: string, ...flags: string[]): Promise<string> {
  const args = ["bundle", "--quiet", ...flags, entry];
  const command = new Deno.Command(Deno.execPath(), { args, cwd: ROOT, stderr: "inherit" });
  const { success, stdout } = await command.output();
  if (!success) throw new Error(`Cannot bundle ${entry}`);
  return new TextDecoder().decode(stdout);
}
