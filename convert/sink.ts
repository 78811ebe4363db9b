// Where readers put what they read.

import type { Key, TypedValue } from "../core/mod.ts";

/** A number as JSON spells it. The sink chooses its type, and keeps the text if no type holds it. */
export interface NumberText {
  readonly number: string;
}

/** A value that is no container. */
export type Cell = null | boolean | string | TypedValue | NumberText;

/** Takes entries in any order. A `line` is the place that an error names. */
export interface Sink {
  add(key: Key, value: Cell, line?: number): void;
  /** Adds a row as an object, or without `names` as an array. `cells` may be reused. */
  addRecord(
    key: string,
    names: readonly string[] | undefined,
    cells: readonly Cell[],
    line?: number,
  ): void;
}
