// Decides where the trie ends and the buckets begin.

import { MAX_LABEL_BYTES } from "../layout.ts";
import { MAX_BUCKET_TOKENS, MAX_TAIL } from "../tokens.ts";
import type { Budget } from "./budget.ts";
import { NO_NEIGHBOUR, type SegmentKeys } from "./segments.ts";
import { BUCKET, type Shape, ShapeBuilder } from "./shape.ts";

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
 * One pass over a segment, with a stack of subtrees. One that is too large for a bucket becomes a
 * node, whose small children share buckets with their neighbours. So does one that goes on in
 * another segment, however small its part here.
 */
export function partition(keys: SegmentKeys, budget: Budget): Shape {
  const { count, shared, lengths } = keys;
  const shape = new ShapeBuilder();
  const stack: Subtree[] = [];
  // For each branch that is still open: its depth, and the place of its first subtree.
  const depths: number[] = shared[0] === NO_NEIGHBOUR ? [] : [shared[0]];
  const firsts: number[] = depths.map(() => 0);
  const closeBelow = (depth: number): void => {
    while (depths.length > 0 && depths[depths.length - 1] > depth) {
      closeBranch(shape, keys, budget, stack, firsts.pop()!, depths.pop()!);
    }
  };
  for (let end = 1; end <= count; end++) {
    const length = lengths[end - 1];
    stack.push({ start: end - 1, end, depth: length, longest: length, node: BUCKET });
    closeBelow(shared[end]);
    if ((depths.at(-1) ?? NO_NEIGHBOUR) < shared[end]) {
      depths.push(shared[end]);
      firsts.push(stack.length - 1);
    }
  }
  closeBelow(NO_NEIGHBOUR);
  toNode(shape, stack[0], 0);
  return shape.finish();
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
  shape: ShapeBuilder,
  keys: SegmentKeys,
  budget: Budget,
  stack: Subtree[],
  first: number,
  depth: number,
): void {
  const whole = stack[first];
  const { end } = stack[stack.length - 1];
  let longest = 0;
  for (let i = first; i < stack.length; i++) longest = Math.max(longest, stack[i].longest);
  const isTooLarge = longest - depth > MAX_TAIL || !fits(budget, whole.start, end, LEEWAY);
  if (isTooLarge || keys.isOpen(whole.start, end, depth)) {
    addChildren(shape, budget, stack.slice(first), depth);
    whole.node = shape.closeNode(depth, end);
  }
  whole.end = end;
  whole.depth = depth;
  whole.longest = longest;
  while (stack.length > first + 1) stack.pop();
}

function addChildren(
  shape: ShapeBuilder,
  budget: Budget,
  children: Subtree[],
  depth: number,
): void {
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
function toNode(shape: ShapeBuilder, subtree: Subtree, parentDepth: number): void {
  // Labels are not compressed, so a bucket keeps as much of its keys as it may.
  let depth = subtree.node === BUCKET
    ? Math.max(parentDepth, subtree.longest - MAX_TAIL)
    : subtree.depth - MAX_LABEL_BYTES;
  for (; subtree.node === BUCKET || depth > parentDepth; depth -= MAX_LABEL_BYTES) {
    shape.addChild(subtree.start, subtree.node);
    subtree.node = shape.closeNode(depth, subtree.end);
  }
}
