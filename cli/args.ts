import { parseArgs } from "@std/cli/parse-args";
import type { Command, Flags } from "./command.ts";
import { UsageError } from "./errors.ts";

export const HELP_FLAG: Flags = { help: { short: "h", help: "Show this help" } };

/** A command's operands and flags, each exactly as typed. */
export class Args {
  readonly operands: readonly string[];
  /** How many of the operands came before any `--`. */
  readonly #unescaped: number;
  readonly #values: Readonly<Record<string, unknown>>;

  /** Refuses unknown flags, and unless help is wanted, too few or too many operands. */
  constructor(words: readonly string[], command: Command) {
    const flags = { ...command.flags, ...HELP_FLAG };
    const names = Object.keys(flags);
    const { spelled, before, after } = spellOut(words, flags);
    const { _, ...values } = parseArgs([...spelled, "--", ...before, ...after], {
      boolean: names.filter((name) => !flags[name].value).map(slot),
      string: ["_", ...names.filter((name) => flags[name].value).map(slot)],
    });
    this.operands = _ as string[];
    this.#unescaped = before.length;
    this.#values = values;
    if (!this.has("help")) checkOperands(this.operands, command.operands);
  }

  /** Whether an operand is a `-` that stands for standard input, and not the key of `-- -`. */
  isDash(index: number): boolean {
    return this.operands[index] === "-" && index < this.#unescaped;
  }

  /** Whether a flag was given. */
  has(name: string): boolean {
    return this.#values[slot(name)] === true || this.text(name) !== undefined;
  }

  text(name: string): string | undefined {
    const value = this.#values[slot(name)];
    return typeof value === "string" ? value : undefined;
  }

  integer(name: string, min: number = 0, max: number = Infinity): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    const value = /^\d+$/.test(text) ? Number(text) : NaN;
    if (Number.isSafeInteger(value) && value >= min && value <= max) return value;
    const upTo = max === Infinity ? "up" : `to ${max}`;
    throw badValue(name, text, `a whole number from ${min} ${upTo}`);
  }

  /** One of a fixed list, in either case. */
  choice<const T extends string>(name: string, choices: readonly T[]): T | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    const choice = choices.find((choice) => choice.toLowerCase() === text.toLowerCase());
    if (choice === undefined) throw badValue(name, text, `one of ${choices.join(", ")}`);
    return choice;
  }
}

export function badValue(flag: string, text: string, expected: string): UsageError {
  return new UsageError(`Cannot use --${flag}: got '${text}', expected ${expected}`);
}

/** Where `parseArgs` puts the value of `--name=value`. */
function slot(name: string): string {
  return name.replace(/^no-/, "");
}

/**
 * Rewrites every flag as `--name=value`, and sets the operands apart. Left to itself,
 * `parseArgs` lets a switch swallow a key spelled `true` or `false`, drops a value that starts with
 * a dash, and takes `-5` for a flag.
 */
function spellOut(
  words: readonly string[],
  flags: Flags,
): Record<"spelled" | "before" | "after", string[]> {
  const spelled: string[] = [];
  const before: string[] = [];
  for (let i = 0; i < words.length; i++) {
    const word = words[i];
    if (word === "--") return { spelled, before, after: words.slice(i + 1) };
    if (!/^-[^\d.]/s.test(word)) {
      before.push(word);
      continue;
    }
    const [typed] = word.split("=", 1);
    const name = Object.keys(flags).find((name) =>
      typed === `--${name}` || (flags[name].short && typed === `-${flags[name].short}`)
    );
    if (name === undefined) {
      throw new UsageError(`Cannot use ${typed}: no such flag; put -- before a key with a dash`);
    }
    const attached = typed === word ? undefined : word.slice(typed.length + 1);
    const wanted = flags[name].value;
    if (!wanted && attached !== undefined) throw badValue(name, attached, "no value");
    const value = wanted ? attached ?? words[++i] : "true";
    if (!value) throw new UsageError(`Cannot use ${typed}: expected ${wanted}`);
    spelled.push(`--${name}=${value}`);
  }
  return { spelled, before, after: [] };
}

function checkOperands(given: readonly string[], wanted: readonly string[]): void {
  const missing = wanted.slice(given.length).filter((name) => !name.startsWith("["));
  if (missing.length > 0) throw new UsageError(`Cannot run: expected ${missing.join(" ")}`);
  if (given.length > wanted.length && !wanted.at(-1)?.includes("...")) {
    throw new UsageError(`Cannot use '${given[wanted.length]}': too many arguments`);
  }
}
