import { nearMiss } from "../core/internal.ts";
import type { Command, Registry } from "./command.ts";
import { UsageError } from "./errors.ts";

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
  ["filter", "query"],
  ["count", "query"],
  ["check", "validate"],
  ["verify", "validate"],
  ["stat", "info"],
]);

export async function findCommand(commands: Registry, name: string): Promise<Command> {
  if (Object.hasOwn(commands, name)) return (await commands[name].load()).command;
  const meant = OTHER_NAMES.get(name) ?? nearMiss(name.replace(/^-+/, ""), Object.keys(commands));
  throw new UsageError(`unknown command '${name}'${meant ? `; did you mean '${meant}'?` : ""}`);
}
