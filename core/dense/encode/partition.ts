// Decides where the trie ends and the buckets begin.

import type { SortedEntries } from "../../write/sorted_entries.ts";
import { MAX_LABEL_BYTES } from "../layout.ts";
import { MAX_BUCKET_TOKENS, MAX_TAIL } from "../tokens.ts";
import type { Budget } from "./budget.ts";
import { BUCKET, Shape } from "./shape.ts";

/** One subtree may pass the budget by this much: a node for two half-empty buckets costs more. */
const LEEWAY = 1.5;

/** A subtree that has no parent yet. */
interface Subtree {
  readonly start: number;
  end: number;
  /** The length of what all its keys share, and of its longest key. */
  depth: number;
  longest: number;
  node: number;
}

/**
 * One pass over the entries, with a stack of subtrees. One that is too large for a bucket becomes
 * a node, whose small children share buckets with their neighbours.
 */
export function partition(entries: SortedEntries, budget: Budget): Shape {
  const shape = new Shape();
  const stack: Subtree[] = [];
  // For each branch that is still open: its depth, and the place of its first subtree.
  const depths: number[] = [];
  const firsts: number[] = [];
  for (let end = 1; end <= entries.count; end++) {
    const length = entries.keyLength(end - 1);
    stack.push({ start: end - 1, end, depth: length, longest: length, node: BUCKET });
    const shared = end < entries.count ? entries.shared.items[end] : -1;
    while (depths.length > 0 && depths[depths.length - 1] > shared) {
      closeBranch(shape, budget, stack, firsts.pop()!, depths.pop()!);
    }
    if (depths.length === 0 || depths[depths.length - 1] < shared) {
      depths.push(shared);
      firsts.push(stack.length - 1);
    }
  }
  toNode(shape, stack[0], 0);
  return shape;
}

function fits(
  { tokens, symbols, maxSymbols }: Budget,
  start: number,
  end: number,
  leeway: number,
): boolean {
  return symbols[end] - symbols[start] <= maxSymbols * leeway &&
    tokens[end] - tokens[start] <= MAX_BUCKET_TOKENS;
}

/** Replaces the subtrees from `first` on by the one that they are the children of. */
function closeBranch(
  shape: Shape,
  budget: Budget,
  stack: Subtree[],
  first: number,
  depth: number,
): void {
  const whole = stack[first];
  const { end } = stack[stack.length - 1];
  let longest = 0;
  for (let i = first; i < stack.length; i++) longest = Math.max(longest, stack[i].longest);
  if (longest - depth > MAX_TAIL || !fits(budget, whole.start, end, LEEWAY)) {
    addChildren(shape, budget, stack.slice(first), depth);
    whole.node = shape.closeNode(depth, end);
  }
  whole.end = end;
  whole.depth = depth;
  whole.longest = longest;
  while (stack.length > first + 1) stack.pop();
}

function addChildren(shape: Shape, budget: Budget, children: Subtree[], depth: number): void {
  for (const child of children) {
    if (child.node !== BUCKET || child.longest - depth > MAX_TAIL) toNode(shape, child, depth);
  }
  // The first entry of the bucket that is being filled, if the last child was a bucket.
  let open = -1;
  for (const { start, end, node } of children) {
    if (node === BUCKET && open >= 0 && fits(budget, open, end, 1)) continue;
    shape.addChild(start, node);
    open = node === BUCKET ? start : -1;
  }
}

/** Makes a subtree a node, under as many more as it takes to hold its label. */
function toNode(shape: Shape, subtree: Subtree, parentDepth: number): void {
  // Labels are not compressed, so a bucket keeps as much of its keys as it may.
  let depth = subtree.node === BUCKET
    ? Math.max(parentDepth, subtree.longest - MAX_TAIL)
    : subtree.depth - MAX_LABEL_BYTES;
  for (; subtree.node === BUCKET || depth > parentDepth; depth -= MAX_LABEL_BYTES) {
    shape.addChild(subtree.start, subtree.node);
    subtree.node = shape.closeNode(depth, subtree.end);
  }
}
