import { HELP_FLAG } from "../args.ts";
import type { Command, Registry } from "../command.ts";
import { findCommand } from "../find_command.ts";
import { wrap, wrapParagraphs, wrapRows } from "../print/wrap.ts";
import type { Shell } from "../shell.ts";

const FOOTER = `\
Use '-' as the file to read standard input, and 'trp help COMMAND' for a command's flags.

Exit codes:
  0  Success
  1  Usage error
  2  File or data error
  3  Key not found`;

/** Help is itself in the registry, so it is given that, and does not import it. */
export function helpFor(registry: Registry): Command {
  return {
    operands: ["[COMMAND]"],
    flags: {},
    run({ operands: [name] }, shell) {
      if (name === undefined) return printCommands(registry, shell);
      return printCommand(registry, name, shell);
    },
  };
}

function printCommands(registry: Registry, shell: Shell): void {
  const commands = Object.entries(registry);
  const lines = ["Usage: trp <command> [args...]"];
  for (const heading of new Set(commands.map(([, { group }]) => group))) {
    lines.push("", shell.paint("bold", `${heading}:`));
    for (const [name, { group, summary }] of commands) {
      if (group === heading) lines.push(...wrap(summary, `  ${name.padEnd(10)}`));
    }
  }
  shell.print([...lines, "", ...wrapParagraphs(FOOTER)].join("\n"));
}

async function printCommand(registry: Registry, name: string, shell: Shell): Promise<void> {
  const { operands, flags, details } = await findCommand(registry, name);
  const rows = Object.entries({ ...flags, ...HELP_FLAG }).map(([long, { short, value, help }]) =>
    [`${short ? `-${short},` : "   "} --${long} ${value ?? ""}`.trimEnd(), help] as const
  );
  const sections = [
    wrap([...operands, "[flags]"].join(" "), `Usage: trp ${name} `),
    wrap(`${registry[name].summary}.`),
    ...details ? [wrapParagraphs(details)] : [],
    [shell.paint("bold", "Flags:"), ...wrapRows(rows)],
  ];
  shell.print(sections.map((lines) => lines.join("\n")).join("\n\n"));
}
