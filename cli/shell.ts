import { ClosedPipe, named } from "./errors.ts";
import { writeAll } from "./io/write_all.ts";
import type { Io } from "./runtime/mod.ts";

const STYLES = { bold: 1, dim: 2, green: 32, yellow: 33, magenta: 35, cyan: 36 } as const;
export type Style = keyof typeof STYLES;

/** Text is gathered up to this length, so that a long listing makes few system calls. */
const CHUNK_LENGTH = 1 << 16;

const ERASE_LINE = "\r\x1b[K";

/** C0, DEL and C1, and the marks that break a line or reorder the text after them. */
// deno-lint-ignore no-control-regex
const CONTROLS = /[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g;
const SHORT_ESCAPES: Readonly<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** Spells out control characters as JSON does, but for those in `keep`. */
export function escapeControls(text: string, keep: string = ""): string {
  // Most text has none, and a search costs far less than a replacement with a callback.
  if (text.search(CONTROLS) < 0) return text;
  return text.replace(CONTROLS, (control) => {
    if (keep.includes(control)) return control;
    return SHORT_ESCAPES[control] ??
      `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`;
  });
}

/** A command's view of the standard streams. */
export class Shell {
  /** Whether standard output is a terminal. */
  readonly isTerminal: boolean;
  #pending: string = "";
  #statusShown: boolean = false;

  constructor(readonly io: Io) {
    this.isTerminal = io.stdout.isTerminal();
  }

  /** Prints a line. Pass users' text through `escapeControls` first. */
  print(line: string = ""): void {
    this.#pending += line + "\n";
    if (this.#pending.length >= CHUNK_LENGTH) this.flush();
  }

  /** Colours text, if standard output takes colour. */
  paint(style: Style | undefined, text: string): string {
    if (!style || !this.isTerminal || this.io.noColor) return text;
    return `\x1b[${STYLES[style]}m${text}\x1b[0m`;
  }

  flush(): void {
    const text = this.#pending;
    this.#pending = "";
    if (text) this.write(text);
  }

  /** Writes to standard output as it is. Commands call `io/output.ts`, which guards a terminal. */
  write(data: string | Uint8Array): void {
    this.flush();
    if (this.isTerminal) this.status("");
    try {
      writeAll(data, (bytes) => this.io.stdout.writeSync(bytes));
    } catch (error) {
      if ((error as { code?: string }).code === "EPIPE") throw new ClosedPipe();
      throw named("standard output", error);
    }
  }

  /** Prints one line on standard error, with its control characters spelled out. */
  note(line: string): void {
    this.status("");
    this.#tell(escapeControls(line) + "\n");
  }

  /** Replaces the passing line on a terminal's standard error; an empty one clears it. */
  status(line: string): void {
    if (line ? !this.io.stderr.isTerminal() : !this.#statusShown) return;
    this.#tell(ERASE_LINE + escapeControls(line));
    this.#statusShown = line !== "";
  }

  #tell(text: string): void {
    try {
      writeAll(text, (bytes) => this.io.stderr.writeSync(bytes));
    } catch {
      // With standard error gone there is nowhere to report it, and the work itself can go on.
    }
  }
}
