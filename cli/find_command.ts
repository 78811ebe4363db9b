import type { Command } from "./command.ts";
import { UsageError } from "./errors.ts";
import { nearMiss } from "./near_miss.ts";
import { COMMANDS } from "./registry.ts";

/** What other tools call our commands. They are only hinted at, so that each has one name. */
const OTHER_NAMES: ReadonlyMap<string, string> = new Map([
  ["build", "encode"],
  ["pack", "encode"],
  ["create", "encode"],
  ["compress", "encode"],
  ["unpack", "decode"],
  ["cat", "decode"],
  ["ls", "list"],
  ["keys", "list"],
  ["lookup", "get"],
  ["find", "search"],
  ["check", "validate"],
  ["verify", "validate"],
  ["stat", "info"],
]);

export async function findCommand(name: string): Promise<Command> {
  if (Object.hasOwn(COMMANDS, name)) return (await COMMANDS[name].load()).command;
  const meant = OTHER_NAMES.get(name) ?? nearMiss(name.replace(/^-+/, ""), Object.keys(COMMANDS));
  throw new UsageError(`unknown command '${name}'${meant ? `; did you mean '${meant}'?` : ""}`);
}
