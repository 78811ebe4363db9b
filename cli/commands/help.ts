import { HELP_FLAG } from "../args.ts";
import type { Command } from "../command.ts";
import { findCommand } from "../find_command.ts";
import { wrap, wrapParagraphs, wrapRows } from "../print/wrap.ts";
import { COMMANDS } from "../registry.ts";
import type { Shell } from "../shell.ts";

const FOOTER = `\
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
  const commands = Object.entries(COMMANDS);
  const lines = ["Usage: trp <command> [args...]"];
  for (const heading of new Set(commands.map(([, { group }]) => group))) {
    lines.push("", shell.paint("bold", `${heading}:`));
    for (const [name, { group, summary }] of commands) {
      if (group === heading) lines.push(...wrap(summary, `  ${name.padEnd(10)}`));
    }
  }
  shell.print([...lines, "", ...wrapParagraphs(FOOTER)].join("\n"));
}

async function printCommand(name: string, shell: Shell): Promise<void> {
  const { operands, flags, details } = await findCommand(name);
  const rows = Object.entries({ ...flags, ...HELP_FLAG }).map(([long, { short, value, help }]) =>
    [`${short ? `-${short},` : "   "} --${long} ${value ?? ""}`.trimEnd(), help] as const
  );
  const sections = [
    wrap([...operands, "[flags]"].join(" "), `Usage: trp ${name} `),
    wrap(`${COMMANDS[name].summary}.`),
    ...details ? [wrapParagraphs(details)] : [],
    [shell.paint("bold", "Flags:"), ...wrapRows(rows)],
  ];
  shell.print(sections.map((lines) => lines.join("\n")).join("\n\n"));
}
