import config from "../../deno.json" with { type: "json" };
import type { Command } from "../command.ts";

export const command: Command = {
  operands: [],
  flags: {},
  run(_args, shell) {
    shell.print(`trp ${config.version} (TriePack for TypeScript)`);
  },
};
