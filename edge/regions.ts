// A dense file has its most wanted bytes first. Opening one, and cutting it into parts, go by this.

import { type Container, isTable, requiredSection } from "../core/internal.ts";

/** Offsets in the file, in rising order. */
export interface Regions {
  /** From here up to `topEnd` is the top: what most queries start from, and so is worth caching. */
  readonly topStart: number;
  readonly topEnd: number;
  /** From here on is what a scan reads. Before it, a query takes a little from several places. */
  readonly bulkStart: number;
}

export function regionsOf({ info, headBytes, pageBytes, index, blocks }: Container): Regions {
  if (isTable(info)) {
    // Its schema, lists and directory surround the top of the trie, which holds its indexes.
    const { offset, bytes } = requiredSection(info.sections, "directory");
    const rows = requiredSection(info.sections, "rows");
    return { topStart: headBytes, topEnd: offset + bytes, bulkStart: rows.offset };
  }
  // The store keeps the phrases itself. A JSON document has its metadata in the first block.
  const topEnd = blocks.offset + pageBytes;
  return { topStart: index.bytes > 0 ? index.offset : blocks.offset, topEnd, bulkStart: topEnd };
}
