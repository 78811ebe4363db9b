// Remembers the look-aheads of `NameWalk` that found nothing out of order, as nearly all do. A
// look-ahead passes every name below a node and must then seek back, which costs more than the move
// to a name itself.

import { type Cursor, DenseCursor, type Store } from "../../core/internal.ts";

/** This keeps what is remembered of a file within about 250 KiB. */
const MAX_PATHS = 1 << 13;

/** In place of a key's index, in a format whose cursors do not know it. */
const NO_INDEX = -1;

const pathsByStore: WeakMap<Store, OrderedPaths> = new WeakMap();

export function orderedPathsOf(store: Store): OrderedPaths {
  let paths = pathsByStore.get(store);
  if (paths === undefined) pathsByStore.set(store, paths = new OrderedPaths());
  return paths;
}

/** What a look-ahead from the cursor's key is remembered by. */
export function keyIndex(cursor: Cursor): number {
  return cursor instanceof DenseCursor ? cursor.index : NO_INDEX;
}

/** A node is in order if it has no escaped label, and no contents that are stored after a label. */
export class OrderedPaths {
  /** By a key's index: a node from which all are in order, to the end of the name that it lies in. */
  readonly #orderedFrom: Map<number, number> = new Map();

  /** Whether a key's nodes are known to be in order from `at` on, in the name that begins at `start`. */
  has(index: number, start: number, at: number): boolean {
    const from = this.#orderedFrom.get(index);
    return from !== undefined && from >= start && from <= at;
  }

  add(index: number, at: number): void {
    if (index === NO_INDEX) return;
    if (this.#orderedFrom.size === MAX_PATHS) this.#orderedFrom.clear();
    this.#orderedFrom.set(index, at);
  }
}
