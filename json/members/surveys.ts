// Remembers the surveys of a file's levels that found nothing, as nearly all do. A survey looks past
// every name of a level and must then seek back, which costs more than the move to a name itself.

import { type Cursor, DenseCursor, type Store } from "../../core/internal.ts";

/** This keeps what is remembered of a file within about 250 KiB. */
const MAX_SURVEYS = 1 << 13;

/** In place of a key's index, in a format whose cursors do not know it. */
const NO_INDEX = -1;

const surveysByStore: WeakMap<Store, Surveys> = new WeakMap();

export function surveysOf(store: Store): Surveys {
  let surveys = surveysByStore.get(store);
  if (surveys === undefined) surveysByStore.set(store, surveys = new Surveys());
  return surveys;
}

/** What a survey from the cursor's key is remembered by. */
export function keyIndex(cursor: Cursor): number {
  return cursor instanceof DenseCursor ? cursor.index : NO_INDEX;
}

/** A level is plain if it has no escaped letter, and no member whose contents follow a letter. */
export class Surveys {
  /** By a key's index: a level from which all are plain, to the end of the name that it lies in. */
  readonly #plainFrom: Map<number, number> = new Map();

  /** Whether a key's levels are known to be plain from `at` on, in the name that begins at `start`. */
  arePlain(index: number, start: number, at: number): boolean {
    const from = this.#plainFrom.get(index);
    return from !== undefined && from >= start && from <= at;
  }

  notePlain(index: number, at: number): void {
    if (index === NO_INDEX) return;
    if (this.#plainFrom.size === MAX_SURVEYS) this.#plainFrom.clear();
    this.#plainFrom.set(index, at);
  }
}
