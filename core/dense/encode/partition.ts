// Decides where the trie ends and the buckets begin.

import { MAX_LABEL_BYTES } from "../layout.ts";
import { MAX_BUCKET_TOKENS, MAX_TAIL } from "../tokens.ts";
import type { Budget } from "./budget.ts";
import { NO_NEIGHBOUR, type SegmentKeys } from "./segments.ts";
import { BUCKET, type Shape, ShapeBuilder } from "./shape.ts";

/** One subtree may pass the budget by this much: a node for two half-empty buckets costs more. */
const LEEWAY = 1.5;

/**
 * One pass over a segment, with a stack of the subtrees that have no parent yet. One that is too
 * large for a bucket becomes a node, whose small children share buckets with their neighbours. So
 * does one that goes on in another segment, however small its part here.
 */
export function partition(keys: SegmentKeys, budget: Budget): Shape {
  return new Partition(keys, budget).run();
}

class Partition {
  readonly #keys: SegmentKeys;
  readonly #budget: Budget;
  readonly #shape: ShapeBuilder = new ShapeBuilder();
  // The stack. Each subtree's entries end where those of the next one start.
  readonly #starts: Int32Array;
  /** The length of what all a subtree's keys share, and of its longest key. */
  readonly #depths: Int32Array;
  readonly #longests: Int32Array;
  /** Its node, or `BUCKET`. */
  readonly #nodes: Int32Array;
  #height: number = 0;
  /** For each branch that is still open: the depth of the one above, and its own first subtree. */
  readonly #branches: number[] = [];
  /** The depth of the deepest. */
  #branchDepth: number = NO_NEIGHBOUR;

  constructor(keys: SegmentKeys, budget: Budget) {
    this.#keys = keys;
    this.#budget = budget;
    // The stack stays low, and unwritten room costs nothing.
    this.#starts = new Int32Array(keys.count + 1);
    this.#depths = new Int32Array(keys.count);
    this.#longests = new Int32Array(keys.count);
    this.#nodes = new Int32Array(keys.count);
  }

  run(): Shape {
    const { count, shared, lengths } = this.#keys;
    if (shared[0] !== NO_NEIGHBOUR) this.#openBranch(shared[0], 0);
    for (let end = 1; end <= count; end++) {
      const top = this.#height++;
      this.#depths[top] = this.#longests[top] = lengths[end - 1];
      this.#nodes[top] = BUCKET;
      this.#starts[top + 1] = end;
      while (this.#branchDepth > shared[end]) this.#closeBranch();
      if (this.#branchDepth < shared[end]) this.#openBranch(shared[end], this.#height - 1);
    }
    // These go on in the next segment.
    while (this.#branchDepth > NO_NEIGHBOUR) this.#closeBranch();
    this.#toNode(0, 0);
    return this.#shape.finish();
  }

  #openBranch(depth: number, first: number): void {
    this.#branches.push(this.#branchDepth, first);
    this.#branchDepth = depth;
  }

  /** Replaces the subtrees of the deepest open branch by the one that they are the children of. */
  #closeBranch(): void {
    const height = this.#height;
    const depth = this.#branchDepth;
    const first = this.#branches.pop()!;
    this.#branchDepth = this.#branches.pop()!;
    const start = this.#starts[first];
    const end = this.#starts[height];
    let longest = 0;
    for (let i = first; i < height; i++) longest = Math.max(longest, this.#longests[i]);
    const isTooLarge = longest - depth > MAX_TAIL || !this.#fits(start, end, LEEWAY);
    if (isTooLarge || this.#keys.isOpen(start, end, depth)) {
      this.#addChildren(first, height, depth);
      this.#nodes[first] = this.#shape.closeNode(depth, end);
    }
    this.#starts[first + 1] = end;
    this.#depths[first] = depth;
    this.#longests[first] = longest;
    this.#height = first + 1;
  }

  #fits(start: number, end: number, leeway: number): boolean {
    const { tokens, symbols, maxSymbols } = this.#budget;
    return symbols[end] - symbols[start] <= maxSymbols * leeway &&
      tokens[end] - tokens[start] <= MAX_BUCKET_TOKENS;
  }

  #addChildren(first: number, height: number, depth: number): void {
    const starts = this.#starts;
    const nodes = this.#nodes;
    for (let i = first; i < height; i++) {
      if (nodes[i] !== BUCKET || this.#longests[i] - depth > MAX_TAIL) this.#toNode(i, depth);
    }
    for (let i = first; i < height;) {
      const start = starts[i];
      const node = nodes[i++];
      this.#shape.addChild(start, node);
      if (node !== BUCKET) continue;
      while (i < height && nodes[i] === BUCKET && this.#fits(start, starts[i + 1], 1)) i++;
    }
  }

  /** Makes a subtree a node, under as many more as it takes to hold its label. */
  #toNode(subtree: number, parentDepth: number): void {
    const nodes = this.#nodes;
    // Labels are not compressed, so a bucket keeps as much of its keys as it may.
    let depth = nodes[subtree] === BUCKET
      ? Math.max(parentDepth, this.#longests[subtree] - MAX_TAIL)
      : this.#depths[subtree] - MAX_LABEL_BYTES;
    for (; nodes[subtree] === BUCKET || depth > parentDepth; depth -= MAX_LABEL_BYTES) {
      this.#shape.addChild(this.#starts[subtree], nodes[subtree]);
      nodes[subtree] = this.#shape.closeNode(depth, this.#starts[subtree + 1]);
    }
  }
}
