import { nearMiss } from "../core/internal.ts";
import { UsageError } from "./errors.ts";

export interface Flag {
  /** A phrase for `trp help COMMAND`, which wraps it. */
  readonly help: string;
  /** What help calls the flag's value, such as `FILE`. A flag without one is a switch. */
  readonly value?: string;
  /** Values that a user may take for flags of their own, as in `--dense`. */
  readonly choices?: readonly string[];
  /** A one-letter name. */
  readonly short?: string;
}

/** Flags by their long names, without the dashes. */
export type Flags = Readonly<Record<string, Flag>>;

/** What a command line may hold. */
export interface Syntax {
  /** As help shows them: `FILE` is required, `[KEY]` is optional, and `...` lets the last repeat. */
  readonly operands: readonly string[];
  readonly flags: Flags;
}

export const HELP_FLAG: Flags = { help: { short: "h", help: "Show this help" } };

/** Operands that are a user's own text, which may start with a dash. */
const TEXT_OPERAND = /KEY|QUERY|PREFIX|GLOB|PATTERN|ARGS/;

const SIZE_UNITS = ["", "K", "M", "G", "T"];

/** A command's operands and flags, each exactly as typed. */
export class Args {
  readonly operands: readonly string[];
  /** How many of the operands came before any `--`. */
  readonly #unescaped: number;
  /** Each flag that was given, with its values in order. A switch has none. */
  readonly #values: ReadonlyMap<string, readonly string[]>;

  /** Refuses unknown flags, and unless help is wanted, too few or too many operands. */
  constructor(words: readonly string[], syntax: Syntax) {
    const { values, before, after } = parse(words, syntax);
    this.operands = [...before, ...after];
    this.#unescaped = before.length;
    this.#values = values;
    if (!this.has("help")) checkOperands(this.operands, syntax);
  }

  /** Whether an operand is a `-` that stands for standard input, and not the key of `-- -`. */
  isDash(index: number): boolean {
    return this.operands[index] === "-" && index < this.#unescaped;
  }

  /** Whether a flag was given. */
  has(name: string): boolean {
    return this.#values.has(name);
  }

  /** A flag's value: the last, if it was given more than once. */
  text(name: string): string | undefined {
    return this.texts(name).at(-1);
  }

  /** Every value of a flag that may repeat. */
  texts(name: string): readonly string[] {
    return this.#values.get(name) ?? [];
  }

  integer(name: string, min: number = 0, max: number = Infinity): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    const value = /^\d+$/.test(text) ? Number(text) : NaN;
    if (Number.isSafeInteger(value) && value >= min && value <= max) return value;
    const upTo = max === Infinity ? "up" : `to ${max}`;
    throw badValue(name, text, `a whole number from ${min} ${upTo}`);
  }

  /** A number of bytes, such as `4096`, `256M` or `1.5GiB`. Each unit is 1024 of the one before. */
  size(name: string, min: number = 0): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    const bytes = parseSize(text);
    if (!Number.isSafeInteger(bytes)) throw badValue(name, text, "a size such as 512K, 256M or 2G");
    if (bytes < min) throw badValue(name, text, `at least ${sizeText(min)}`);
    return bytes;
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

/** The bytes that text such as `256M` stands for, or `NaN`. */
export function parseSize(text: string): number {
  const [, number, unit = ""] = /^(\d+(?:\.\d+)?) ?(?:([KMGT])i?)?B?$/i.exec(text) ?? [];
  const value = Number(number) * 1024 ** SIZE_UNITS.indexOf(unit.toUpperCase());
  return unit ? Math.floor(value) : value;
}

/** A size in the largest unit that it is a whole number of. */
function sizeText(bytes: number): string {
  const power = SIZE_UNITS.findLastIndex((_, power) => bytes % 1024 ** power === 0);
  return bytes / 1024 ** power + SIZE_UNITS[power];
}

interface Parsed {
  readonly values: Map<string, string[]>;
  /** The operands before `--`, and after it. */
  readonly before: string[];
  readonly after: string[];
}

/**
 * Sets flags and operands apart. The `parseArgs` of @std/cli does not fit: it takes the key `-5` for
 * a flag, the key in `--json true` for the switch's value, and the value in `--key -id` for a flag.
 */
function parse(words: readonly string[], syntax: Syntax): Parsed {
  const flags = { ...syntax.flags, ...HELP_FLAG };
  const values = new Map<string, string[]>();
  const before: string[] = [];
  for (let i = 0; i < words.length; i++) {
    const word = words[i];
    if (word === "--") return { values, before, after: words.slice(i + 1) };
    if (!/^-[^\d.]/s.test(word)) {
      before.push(word);
      continue;
    }
    const [typed] = word.split("=", 1);
    const name = findFlag(typed, flags) ?? noSuchFlag(typed, flags, syntax.operands);
    const attached = typed === word ? undefined : word.slice(typed.length + 1);
    const wanted = flags[name].value;
    if (!wanted && attached !== undefined) throw badValue(name, attached, "no value");
    if (!values.has(name)) values.set(name, []);
    if (!wanted) continue;
    const value = attached ?? words[++i];
    if (!value) throw new UsageError(`Cannot use ${typed}: expected ${wanted}`);
    values.get(name)!.push(value);
  }
  return { values, before, after: [] };
}

function findFlag(typed: string, flags: Flags): string | undefined {
  return Object.keys(flags).find((name) =>
    typed === `--${name}` || (flags[name].short && typed === `-${flags[name].short}`)
  );
}

function noSuchFlag(typed: string, flags: Flags, operands: readonly string[]): never {
  const names = Object.keys(flags);
  const word = typed.replace(/^-+/, "");
  const taker = names.find((name) => flags[name].choices?.includes(word));
  const meant = taker ? `${taker} ${word}` : nearMiss(word, names);
  const takesText = operands.some((operand) => TEXT_OPERAND.test(operand));
  const orDash = takesText ? "; put -- before a key with a dash" : "";
  const advice = meant ? `; did you mean --${meant}?` : orDash;
  throw new UsageError(`Cannot use ${typed}: no such flag${advice}`);
}

function checkOperands(given: readonly string[], { operands: wanted, flags }: Syntax): void {
  const missing = wanted.slice(given.length).filter((name) => !name.startsWith("["));
  if (missing.length > 0) throw new UsageError(`Cannot run: expected ${missing.join(" ")}`);
  if (given.length > wanted.length && !wanted.at(-1)?.includes("...")) {
    const advice = flags.output
      ? "; an output is named with -o"
      : flags.where
      ? "; a condition comes after --where"
      : "";
    throw new UsageError(`Cannot use '${given[wanted.length]}': too many arguments${advice}`);
  }
}
