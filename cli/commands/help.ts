import { HELP_FLAG } from "../args.ts";
import type { Command } from "../command.ts";
import { COMMANDS, loadCommand } from "../registry.ts";
import type { Shell } from "../shell.ts";

const FOOTER = `
Use '-' as the file to read standard input, and 'trp help COMMAND' for a command's flags.

Exit codes:
  0  Success
  1  Usage error
  2  File or data error
  3  Key not found`;

export const command: Command = {
  operands: ["[COMMAND]"],
  flags: {},
  run({ operands: [name] }, shell) {
    return name === undefined ? printCommands(shell) : printCommand(name, shell);
  },
};

function printCommands(shell: Shell): void {
  shell.print("Usage: trp <command> [args...]");
  for (const [group, listings] of Map.groupBy(Object.entries(COMMANDS), ([, c]) => c.group)) {
    shell.print(`\n${shell.paint("bold", `${group}:`)}`);
    for (const [name, { summary }] of listings) shell.print(`  ${name.padEnd(10)}${summary}`);
  }
  shell.print(FOOTER);
}

async function printCommand(name: string, shell: Shell): Promise<void> {
  const { operands, flags, details } = await loadCommand(name);
  shell.print(["Usage: trp", name, ...operands, "[flags]"].join(" "));
  shell.print(`\n${COMMANDS[name].summary}.`);
  if (details) shell.print(`\n${details}`);
  const rows = Object.entries({ ...flags, ...HELP_FLAG }).map(([long, { short, value, help }]) => [
    `${short ? `-${short},` : "   "} --${long} ${value ?? ""}`,
    help,
  ]);
  const width = Math.max(...rows.map(([usage]) => usage.length));
  shell.print(`\n${shell.paint("bold", "Flags:")}`);
  for (const [usage, help] of rows) shell.print(`  ${usage.padEnd(width)}  ${help}`);
}
