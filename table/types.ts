import type { DictInfo, EncodeStreamOptions } from "../core/mod.ts";

/** A row whose type is not known. */
export type Row = Record<string, unknown>;

/** A value that is neither an array nor an object. */
export type Scalar = null | boolean | number | bigint | string;

/** What a cell can hold. A `bigint` is a `number`. */
export type CellType = "null" | "boolean" | "number" | "string" | "array" | "object";

/** The name of a column, or a dotted path into the objects that a column holds. */
export type ColumnOf<R, Depth extends unknown[] = []> = unknown extends R ? string
  : R extends Scalar | undefined | readonly unknown[] ? never
  : string extends keyof R ? string
  // A type may hold itself, so names are checked only this deep.
  : Depth["length"] extends 4 ? string
  : {
    [K in keyof R & (string | number)]: `${K}` | `${K}.${ColumnOf<R[K], [...Depth, K]>}`;
  }[keyof R & (string | number)];

/** What rows have in a column. A row that lacks it counts as having `null`. */
export type CellOf<R, C extends string> = unknown extends R ? unknown
  : R extends Scalar | undefined | readonly unknown[] ? null
  : C extends keyof R ? Exclude<R[C], undefined> | (undefined extends R[C] ? null : never)
  : C extends `${infer K extends keyof R & number}`
    ? Exclude<R[K], undefined> | (undefined extends R[K] ? null : never)
  : C extends `${infer K}.${infer Rest}` ? CellOf<CellOf<R, K>, Rest>
  : string extends C ? unknown
  : null;

/** What a cell of type `V` can be compared with. */
export type Operand<V> = unknown extends V ? Scalar
  : V extends number | bigint ? number | bigint
  : Extract<V, Scalar>;

/** Tests of a cell of type `V`, all of which must hold. One that is `undefined` is left out. */
export interface Condition<V = unknown> {
  /** The cell equals one of these. */
  in?: readonly (Operand<V> | null)[];
  /** The cell does not equal this. */
  not?: Operand<V> | null;
  /** The cell has this value's type, and is above it. */
  gt?: Operand<V extends string ? string : V>;
  /** The cell has this value's type, and is at or above it. */
  gte?: Operand<V extends string ? string : V>;
  /** The cell has this value's type, and is below it. */
  lt?: Operand<V extends string ? string : V>;
  /** The cell has this value's type, and is at or below it. */
  lte?: Operand<V extends string ? string : V>;
  /** The cell is a string that starts with this. */
  prefix?: unknown extends V ? string : V extends string ? string : never;
  /** The cell is a string that has this in it. */
  contains?: unknown extends V ? string : V extends string ? string : never;
  /** Makes `prefix` and `contains` treat upper and lower case alike. */
  ignoreCase?: boolean;
  /** The cell is an array with this item. */
  has?: unknown extends V ? Scalar : V extends readonly (infer Item)[] ? Operand<Item> : never;
}

/** For each column, the value that it must equal or a condition. `undefined` asks for nothing. */
export type Where<R = Row> = {
  readonly [C in ColumnOf<R>]?: Operand<CellOf<R, C>> | Condition<CellOf<R, C>> | null;
};

/** Which rows to find, in which order, and which of their fields. */
export interface Query<R = Row, Selected extends keyof R = keyof R> {
  /** The conditions, all of which must hold. Defaults to none. */
  where?: Where<R>;
  /** The columns to sort by; a `-` before one reverses it. Ties go in the table's order. */
  orderBy?: `${"" | "-"}${ColumnOf<R>}` | readonly `${"" | "-"}${ColumnOf<R>}`[];
  /** The columns to return. Defaults to all. */
  select?: readonly Selected[];
  /** How many rows to pass over first. Defaults to 0. */
  offset?: number;
  /** The most rows to return. Defaults to all. */
  limit?: number;
}

/** How a table answers a query. */
export interface QueryPlan {
  /** The index that finds or orders the rows, as `indexes` lists it, or the name of the key. */
  index: string | string[] | undefined;
  /** Whether rows are read to test a condition that no index serves. */
  scans: boolean;
  /** Whether rows are sorted, because no index has them in the order asked for. */
  sorts: boolean;
}

/** What a table's file says of it. `keys` is the number of its rows. */
export interface TableInfo extends DictInfo {
  /** Its columns, in their order. */
  readonly columns: readonly {
    /** The column's name. */
    readonly name: string;
    /** The types of its cells, in the order of values. */
    readonly types: readonly CellType[];
    /** How many rows have it. */
    readonly rows: number;
    /** About how many bytes of the file its cells take. */
    readonly bytes: number;
  }[];
}

/** Options for writing a table. */
export interface TableOptions {
  /** A column of distinct strings or integers. Rows are found by it, and stored in its order. */
  key?: string;
  /** Each is a column, or a list of columns. A `-` before a column reverses its order. */
  indexes?: readonly (string | readonly string[])[];
}

/** Options for writing a table as a stream. */
export interface TableStreamOptions extends TableOptions, EncodeStreamOptions {}
