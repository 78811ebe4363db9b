import { IntList } from "../../write/lists.ts";

/** In place of a node: a child that is a bucket. */
export const BUCKET = -1;

/** The nodes of a segment's trie, each after those below it. The last is the root. */
export interface Shape {
  /** For each node: the length of the key above its children, and where its entries end. */
  readonly depths: Int32Array;
  readonly ends: Int32Array;
  /** The children of node `n` are from `bounds[n]` up to `bounds[n + 1]`. */
  readonly bounds: Int32Array;
  /** For each child: its first entry, and its node or `BUCKET`. */
  readonly childStarts: Int32Array;
  readonly childNodes: Int32Array;
}

export class ShapeBuilder {
  readonly #depths: IntList = new IntList();
  readonly #ends: IntList = new IntList();
  readonly #bounds: IntList = new IntList();
  readonly #childStarts: IntList = new IntList();
  readonly #childNodes: IntList = new IntList();

  constructor() {
    this.#bounds.push(0);
  }

  addChild(start: number, node: number): void {
    this.#childStarts.push(start);
    this.#childNodes.push(node);
  }

  /** Makes a node of the children added since the last one, and returns its number. */
  closeNode(depth: number, end: number): number {
    this.#depths.push(depth);
    this.#ends.push(end);
    this.#bounds.push(this.#childStarts.length);
    return this.#depths.length - 1;
  }

  finish(): Shape {
    return {
      depths: this.#depths.view(),
      ends: this.#ends.view(),
      bounds: this.#bounds.view(),
      childStarts: this.#childStarts.view(),
      childNodes: this.#childNodes.view(),
    };
  }
}

/** Where the entries of one of a node's children end. */
export function childEnd(shape: Shape, node: number, child: number): number {
  return child + 1 === shape.bounds[node + 1] ? shape.ends[node] : shape.childStarts[child + 1];
}
