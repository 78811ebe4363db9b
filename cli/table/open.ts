// The modules of this folder do the commands' work on tables. A command imports one only when its
// file turns out to be a table, so that a lookup in a dictionary does not wait for them to load.

import { isTable } from "../../core/internal.ts";
import { BadQuery, TableReader } from "../../table/internal.ts";
import { hasSuggestions } from "../../suggest/layout.ts";
import { UsageError } from "../errors.ts";
import type { OpenStore } from "../io/open.ts";

/** Runs work on a table. A query that does not fit the table is a mistake in the command line. */
export async function withTable<T>(
  { store, run }: OpenStore,
  work: (table: TableReader) => T | Promise<T>,
): Promise<T> {
  if (!isTable(store.info)) {
    const wayOut = hasSuggestions(store.info)
      ? "'trp suggest' queries it"
      : "use 'trp get', 'trp search' or 'trp select', or encode its rows with --table";
    throw new Error(`Cannot query file: it is not a table; ${wayOut}`);
  }
  try {
    return await work(await run(TableReader.open(store)));
  } catch (error) {
    throw error instanceof BadQuery ? new UsageError(error.message) : error;
  }
}
