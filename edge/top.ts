// A dense file has its most wanted bytes first. Opening one, and cutting it into parts, go by this.

import { type Container, isTable, requiredSection } from "../core/internal.ts";

/** The top of a file is what most of its queries start from, and so is worth caching at once. */
export function topOf(container: Container): { start: number; end: number } {
  const { info, headBytes, pageBytes, index, blocks } = container;
  if (isTable(info)) {
    // Its schema, lists and directory surround the index of its trie.
    const { offset, bytes } = requiredSection(info.sections, "directory");
    return { start: headBytes, end: offset + bytes };
  }
  // The store keeps the phrases itself. A JSON document has its metadata in the first block.
  return { start: index.bytes > 0 ? index.offset : blocks.offset, end: blocks.offset + pageBytes };
}
