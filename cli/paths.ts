import type { Task } from "../core/task.ts";
import type { Listed } from "../json/listing.ts";
import { lookUp, type TextOptions } from "../json/lookup.ts";
import type { Source } from "../json/read/source.ts";
import { JsonReader } from "../json/reader.ts";

/** Finds top-level names and paths, subtrees included. */
export function pathFinder(
  source: Source,
  options: TextOptions,
): (text: string) => Task<Listed | undefined> {
  const reader = new JsonReader(source, options.maxBytes);
  return (text) => lookUp(reader, text, options);
}
