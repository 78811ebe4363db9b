import type { Row } from "../protocol.ts";
import { counted } from "../numbers.ts";
import { element, nodesOf } from "./dom.ts";

/** Draws a row as an option of the list of keys, or as an item of the tree. */
export function drawRow(row: Row, index: number, count: number): HTMLElement {
  const { place, distance } = row;
  const key = element("span", "key", element("span", "text", nodesOf(row.key)));
  if (distance !== undefined) key.append(" ", element("span", "badge", counted(distance, "edit")));
  const type = element("span", "type", row.type);
  const value = element("span", "value text", nodesOf(row.value));
  const drawn = element("div", "row", key, " ", type, " ", value);
  drawn.dataset.type = row.type;
  drawn.role = place ? "treeitem" : "option";
  drawn.ariaPosInSet = String((place?.position ?? index) + 1);
  drawn.ariaSetSize = String(place?.siblings ?? count);
  if (place) {
    drawn.ariaLevel = String(place.depth + 1);
    drawn.ariaExpanded = place.isExpanded?.toString() ?? null;
    drawn.style.setProperty("--depth", String(place.depth));
  }
  return drawn;
}
