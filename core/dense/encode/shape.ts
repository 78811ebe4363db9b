import { IntList } from "../../write/lists.ts";

/** In place of a node: a child that is a bucket. */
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
