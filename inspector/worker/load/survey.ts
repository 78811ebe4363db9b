import type { RowSink, TablePlan } from "../../../convert/sink.ts";
import type { KeyChoice } from "../../protocol.ts";

interface Tally {
  /** The values so far. They are let go once the column has a flaw. */
  readonly seen: Set<unknown>;
  type?: string;
  flaw?: string;
}

/** Finds a file's columns as its rows go by, and which of them could be the key. */
export class Survey implements RowSink {
  readonly #tallies: Map<string, Tally> = new Map();
  #rows: number = 0;

  get columns(): KeyChoice[] {
    return Array.from(this.#tallies, ([name, { seen, flaw }]) => ({
      name,
      flaw: flaw ?? (seen.size < this.#rows ? "has gaps" : undefined),
    }));
  }

  start({ columns }: TablePlan): void {
    for (const name of columns) this.#tallyOf(name);
  }

  add(names: readonly string[], values: readonly unknown[]): void {
    this.#rows++;
    names.forEach((name, i) => {
      const tally = this.#tallyOf(name);
      if (tally.flaw !== undefined) return;
      tally.flaw = flawOf(values[i], tally);
      if (tally.flaw === undefined) tally.seen.add(values[i]);
      else tally.seen.clear();
    });
  }

  #tallyOf(name: string): Tally {
    if (!this.#tallies.has(name)) this.#tallies.set(name, { seen: new Set() });
    return this.#tallies.get(name)!;
  }
}

function flawOf(value: unknown, tally: Tally): string | undefined {
  if (value === null || value === "") return "has gaps";
  const type = Number.isSafeInteger(value) ? "bigint" : typeof value;
  if (type !== "bigint" && type !== "string") return "not text or integers";
  if (type !== (tally.type ??= type)) return "mixed types";
  return tally.seen.has(value) ? "repeats" : undefined;
}
