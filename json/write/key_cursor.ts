import { sharedLength } from "../../core/internal.ts";
import type { Workspace } from "../../core/internal_write.ts";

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
