// Which containers of a document are expanded, and so which row shows what. Only expanded
// containers take memory, and finding a row takes a step for each of them on the way to it.

import type { Step } from "../../../json/internal.ts";

/** The names or indexes of a container's children, or for a whole array its length. */
export type Children = readonly Step[] | number;

class Node {
  /** The expanded children, in order. */
  readonly expanded: Node[] = [];
  /** How many rows lie under it. */
  rows: number;

  constructor(readonly position: number, readonly children: Children) {
    this.rows = this.width;
  }

  get width(): number {
    return typeof this.children === "number" ? this.children : this.children.length;
  }
}

/** Where a row lies in the document. */
export interface Spot {
  readonly steps: readonly Step[];
  readonly position: number;
  readonly siblings: number;
  /** The row of its parent, or -1. */
  readonly parent: number;
  readonly isExpanded: boolean;
}

export class Outline {
  /** Above the document, with the root as its one child, so that the root is a row like any other. */
  readonly #top: Node = new Node(0, 1);

  get rows(): number {
    return this.#top.rows;
  }

  find(row: number): Spot {
    return this.#descend(row).spot;
  }

  /** Collapses a row if it is expanded, and else expands it. */
  toggle(row: number, childrenOf: (steps: readonly Step[]) => Children | undefined): void {
    const { spot, ancestors } = this.#descend(row);
    const { expanded } = ancestors.at(-1)!;
    const at = expanded.findLastIndex(({ position }) => position < spot.position) + 1;
    let change: number;
    if (spot.isExpanded) change = -expanded.splice(at, 1)[0].rows;
    else {
      const children = childrenOf(spot.steps);
      if (children === undefined) return;
      expanded.splice(at, 0, new Node(spot.position, children));
      change = expanded[at].rows;
    }
    for (const ancestor of ancestors) ancestor.rows += change;
  }

  #descend(row: number): { spot: Spot; ancestors: Node[] } {
    const ancestors: Node[] = [];
    const steps: Step[] = [];
    for (let node = this.#top, parent = -1;;) {
      // Less the rows under earlier siblings, the distance from the parent is a child's position.
      let position = row - parent - 1;
      let holder: Node | undefined;
      for (const child of node.expanded) {
        if (position < child.position) break;
        if (position <= child.position + child.rows) {
          holder = child;
          break;
        }
        position -= child.rows;
      }
      const rowsIn = holder ? position - holder.position : 0;
      position -= rowsIn;
      if (ancestors.push(node) > 1) {
        steps.push(typeof node.children === "number" ? position : node.children[position]);
      }
      if (!holder || rowsIn === 0) {
        const isExpanded = holder !== undefined;
        return { spot: { steps, position, siblings: node.width, parent, isExpanded }, ancestors };
      }
      parent = row - rowsIn;
      node = holder;
    }
  }
}
