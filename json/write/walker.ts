// Walks a tape in key order. One buffer holds the path, so each name is copied once.

import { ByteList } from "../../core/internal_write.ts";
import { escapedRoom, writeEscaped } from "../escapes.ts";
import {
  ARRAY,
  DOT,
  MAX_INDEX_BYTES,
  OBJECT,
  OPEN,
  ORDER_END,
  ORDERED,
  SCALAR,
  writeIndex,
} from "../layout.ts";
import { Names } from "./names.ts";
import { NONE, type Tape } from "./tape.ts";

/**
 * Takes an entry: the key is `path`, whose first `known` bytes are those of the last key, and the
 * value has the place `value` among the tape's.
 */
export type EntryVisitor = (path: ByteList, known: number, value: number) => void;

/** A container that a walk is in. */
interface Visit {
  readonly node: number;
  /** Where in the path its children's labels or indexes go. */
  readonly at: number;
  /** The place among its children of the next to visit, and how many are left. */
  next: number;
  left: number;
}

export class Walker {
  readonly #visit: EntryVisitor;
  #tape!: Tape;
  /** What each node adds to a path as a member: its name, and the `.` or `[` after a container's. */
  readonly #labels: Names = new Names();
  readonly #path: ByteList = new ByteList();
  #known: number = 0;

  constructor(visit: EntryVisitor) {
    this.#visit = visit;
  }

  /**
   * Sorts each object's members by their labels, which puts all their keys in order. It is for the
   * nodes from `from` up to `to`, and only those can be walked.
   */
  prepare(tape: Tape, escaped: boolean, from: number, to: number): void {
    const { names, kinds, firsts, counts, children } = this.#tape = tape;
    const labels = this.#labels;
    const { bytes } = labels;
    labels.restart(from);
    for (let node = from; node < to; node++) {
      if (escaped) {
        const start = names.bounds.items[node];
        const end = names.bounds.items[node + 1];
        const into = bytes.reserve(escapedRoom(end - start));
        bytes.length = writeEscaped(names.bytes.items, start, end, into, bytes.length);
      } else names.copy(node, bytes);
      if (kinds.items[node] !== SCALAR) bytes.push(kinds.items[node] === OBJECT ? DOT : OPEN);
      labels.close();
    }
    for (let node = from; node < to; node++) {
      if (kinds.items[node] !== OBJECT) continue;
      labels.sort(children.items, firsts.items[node], firsts.items[node] + counts.items[node]);
    }
  }

  /** Visits the scalars within a container's children from `from` up to `to`, under a prefix. */
  values(node: number, prefix: string, from: number, to: number): void {
    this.#start(prefix);
    this.#walk(node, from, to, false);
  }

  /** Visits the source orders of a container and of those within it, under a prefix. */
  orders(node: number, prefix: string): void {
    this.#start(prefix);
    this.#addOrder(node);
    this.#walk(node, 0, this.#tape.counts.items[node], true);
  }

  #walk(top: number, from: number, to: number, orders: boolean): void {
    const { kinds, flags, firsts, counts, children } = this.#tape;
    const path = this.#path;
    const visits: Visit[] = [{ node: top, at: path.length, next: from, left: to - from }];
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
    this.#visit(this.#path, this.#known, this.#tape.valueAt.items[node]);
    this.#known = this.#path.length;
  }

  #start(prefix: string): void {
    this.#path.length = this.#known = 0;
    this.#path.appendText(prefix);
  }
}

/** The index whose key follows this one's. Digits sort below `]`, so 10 to 19 come before 1. */
function nextIndex(index: number, length: number): number {
  if (index % 10 === 9 || index + 1 === length) return Math.floor(index / 10);
  let next = index + 1;
  while (next * 10 < length) next *= 10;
  return next;
}
