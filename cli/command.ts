import type { Args } from "./args.ts";
import type { Shell } from "./shell.ts";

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

/** What each file in `commands/` exports as `command`. */
export interface Command {
  /** As help shows them: `FILE` is required, `[KEY]` is optional, and `...` lets the last repeat. */
  readonly operands: readonly string[];
  readonly flags: Flags;
  /** Paragraphs for `trp help COMMAND`, which refills them but for indented lines. */
  readonly details?: string;
  /** Returns the exit code, or nothing for success. Failures are thrown; see `errors.ts`. */
  run(args: Args, shell: Shell): Promise<number | void> | number | void;
}

export const OUTPUT_FLAG: Flags = {
  output: { short: "o", value: "FILE", help: "Write to this file, whole or not at all" },
};

export const FORMATS = ["classic", "dense"] as const;

export function formatFlag(help: string): Flags {
  return { format: { value: "FORMAT", choices: FORMATS, help } };
}

export const JSON_FLAG: Flags = { json: { help: "Print JSON" } };

export const PRETTY_FLAG: Flags = { pretty: { help: "Indent JSON" } };

export const MAX_BYTES_FLAG: Flags = {
  "max-bytes": { value: "N", help: "Allow this much JSON text to be rebuilt at once" },
};
