import type { EscapedText } from "../escaped_text.ts";
import type { Row } from "../protocol.ts";
import { counted } from "../numbers.ts";
import { element, nodesOf } from "./dom.ts";

/** The least and the most of a row's width that its key is given. */
const [LEAST_KEY_SHARE, MOST_KEY_SHARE] = [0.4, 0.75];
/** Values are sized to show this share of them whole, so that a few long ones take no room. */
const WHOLE_VALUES = 0.75;

/** Draws a row as an option of the list of keys, or as an item of the tree. */
export function drawRow(row: Row, index: number, count: number): HTMLElement {
  const { place } = row;
  const type = element("span", "type", row.type);
  const value = element("span", "value text", nodesOf(row.value));
  const drawn = element("div", "row", drawKey(row), " ", type, " ", value);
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

function drawKey({ shared, key, distance }: Row): HTMLElement {
  const pieces = key.map((piece, i) =>
    i % 2 ? element("mark", "", nodesOf(piece)) : nodesOf(piece)
  );
  const drawn = element("span", "key", element("span", "text", ...pieces));
  if (shared) drawn.prepend(element("span", "shared text", element("span", "", nodesOf(shared))));
  if (distance !== undefined) {
    drawn.append(" ", element("span", "badge", counted(distance, "edit")));
  }
  return drawn;
}

/** The share of the width that suits the keys of these rows, beside their values. */
export function keyShareOf(rows: readonly Row[]): number {
  const lengthOf = (text: EscapedText): number => text.join("").length;
  const key = Math.max(1, ...rows.map(({ shared = [], key }) => lengthOf(shared.concat(...key))));
  const values = rows.map(({ value }) => lengthOf(value)).sort((a, b) => a - b);
  const value = values[Math.floor(values.length * WHOLE_VALUES)] ?? key;
  return Math.min(Math.max(LEAST_KEY_SHARE, key / (key + value)), MOST_KEY_SHARE);
}
