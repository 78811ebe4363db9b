// Builds a table from any input, and words the builder's faults in terms of that input.

import type { EncodedFile, Workspace } from "../../core/internal_write.ts";
import { BadRow, cellText, TableBuilder } from "../../table/internal.ts";
import { ConvertError, excerpt, notice, option, type Warn } from "../notice.ts";
import type { ReadOptions } from "../options.ts";
import type { RowSink } from "../sink.ts";
import { listFields } from "./json/record.ts";
import { readTableRows } from "./rows.ts";

export async function buildTable(
  chunks: AsyncIterable<Uint8Array>,
  options: ReadOptions,
  workspace: Workspace,
  warn: Warn,
): Promise<EncodedFile> {
  let builder!: TableBuilder;
  let lastNames: readonly string[] = [];
  const into: RowSink = {
    start(plan): void {
      builder = new TableBuilder(plan, workspace);
    },
    add(names, values, place): void {
      builder.addCells(lastNames = names, values, place);
    },
  };
  try {
    await readTableRows(chunks, options, into, warn);
    if (builder.size === 0) warn("found no rows");
    return await workspace.run(builder.finish());
  } catch (error) {
    throw error instanceof BadRow ? inInput(error, options, lastNames) : error;
  }
}

/** A row's place is its line, or in a JSON array its index. `names` are the last row's fields. */
function inInput(error: BadRow, { kind }: ReadOptions, names: readonly string[]): Error {
  const state = keyFault(error, names);
  if (state === undefined) return error;
  const { places } = error;
  const noun = (kind === "json" ? "item" : "line") + (places.length > 1 ? "s" : "");
  const where = places.map((place) => kind === "json" ? `[${place}]` : place).join(" and ");
  const wayOut = notice`choose another column with ${option("key")}, or give no key`;
  return new ConvertError(
    notice`Cannot read ${noun} ${where}: ${state}; ${wayOut}`,
    kind === "json" ? undefined : places.at(-1),
    { cause: error },
  );
}

function keyFault(
  { fault, column = "", value }: BadRow,
  names: readonly string[],
): string | undefined {
  const inColumn = `in column ${excerpt(column)}`;
  if (fault === "missing key") {
    if (names.includes(column)) return `it has no key ${inColumn}`;
    return `it has no field ${excerpt(column)}; it has ${listFields(names) || "none"}`;
  }
  const shown = excerpt(typeof value === "string" ? value : cellText(value));
  if (fault === "repeated key") return `both have the key ${shown} ${inColumn}`;
  if (fault !== "key type") return undefined;
  const what = typeof value === "string" ? `the string ${shown}` : shown;
  return `its key ${inColumn} is ${what}, but keys must be all strings or all integers`;
}
