import type { Command } from "./command.ts";
import { UsageError } from "./errors.ts";

export interface Listing {
  /** The heading that help lists it under. */
  readonly group: "Inspection" | "Lookup" | "Conversion" | "Deployment" | "General";
  readonly summary: string;
  /** Each command is imported only when it runs, so that it pays for no other's start-up. */
  load(): Promise<{ command: Command }>;
}

export const COMMANDS: Readonly<Record<string, Listing>> = {
  codec: {
    group: "Conversion",
    summary: "Run a companion codec",
    load: () => import("./commands/codec.ts"),
  },
  help: {
    group: "General",
    summary: "Show the commands, or one command's flags",
    load: () => import("./commands/help.ts"),
  },
  version: {
    group: "General",
    summary: "Print the version",
    load: () => import("./commands/version.ts"),
  },
};

export async function loadCommand(name: string): Promise<Command> {
  if (!Object.hasOwn(COMMANDS, name)) throw new UsageError(`unknown command '${name}'`);
  return (await COMMANDS[name].load()).command;
}
