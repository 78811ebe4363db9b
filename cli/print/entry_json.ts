import { entryText } from "../../edge/handler/entries.ts";
import type { Entry } from "../entries.ts";

/** A line of JSON, as the HTTP handler gives an entry. `typed` names even a type that is plain. */
export function entryJson(entry: Entry, typed: boolean): string {
  const line = entryText(entry.key, entry, entry.distance);
  if (!typed || !entry.stored) return line;
  const type = `,"type":"${entry.type}"`;
  return line.includes(type) ? line : `${line.slice(0, -1)}${type}}`;
}
