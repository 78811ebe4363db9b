// What a document needs for its names and values, and the metadata that says so. Both writers, the
// one in memory and the one that streams, follow this.

import { BLOB } from "../../core/internal.ts";
import { hasLoneSurrogate, isAwkward } from "../escapes.ts";
import { ESCAPED, FLAGS_KEY, METADATA, OBJECT, ORDERED, ROOT_KEY } from "../layout.ts";

/** What a document needs is its flags, and this if it holds what no plain dictionary can. */
export const NOT_PLAIN = 4;

export function rootNameNeeds(name: Uint8Array, start: number, end: number): number {
  if (start < end && name[start] === METADATA) return ESCAPED | NOT_PLAIN;
  if (!isAwkward(name, start, end)) return 0;
  return hasLoneSurrogate(name, start, end) ? ESCAPED | NOT_PLAIN : ESCAPED;
}

export function scalarNeeds(tag: number): number {
  return tag === BLOB ? NOT_PLAIN : 0;
}

/** A document's metadata in key order, its stored orders aside. */
export function metadataOf(root: number, needs: number): [key: string, value: number][] {
  const flags = needs & (ESCAPED | ORDERED);
  return flags === 0 ? [[ROOT_KEY, root]] : [[FLAGS_KEY, flags], [ROOT_KEY, root]];
}

/** Whether a document is stored as a plain dictionary, which spares it its escapes. */
export function isStoredPlain(root: number, needs: number): boolean {
  return root === OBJECT && needs === ESCAPED;
}
