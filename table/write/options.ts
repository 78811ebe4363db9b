import { TriePackError } from "../../bitstream/error.ts";
import { checkOptions, checkText, misuse, nearMiss } from "../../core/internal.ts";
import { shown } from "../errors.ts";
import { MAX_INDEX_COLUMNS, MAX_INDEXES } from "../layout.ts";
import type { TableOptions } from "../types.ts";

/** One object may serve both ways of encoding, so either takes the options of a stream. */
const OPTIONS = ["key", "indexes", "memory", "spill", "onProgress"];

/** A table's options once they are checked. Each index is a list, and none is there twice. */
export interface Design {
  readonly key: string | undefined;
  readonly indexes: readonly (readonly string[])[];
}

/** Refuses an unknown option, since a table would silently lack its key or its indexes. */
export function designOf(options: TableOptions): Design {
  const { key, indexes = [] } = checkOptions("options", options);
  for (const name of Object.keys(options)) if (!OPTIONS.includes(name)) unknownOption(name);
  if (key !== undefined) checkText("key", key);
  if (!Array.isArray(indexes)) misuse("indexes", indexes, "an array");
  const distinct = new Map<string, readonly string[]>();
  for (const index of indexes) {
    const names: unknown = typeof index === "string" ? [index] : index;
    if (!Array.isArray(names)) misuse("index", index, "a column, or an array of columns");
    if (names.length === 0) throw new RangeError("Cannot use index: it lists no column");
    if (names.length > MAX_INDEX_COLUMNS) {
      overLimit(`an index has ${names.length} columns`, MAX_INDEX_COLUMNS);
    }
    const checked = Array.from(names, (name) => checkText("index column", name));
    distinct.set(JSON.stringify(checked), checked);
  }
  if (distinct.size > MAX_INDEXES) overLimit(`it has ${distinct.size} indexes`, MAX_INDEXES);
  return { key, indexes: [...distinct.values()] };
}

function unknownOption(name: string): never {
  const nearest = nearMiss(name, OPTIONS);
  throw new TypeError(
    `Cannot use the option ${shown(name)}: ` +
      (nearest ? `did you mean ${nearest}?` : `expected one of ${OPTIONS.join(", ")}`),
  );
}

export function overLimit(state: string, limit: number, advice: string = ""): never {
  throw new TriePackError(
    "LIMIT",
    `Cannot encode table: ${state}, and the limit is ${limit}${advice}`,
  );
}
