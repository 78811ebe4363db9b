// Decides where the trie ends and the buckets begin.

import { IntList } from "../../build/lists.ts";
import type { SortedEntries } from "../../build/sorted_entries.ts";
import { MAX_LABEL_BYTES } from "../node.ts";
import { MAX_BUCKET_TOKENS, MAX_TAIL } from "../tokens.ts";
import { T } from "./tune.ts";

/** In `Shape.childNodes`, a child that is a bucket. */
export const BUCKET = -1;

/** The nodes of a trie, each after those below it. The last is the root. */
export class Shape {
  /** For each node: the length of the key above its children, and where its entries end. */
  readonly depths: IntList = new IntList();
  readonly ends: IntList = new IntList();
  /** The children of node `n` are from `bounds[n]` up to `bounds[n + 1]`. */
  readonly bounds: IntList = new IntList();
  /** For each child: its first entry, and its node or `BUCKET`. */
  readonly childStarts: IntList = new IntList();
  readonly childNodes: IntList = new IntList();

  constructor() {
    this.bounds.push(0);
  }

  get nodeCount(): number {
    return this.depths.length;
  }

  addChild(start: number, node: number): void {
    this.childStarts.push(start);
    this.childNodes.push(node);
  }

  /** Makes a node of the children added since the last one, and returns its number. */
  closeNode(depth: number, end: number): number {
    this.depths.push(depth);
    this.ends.push(end);
    this.bounds.push(this.childStarts.length);
    return this.nodeCount - 1;
  }

  eachChild(visit: (node: number, child: number, below: number) => void): void {
    for (let node = 0, child = 0; child < this.childNodes.length; child++) {
      if (child === this.bounds.items[node + 1]) node++;
      visit(node, child, this.childNodes.items[child]);
    }
  }

  /** Where the entries of one of a node's children end. */
  childEnd(node: number, child: number): number {
    const isLast = child + 1 === this.bounds.items[node + 1];
    return isLast ? this.ends.items[node] : this.childStarts.items[child + 1];
  }

  /** How much of a child's keys is known on reaching it: all but the first have a separator. */
  childDepth(node: number, child: number): number {
    return this.depths.items[node] + (child === this.bounds.items[node] ? 0 : 1);
  }
}

/** What limits a bucket. Both arrays are running totals over the entries. */
export interface Budget {
  readonly tokens: Int32Array;
  readonly symbols: Int32Array;
  readonly maxSymbols: number;
}

/**
 * One pass over the entries, with a stack of the subtrees that have no parent yet. A subtree that
 * is too large for a bucket becomes a node, whose small children share buckets with neighbours.
 */
export function chooseShape(entries: SortedEntries, budget: Budget): Shape {
  const shape = new Shape();
  // For each subtree: its first entry, the depth at which it branches, its longest key, its node.
  const starts: number[] = [];
  const depths: number[] = [];
  const longests: number[] = [];
  const nodes: number[] = [];
  // For each branch that is still open: its depth, and its first subtree.
  const openDepths: number[] = [];
  const openFirsts: number[] = [];

  const fits = (
    start: number,
    end: number,
    depth: number,
    longest: number,
    scale: number,
  ): boolean =>
    longest - depth <= MAX_TAIL && (end - start === 1 ||
      budget.symbols[end] - budget.symbols[start] <= budget.maxSymbols * scale &&
        budget.tokens[end] - budget.tokens[start] <= (T.maxtok ?? MAX_BUCKET_TOKENS));
  const whole = T.whole ?? 1.5;

  /** Puts nodes above a subtree until what is left of its label fits in one. */
  const asNode = (item: number, end: number, parentDepth: number): number => {
    let node = nodes[item];
    let depth = depths[item];
    if (node !== BUCKET) depth -= MAX_LABEL_BYTES;
    for (; node === BUCKET || depth > parentDepth; depth -= MAX_LABEL_BYTES) {
      shape.addChild(starts[item], node);
      node = shape.closeNode(depth, end);
    }
    return node;
  };

  const makeNode = (first: number, depth: number, end: number): number => {
    const endOf = (item: number): number => item + 1 < starts.length ? starts[item + 1] : end;
    for (let item = first; item < starts.length; item++) {
      if (nodes[item] !== BUCKET || longests[item] - depth > MAX_TAIL) {
        nodes[item] = asNode(item, endOf(item), depth);
      }
    }
    for (let item = first, bucket = -1; item < starts.length; item++) {
      const isSmall = nodes[item] === BUCKET;
      if (isSmall && bucket >= 0 && fits(bucket, endOf(item), depth, longests[item], 1)) continue;
      shape.addChild(starts[item], nodes[item]);
      bucket = isSmall ? starts[item] : -1;
    }
    return shape.closeNode(depth, end);
  };

  for (let end = 1; end <= entries.count; end++) {
    const length = entries.keyLength(end - 1);
    starts.push(end - 1);
    depths.push(length);
    longests.push(length);
    nodes.push(BUCKET);
    const shared = end < entries.count ? entries.shared.items[end] : -1;
    while (openDepths.length > 0 && openDepths[openDepths.length - 1] > shared) {
      const depth = openDepths.pop()!;
      const first = openFirsts.pop()!;
      let longest = 0;
      for (let item = first; item < starts.length; item++) {
        longest = Math.max(longest, longests[item]);
      }
      nodes[first] = fits(starts[first], end, depth, longest, whole)
        ? BUCKET
        : makeNode(first, depth, end);
      depths[first] = depth;
      longests[first] = longest;
      while (starts.length > first + 1) starts.pop(), depths.pop(), longests.pop(), nodes.pop();
    }
    if (openDepths.length === 0 || openDepths[openDepths.length - 1] < shared) {
      openDepths.push(shared);
      openFirsts.push(starts.length - 1);
    }
  }
  if (entries.count > 0) asNode(0, entries.count, 0);
  return shape;
}
