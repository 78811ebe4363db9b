// Tables that are read from end to end, side by side, for `diff`, `patch` and `merge`.

import { iterate, run } from "../../core/internal.ts";
import { compareValues, TableReader } from "../../table/internal.ts";
import type { Row } from "../../table/mod.ts";
import { displayName, inFile, named, UsageError } from "../errors.ts";
import type { Destination } from "../io/destination.ts";
import type { InputStore } from "../io/inputs.ts";

/** Long work reports its progress, and lets signals in, once in this many rows. */
export const ROWS_PER_TURN = 256;

export interface TableInput {
  readonly path: string;
  readonly table: TableReader;
}

export interface Keyed {
  readonly key: unknown;
  readonly row: Row | undefined;
}

/** Opens tables, which must all have the same key, or all have none. `action` is for errors. */
export async function openTables(
  inputs: readonly InputStore[],
  action: string,
): Promise<TableInput[]> {
  const tables: TableInput[] = [];
  const keyOf = ({ key }: TableReader): string => key === undefined ? "no key" : `the key '${key}'`;
  for (const { path, store } of inputs) {
    tables.push({ path, table: await inFile(path, () => run(TableReader.open(store))) });
    const [first, { table }] = [tables[0], tables.at(-1)!];
    if (table.key === first.table.key) continue;
    const state = `it has ${keyOf(table)}, but ${displayName(first.path)} has ${
      keyOf(first.table)
    }`;
    throw named(path, new Error(`Cannot ${action} tables: ${state}; encode both with one --key`));
  }
  return tables;
}

export function requireKey({ path, table }: TableInput, action: string): string {
  if (table.key !== undefined) return table.key;
  const state = "it has no key to tell its rows apart; encode it with --key";
  throw named(path, new Error(`Cannot ${action} table: ${state}, or add rows with 'trp merge'`));
}

export function requireDense({ format }: Destination): void {
  if (format !== "classic") return;
  throw new UsageError(
    "Cannot use --format classic: a table is always dense; for a classic file, " +
      "'trp decode' it and 'trp encode' the text",
  );
}

/** A table's rows in their order. A fault in the file is put under its name. */
export function* rowsOf({ path, table }: TableInput): Generator<Keyed> {
  try {
    for (const row of iterate(table.find())) {
      yield { key: table.key === undefined ? undefined : row[table.key], row };
    }
  } catch (error) {
    throw named(path, error);
  }
}

/** For each key in order, what each source has for it. A source's keys must rise. */
export function* joinByKey<T extends Keyed>(
  sources: readonly Iterator<T, void>[],
): Generator<(T | undefined)[]> {
  const next = (i: number): T | undefined => sources[i].next().value ?? undefined;
  const heads = sources.map((_, i) => next(i));
  for (;;) {
    let least: T | undefined;
    for (const head of heads) {
      if (head && (!least || compareValues(head.key, least.key) < 0)) least = head;
    }
    if (!least) return;
    const { key } = least;
    const group = heads.map((head) =>
      head && compareValues(head.key, key) === 0 ? head : undefined
    );
    yield group;
    group.forEach((head, i) => head && (heads[i] = next(i)));
  }
}
