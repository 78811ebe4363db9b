// The keys of the ARIA tree pattern, on a list whose rows are a document's.

import type { Row } from "../protocol.ts";
import type { Client } from "./client.ts";
import type { VirtualList } from "./list/virtual_list.ts";

export const TREE_KEYS: readonly string[] = ["ArrowRight", "ArrowLeft", "Enter", " "];

/** Right expands or steps in, left collapses or steps out, and any other key toggles. */
export async function actOnTree(
  client: Client,
  list: VirtualList<Row>,
  key: string,
): Promise<void> {
  const index = list.selected;
  if (index < 0) return;
  const [row] = await client.call("rows", "tree", index, 1);
  if (row === undefined) return;
  const { isExpanded, parent } = row.place!;
  if (key === "ArrowLeft" && !isExpanded) list.select(parent);
  else if (key === "ArrowRight" && isExpanded) list.select(index + 1);
  else if (isExpanded !== undefined) list.update(await client.call("toggle", index), index);
}
