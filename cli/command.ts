import type { Args, Flags, Syntax } from "./args.ts";
import type { Shell } from "./shell.ts";

export type { Flags };

/** What each file in `commands/` exports as `command`. */
export interface Command extends Syntax {
  /** Paragraphs for `trp help COMMAND`, which refills them but for indented lines. */
  readonly details?: string;
  /** Returns the exit code, or nothing for success. Failures are thrown; see `errors.ts`. */
  run(args: Args, shell: Shell): Promise<number | void> | number | void;
}

export interface Registration {
  /** The heading that help lists it under. */
  readonly group: "Inspection" | "Lookup" | "Conversion" | "Deployment" | "General";
  readonly summary: string;
  /** Each command is imported only when it runs. */
  load(): Promise<{ command: Command }>;
}

/** Commands by their names. */
export type Registry = Readonly<Record<string, Registration>>;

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
