// Where readers put what they read.

import type { Key, TypedValue } from "../core/mod.ts";

/** A number as JSON spells it, whose every digit is to be kept. */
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

/** What is known of a table before its first row. Each name is spelled as its column's is. */
export interface TablePlan {
  /** The header, or none where only the rows can tell. */
  readonly columns: readonly string[];
  readonly key: string | undefined;
  readonly indexes: readonly (readonly string[])[];
}

/** Takes the rows of a table, in their order. */
export interface RowSink {
  /** Is called once, before any row. */
  start(plan: TablePlan): void;
  /**
   * `values` are JSON values or bigints, in a list that may be reused. `place` is the
   * line that the row starts in, or in a JSON array its index.
   */
  add(names: readonly string[], values: readonly unknown[], place: number): void;
}
