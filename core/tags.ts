// The number of each value type, as the classic format stores it and the encoders hold it. From
// `INT` on, it is also the kind that the dense format stores.

import type { ValueType } from "./types.ts";

export const NULL = 0;
export const BOOL = 1;
export const INT = 2;
export const UINT = 3;
export const FLOAT32 = 4;
export const FLOAT64 = 5;
export const STRING = 6;
export const BLOB = 7;

/** Each type's name, at the place of its number. */
export const TYPE_NAMES: readonly ValueType[] = [
  "null",
  "bool",
  "int",
  "uint",
  "float32",
  "float64",
  "string",
  "blob",
];
