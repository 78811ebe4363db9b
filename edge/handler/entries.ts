// Entries as JSON text, in the form that `trp list --json` prints and `trp encode` takes back.

import type { Cell } from "../../core/cell.ts";
import type { Key } from "../../core/types.ts";
import { decodeUtf8 } from "../../core/utf8.ts";
import { type Listed, listedValue, valueText } from "../../json/listing.ts";

/** Other writers let any bytes into a string. It is then shown as a blob, which keeps them all. */
export function listedCell(cell: Cell, plain: boolean): Listed {
  if (cell.type !== "string") return listedValue(cell.typed(), plain);
  const value = decodeUtf8(cell.buffer, cell.start, cell.end);
  return listedValue(value === undefined ? blob(cell.bytes()!) : { type: "string", value }, true);
}

/** It names the type only where the value's text does not tell it. */
export function entryText(key: Key, { type, json }: Listed, distance?: number): string {
  const isVague = type === "blob" || type === "float32" || type === "float64" && json[0] === '"';
  const name = typeof key === "string"
    ? `"key":${JSON.stringify(key)}`
    : `"keyBase64":${valueText(blob(key))}`;
  const rest = (isVague ? `,"type":"${type}"` : "") +
    (distance === undefined ? "" : `,"distance":${distance}`);
  return `{${name},"value":${json}${rest}}`;
}

function blob(value: Uint8Array): { type: "blob"; value: Uint8Array } {
  return { type: "blob", value };
}
