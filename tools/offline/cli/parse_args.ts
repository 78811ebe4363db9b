// Stands in offline for `parseArgs` of `@std/cli`. It is not built on `node:util`, because loading
// that would slow the start of every command.

/** The names of the flags that are switches, and of those that stay text. */
export interface ParseOptions {
  /** Switches, which are `false` unless given. */
  boolean?: readonly string[];
  /** Flags that never become numbers; `_` stands for the operands. */
  string?: readonly string[];
}

/** Flags by name, and the operands under `_`. */
export type Args = { _: (string | number)[] } & Record<string, unknown>;

/** Parses operands, `--` and `--name=value` as the real function does, and refuses other forms. */
export function parseArgs(args: readonly string[], options: ParseOptions = {}): Args {
  const { boolean: switches = [], string: texts = [] } = options;
  const convert = (name: string, text: string): string | number =>
    texts.includes(name) || text.trim() === "" || !Number.isFinite(+text) ? text : +text;

  const parsed: Args = { _: [] };
  for (const name of switches) parsed[name] = false;
  for (const [i, arg] of args.entries()) {
    if (arg === "--") {
      parsed._.push(...args.slice(i + 1));
      break;
    }
    if (arg === "-" || !arg.startsWith("-")) {
      parsed._.push(convert("_", arg));
      continue;
    }
    const [, name, text] = /^--([a-z\d-]+)=(.*)$/s.exec(arg) ?? [];
    if (name === undefined) throw new TypeError(`The offline parseArgs does not cover ${arg}`);
    // The real function takes `no-` off the name when a value is attached.
    const key = name.replace(/^no-(?=.)/, "");
    parsed[key] = switches.includes(key) ? text !== "false" : convert(key, text);
  }
  return parsed;
}
