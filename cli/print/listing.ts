import { END, MORE, type Scan, type Task } from "../../core/internal.ts";
import { type Entry, entryText } from "../../json/internal.ts";
import type { Args } from "../args.ts";
import type { Flags } from "../command.ts";
import { escapeControls, type Shell } from "../shell.ts";
import { printEntry } from "./values.ts";

export const LIST_FLAGS: Flags = {
  json: { help: 'Print one {"key":…,"value":…} a line' },
  types: { help: 'With --json, give every line its "type"' },
  limit: { value: "N", help: "Stop after this many" },
};

export const REVERSE_FLAG: Flags = { reverse: { help: "Go from the last key to the first" } };

/** Prints entries as the flags of a list ask. */
export class Listing {
  readonly limit: number;
  /** How many have been printed. */
  count: number = 0;
  readonly #json: boolean;
  readonly #types: boolean;

  constructor(args: Args, private readonly shell: Shell) {
    this.limit = args.integer("limit") ?? Infinity;
    this.#json = args.has("json");
    this.#types = args.has("types");
  }

  print(entry: Entry): void {
    if (this.#json) {
      this.shell.print(
        escapeControls(entryText(entry.key, entry, { ...entry, typed: this.#types })),
      );
    } else printEntry(this.shell, entry);
    this.count++;
  }

  /** Prints what a scan finds as it finds it, up to the limit. */
  printAll(scan: Scan<Entry>): Task<void> {
    return () => {
      const entry = this.count < this.limit ? scan() : END;
      if (entry === END) return;
      if (entry !== MORE) this.print(entry);
      return MORE;
    };
  }
}
