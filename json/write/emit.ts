// Turns a tape into entries in key order. One buffer holds the path, so each name is copied once.

import { ByteList } from "../../core/write/lists.ts";
import { SortedEntries } from "../../core/write/sorted_entries.ts";
import { BLOB } from "../../core/tags.ts";
import { decodeUtf8 } from "../../core/utf8.ts";
import {
  ARRAY,
  BACKSLASH,
  DOT,
  ESCAPED,
  escapeName,
  FLAGS_KEY,
  MAX_INDEX_BYTES,
  METADATA,
  OBJECT,
  OPEN,
  ORDER_END,
  ORDER_PREFIX,
  ORDERED,
  ROOT_KEY,
  SCALAR,
  writeIndex,
} from "../layout.ts";
import { Names } from "./names.ts";
import { NONE, type Tape } from "./tape.ts";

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

  const mayBePlain = kind === OBJECT && flags === ESCAPED && !posesAsMetadata;
  if (mayBePlain && members.every((node) => isOrdinary(tape, node))) {
    const emitter = new Emitter(tape, tape.names);
    emitter.addValues(0, count);
    return emitter.entries;
  }
  const labels = labelsOf(tape, (flags & ESCAPED) !== 0);
  const emitter = new Emitter(tape, labels);
  // Only a scalar root, and names that start with NUL, sort below the metadata.
  const below = members.reduce((sum, node) => lead(node) === 0 ? sum + 1 : sum, 0);
  if (kind === SCALAR) emitter.addScalarRoot();
  emitter.addValues(0, below);
  if (flags !== 0) emitter.addMetadata(FLAGS_KEY, flags);
  emitter.addMetadata(ROOT_KEY, kind);
  if (flags & ORDERED) emitter.addOrders();
  emitter.addValues(below, count);
  return emitter.entries;
}

/** Whether a plain dictionary could hold this member, and give it back the same. */
function isOrdinary({ kinds, values, valueAt, illFormed }: Tape, node: number): boolean {
  return kinds.items[node] === SCALAR && values.tags.items[valueAt.items[node]] !== BLOB &&
    !illFormed.has(node);
}

/**
 * What each member adds to a path: its name as spelt, and for a container the `.` or `[` after it.
 * Sorts each object's members by that, which puts all their keys in order.
 */
function labelsOf(tape: Tape, escaped: boolean): Names {
  const { names, kinds, firsts, counts, children } = tape;
  const isMember = new Uint8Array(kinds.length);
  const labels = new Names();
  for (let node = 0; node < kinds.length; node++) {
    const kind = kinds.items[node];
    if (kind === OBJECT) {
      const first = firsts.items[node];
      for (let i = 0; i < counts.items[node]; i++) isMember[children.items[first + i]] = 1;
    }
    if (isMember[node]) {
      if (escaped) appendEscaped(tape, node, labels.bytes);
      else names.copy(node, labels.bytes);
      if (kind !== SCALAR) labels.bytes.push(kind === OBJECT ? DOT : OPEN);
    }
    labels.close();
  }
  for (let node = 0; node < kinds.length; node++) {
    if (kinds.items[node] !== OBJECT) continue;
    labels.sort(children.items, firsts.items[node], firsts.items[node] + counts.items[node]);
  }
  return labels;
}

function appendEscaped({ names, illFormed }: Tape, node: number, into: ByteList): void {
  const bytes = names.bytes.items;
  const start = names.bounds.items[node];
  const end = names.bounds.items[node + 1];
  const illFormedName = illFormed.size > 0 ? illFormed.get(node) : undefined;
  let asItIs = start < end && bytes[start] !== METADATA && illFormedName === undefined;
  for (let i = start; asItIs && i < end; i++) {
    asItIs = bytes[i] !== DOT && bytes[i] !== OPEN && bytes[i] !== BACKSLASH;
  }
  if (asItIs) into.append(bytes, start, end);
  else into.appendText(escapeName(illFormedName ?? decodeUtf8(bytes, start, end)!));
}

/** A container that a walk is in. */
interface Visit {
  readonly node: number;
  /** Where in the path its children's labels or indexes go. */
  readonly at: number;
  /** The place among its children of the next to visit, and how many are left. */
  next: number;
  left: number;
}

class Emitter {
  readonly entries: SortedEntries = new SortedEntries();
  readonly #tape: Tape;
  readonly #labels: Names;
  readonly #path: ByteList = new ByteList();
  /** How many bytes of the path are still those of the last key. */
  #known: number = 0;

  constructor(tape: Tape, labels: Names) {
    this.#tape = tape;
    this.#labels = labels;
  }

  addMetadata(key: string, value: number): void {
    this.#startPath(key);
    this.#addKey();
    this.entries.values.addUint(value);
  }

  addScalarRoot(): void {
    this.#startPath("");
    this.#addEntry(ROOT);
  }

  /** Adds the scalars within the root's children from `from` up to `to`. */
  addValues(from: number, to: number): void {
    this.#startPath("");
    this.#walk(from, to, false);
  }

  addOrders(): void {
    this.#startPath(ORDER_PREFIX);
    this.#addOrder(ROOT);
    this.#walk(0, this.#tape.counts.items[ROOT], true);
  }

  #walk(from: number, to: number, orders: boolean): void {
    const { kinds, flags, firsts, counts, children } = this.#tape;
    const path = this.#path;
    const visits: Visit[] = [{ node: ROOT, at: path.length, next: from, left: to - from }];
    while (visits.length > 0) {
      const visit = visits[visits.length - 1];
      if (visit.left-- === 0) {
        visits.pop();
        continue;
      }
      const { node: parent, at, next } = visit;
      const inArray = kinds.items[parent] === ARRAY;
      const node = children.items[firsts.items[parent] + next];
      visit.next = inArray ? nextIndex(next, counts.items[parent]) : next + 1;
      if (orders && !(flags.items[node] & ORDERED)) continue;

      const kind = kinds.items[node];
      path.length = at;
      this.#known = Math.min(this.#known, at);
      if (inArray) {
        path.length = writeIndex(next, path.reserve(MAX_INDEX_BYTES), at);
        if (kind !== SCALAR) path.push(kind === OBJECT ? DOT : OPEN);
      } else this.#labels.copy(node, path);
      if (kind === SCALAR) {
        this.#addEntry(node);
        continue;
      }
      if (orders) this.#addOrder(node);
      // An index brings its own bracket.
      const childAt = kind === ARRAY ? path.length - 1 : path.length;
      visits.push({ node, at: childAt, next: 0, left: counts.items[node] });
    }
  }

  #addOrder(node: number): void {
    if (this.#tape.valueAt.items[node] === NONE) return;
    this.#path.push(ORDER_END);
    this.#addEntry(node);
    this.#known = --this.#path.length;
  }

  #addEntry(node: number): void {
    this.#addKey();
    this.entries.values.addFrom(this.#tape.values, this.#tape.valueAt.items[node]);
  }

  #addKey(): void {
    this.entries.addKey(this.#path.items, 0, this.#path.length, this.#known);
    this.#known = this.#path.length;
  }

  #startPath(text: string): void {
    this.#path.length = this.#known = 0;
    this.#path.appendText(text);
  }
}

/** The index whose key follows this one's. Digits sort below `]`, so 10 to 19 come before 1. */
function nextIndex(index: number, length: number): number {
  if (index % 10 === 9 || index + 1 === length) return Math.floor(index / 10);
  let next = index + 1;
  while (next * 10 < length) next *= 10;
  return next;
}
