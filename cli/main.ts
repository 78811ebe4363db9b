import { Args } from "./args.ts";
import { causeOf, ClosedPipe, EXIT_DATA, EXIT_USAGE, UsageError } from "./errors.ts";
import { COMMANDS, loadCommand } from "./registry.ts";
import { type Io, Shell } from "./shell.ts";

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
  const command = await loadCommand(name);
  const args = new Args(words, command);
  if (args.has("help")) return run("help", [name], shell);
  try {
    return await command.run(args, shell) ?? 0;
  } finally {
    shell.status("");
    shell.flush();
  }
}
