// Installs trp where `deno install -g` puts commands.

import { homedir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { deno, DENO_FLAGS, writeCommand } from "./command.ts";

const root = resolve(Deno.env.get("DENO_INSTALL_ROOT") || join(homedir(), ".deno"));
const bin = basename(root) === "bin" ? root : join(root, "bin");

// Deno installs only a launcher. The script goes in the folder that `deno uninstall` removes.
const script = join(bin, ".trp", "trp.mjs");
await writeCommand(script);
await deno(
  "install",
  "-g",
  "-f",
  "--no-config",
  "--name=trp",
  `--root=${root}`,
  ...DENO_FLAGS,
  script,
);

// The launcher looks for deno on the PATH, where it is not if it came by npx. It falls back on ours.
if (Deno.build.os !== "windows") {
  const launcher = join(bin, "trp");
  const fallback = `PATH="$PATH":'${dirname(Deno.execPath()).replaceAll("'", "'\\''")}'\n`;
  Deno.writeTextFileSync(
    launcher,
    Deno.readTextFileSync(launcher).replace(/^(?=exec )/m, () => fallback),
  );
}
