import { Args } from "./args.ts";
import { causeOf, ClosedPipe, EXIT_DATA, EXIT_USAGE, UsageError } from "./errors.ts";
import { findCommand } from "./find_command.ts";
import { COMMANDS } from "./registry.ts";
import { type Io, runtime } from "./runtime/mod.ts";
import { Shell } from "./shell.ts";
import { isThread } from "./thread.ts";

/** Runs the process's own command line, unless this is one of the command's worker threads. */
export async function start(): Promise<void> {
  if (!isThread) runtime.setExitCode(await main(runtime.args(), runtime.io()));
}

/** Runs one command line, and returns its exit code. */
export async function main(words: readonly string[], io: Io): Promise<number> {
  const shell = new Shell(io);
  const [first = "help", ...rest] = words;
  const name = first === "--version" ? "version" : /^(--help|-h)$/.test(first) ? "help" : first;
  try {
    const code = await run(name, rest, shell);
    return words.length === 0 ? EXIT_USAGE : code;
  } catch (error) {
    if (error instanceof ClosedPipe) return 0;
    if (!(error instanceof UsageError)) {
      shell.note(`trp: ${causeOf(error)}`);
      return EXIT_DATA;
    }
    const topic = name !== "help" && Object.hasOwn(COMMANDS, name) ? ` ${name}` : "";
    shell.note(`trp: ${error.message} (try 'trp help${topic}')`);
    return EXIT_USAGE;
  }
}

async function run(name: string, words: readonly string[], shell: Shell): Promise<number> {
  const command = await findCommand(COMMANDS, name);
  const args = new Args(words, command);
  if (args.has("help")) return run("help", [name], shell);
  try {
    return await command.run(args, shell) ?? 0;
  } finally {
    shell.status("");
    shell.flush();
  }
}
