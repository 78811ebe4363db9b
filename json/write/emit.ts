// Turns the tape of a whole document into entries in key order.

import { BLOB, keyBytes, SortedEntries } from "../../core/internal.ts";
import {
  ESCAPED,
  FLAGS_KEY,
  METADATA,
  OBJECT,
  ORDER_PREFIX,
  ORDERED,
  ROOT_KEY,
  SCALAR,
} from "../layout.ts";
import { hasLoneSurrogate } from "./escapes.ts";
import { NONE, type Tape } from "./tape.ts";
import { Walker } from "./walker.ts";

const ROOT = 0;

export function emit(tape: Tape): SortedEntries {
  const kind = tape.kinds.items[ROOT];
  const first = tape.firsts.items[ROOT];
  const count = tape.counts.items[ROOT];
  const members = tape.children.items.subarray(first, kind === OBJECT ? first + count : first);
  const lead = (node: number): number => {
    const { bytes, bounds } = tape.names;
    return bounds.items[node] < bounds.items[node + 1] ? bytes.items[bounds.items[node]] : NONE;
  };
  const posesAsMetadata = members.some((node) => lead(node) === METADATA);
  const flags = tape.flags.items[ROOT] | (posesAsMetadata ? ESCAPED : 0);
  const isPlain = kind === OBJECT && flags === ESCAPED && !posesAsMetadata &&
    members.every((node) => isOrdinary(tape, node));

  const entries = new SortedEntries();
  const walker = new Walker((path, known, value) => {
    entries.addKey(path.items, 0, path.length, known);
    entries.values.addFrom(tape.values, value);
  });
  const addMetadata = (key: string, value: number): void => {
    entries.addKey(keyBytes(key)!, 0, key.length);
    entries.values.addUint(value);
  };
  walker.prepare(tape, !isPlain && (flags & ESCAPED) !== 0, ROOT, tape.kinds.length);
  // Only a scalar root, and names that start with NUL, sort below the metadata.
  const below = members.reduce((sum, node) => lead(node) === 0 ? sum + 1 : sum, 0);
  if (kind === SCALAR) {
    entries.addKey(new Uint8Array(0), 0, 0);
    entries.values.addFrom(tape.values, tape.valueAt.items[ROOT]);
  }
  walker.values(ROOT, "", 0, below);
  if (!isPlain) {
    if (flags !== 0) addMetadata(FLAGS_KEY, flags);
    addMetadata(ROOT_KEY, kind);
    if (flags & ORDERED) walker.orders(ROOT, ORDER_PREFIX);
  }
  walker.values(ROOT, "", below, count);
  return entries;
}

/** Whether a plain dictionary could hold this member, and give it back the same. */
function isOrdinary({ kinds, values, valueAt, names }: Tape, node: number): boolean {
  return kinds.items[node] === SCALAR && values.tags.items[valueAt.items[node]] !== BLOB &&
    !hasLoneSurrogate(names.bytes.items, names.bounds.items[node], names.bounds.items[node + 1]);
}
