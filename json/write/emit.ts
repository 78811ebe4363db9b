// Turns the tape of a whole document into entries in key order.

import { keyBytes } from "../../core/internal.ts";
import { SortedEntries } from "../../core/internal_write.ts";
import { ESCAPED, OBJECT, ORDER_PREFIX, ORDERED, SCALAR } from "../layout.ts";
import { isStoredPlain, metadataOf, NOT_PLAIN, rootNameNeeds, scalarNeeds } from "./needs.ts";
import type { Tape } from "./tape.ts";
import { Walker } from "./walker.ts";

const ROOT = 0;

export function emit(tape: Tape): SortedEntries {
  const { kinds, values, valueAt, names: { bytes, bounds } } = tape;
  const kind = kinds.items[ROOT];
  const first = tape.firsts.items[ROOT];
  const count = tape.counts.items[ROOT];
  let needs = tape.flags.items[ROOT];
  // Only a scalar root, and the members whose names start with NUL, sort below the metadata.
  let below = 0;
  for (let i = 0; kind === OBJECT && i < count; i++) {
    const node = tape.children.items[first + i];
    const start = bounds.items[node];
    const end = bounds.items[node + 1];
    needs |= rootNameNeeds(bytes.items, start, end);
    needs |= kinds.items[node] === SCALAR
      ? scalarNeeds(values.tags.items[valueAt.items[node]])
      : NOT_PLAIN;
    if (start < end && bytes.items[start] === 0) below++;
  }
  const isPlain = isStoredPlain(kind, needs);

  const entries = new SortedEntries();
  const walker = new Walker((path, known, value) => {
    entries.addKey(path.items, 0, path.length, known);
    entries.values.addFrom(values, value);
  });
  walker.prepare(tape, !isPlain && (needs & ESCAPED) !== 0, ROOT, kinds.length);
  if (kind === SCALAR) {
    entries.addKey(new Uint8Array(0), 0, 0);
    entries.values.addFrom(values, valueAt.items[ROOT]);
  }
  walker.values(ROOT, "", 0, below);
  for (const [key, value] of isPlain ? [] : metadataOf(kind, needs)) {
    entries.addKey(keyBytes(key)!, 0, key.length);
    entries.values.addUint(value);
  }
  if (needs & ORDERED) walker.orders(ROOT, ORDER_PREFIX);
  walker.values(ROOT, "", below, count);
  return entries;
}
