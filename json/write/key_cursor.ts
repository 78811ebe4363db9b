import { sharedLength, type Workspace } from "../../core/internal.ts";

/** Keys in rising order, each once. What it shows holds until the next move. */
export interface KeyCursor {
  /** Moves to the next key, or at first to the first. */
  next(): boolean;
  readonly key: Uint8Array;
  readonly keyLength: number;
  /** How far it has come, and how far it will. */
  readonly bytesRead: number;
  readonly totalBytes: number;
}

/** How many keys are handled between two pauses. */
export const KEYS_PER_PAUSE = 1 << 8;

/**
 * Calls back at each key that is left, reports progress, and lets the event loop turn. `progress`
 * is for a cursor that is a part of larger work.
 */
export async function forEachKey(
  cursor: KeyCursor,
  workspace: Workspace,
  visit: () => void,
  progress = (read: number): [done: number, total: number] => [read, cursor.totalBytes],
): Promise<void> {
  while (visitSome(cursor, visit)) {
    workspace.report("merging", ...progress(cursor.bytesRead));
    await workspace.pause();
  }
}

function visitSome(cursor: KeyCursor, visit: () => void): boolean {
  for (let i = 0; i < KEYS_PER_PAUSE; i++) {
    if (!cursor.next()) return false;
    visit();
  }
  return true;
}

function compareCursors(a: KeyCursor, b: KeyCursor): number {
  const shared = sharedLength(a.key, a.keyLength, b.key, b.keyLength);
  return (shared < a.keyLength ? a.key[shared] : -1) - (shared < b.keyLength ? b.key[shared] : -1);
}

/** The keys of several cursors as one. Of equal keys, `current` is the last cursor that has it. */
export class MergedCursor<C extends KeyCursor> implements KeyCursor {
  current!: C;
  /** How many keys gave way to a later cursor's. */
  repeats: number = 0;
  readonly cursors: readonly C[];
  /** A binary heap of the cursors that stand on a key yet to come, by their numbers. */
  readonly #heap: number[] = [];
  /** The cursors that must move before the next key is chosen. */
  readonly #spent: number[];

  constructor(cursors: readonly C[]) {
    this.cursors = cursors;
    this.#spent = [...cursors.keys()];
  }

  get key(): Uint8Array {
    return this.current.key;
  }

  get keyLength(): number {
    return this.current.keyLength;
  }

  get bytesRead(): number {
    return this.cursors.reduce((sum, cursor) => sum + cursor.bytesRead, 0);
  }

  get totalBytes(): number {
    return this.cursors.reduce((sum, cursor) => sum + cursor.totalBytes, 0);
  }

  next(): boolean {
    const cursors = this.cursors;
    const heap = this.#heap;
    const spent = this.#spent;
    for (let i; (i = spent.pop()) !== undefined;) if (cursors[i].next()) this.#insert(i);
    if (heap.length === 0) return false;
    let last = this.#removeLeast();
    spent.push(last);
    while (heap.length > 0 && compareCursors(cursors[heap[0]], cursors[last]) === 0) {
      last = Math.max(last, heap[0]);
      spent.push(this.#removeLeast());
      this.repeats++;
    }
    this.current = cursors[last];
    return true;
  }

  #insert(cursor: number): void {
    const heap = this.#heap;
    let at = heap.length;
    for (; at > 0 && this.#isBelow(cursor, heap[at - 1 >> 1]); at = at - 1 >> 1) {
      heap[at] = heap[at - 1 >> 1];
    }
    heap[at] = cursor;
  }

  #removeLeast(): number {
    const heap = this.#heap;
    const least = heap[0];
    const moved = heap.pop()!;
    if (heap.length === 0) return least;
    let at = 0;
    for (let child = 1; child < heap.length; at = child, child = 2 * at + 1) {
      if (child + 1 < heap.length && this.#isBelow(heap[child + 1], heap[child])) child++;
      if (!this.#isBelow(heap[child], moved)) break;
      heap[at] = heap[child];
    }
    heap[at] = moved;
    return least;
  }

  #isBelow(a: number, b: number): boolean {
    return compareCursors(this.cursors[a], this.cursors[b]) < 0;
  }
}

/** The keys of two cursors side by side. Each is at the current key, or is `undefined` here. */
export class JoinedCursor<L extends KeyCursor, R extends KeyCursor> implements KeyCursor {
  left: L | undefined;
  right: R | undefined;
  readonly #left: L;
  readonly #right: R;
  #leftHasMore: boolean = true;
  #rightHasMore: boolean = true;

  constructor(left: L, right: R) {
    this.left = this.#left = left;
    this.right = this.#right = right;
  }

  get key(): Uint8Array {
    return (this.left ?? this.#right).key;
  }

  get keyLength(): number {
    return (this.left ?? this.#right).keyLength;
  }

  get bytesRead(): number {
    return this.#left.bytesRead + this.#right.bytesRead;
  }

  get totalBytes(): number {
    return this.#left.totalBytes + this.#right.totalBytes;
  }

  next(): boolean {
    const hasLeft = this.left ? this.#leftHasMore = this.#left.next() : this.#leftHasMore;
    const hasRight = this.right ? this.#rightHasMore = this.#right.next() : this.#rightHasMore;
    const order = hasLeft && hasRight ? compareCursors(this.#left, this.#right) : 0;
    this.left = hasLeft && order <= 0 ? this.#left : undefined;
    this.right = hasRight && order >= 0 ? this.#right : undefined;
    return hasLeft || hasRight;
  }
}
