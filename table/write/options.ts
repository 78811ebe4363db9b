import { TriePackError } from "../../bitstream/error.ts";
import { checkOptions, checkText, misuse } from "../../core/internal.ts";
import { MAX_INDEX_COLUMNS, MAX_INDEXES } from "../layout.ts";
import type { TableOptions } from "../types.ts";

/** A table's options once they are checked. Each index is a list, and none is there twice. */
export interface Design {
  readonly key: string | undefined;
  readonly indexes: readonly (readonly string[])[];
}

export function designOf(options: TableOptions): Design {
  const { key, indexes = [] } = checkOptions("options", options);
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

export function overLimit(state: string, limit: number, advice: string = ""): never {
  throw new TriePackError(
    "LIMIT",
    `Cannot encode table: ${state}, and the limit is ${limit}${advice}`,
  );
}
