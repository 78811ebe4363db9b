/**
 * Tables: rows that can be asked for by any column, with conditions, an order and paging.
 *
 * @example
 * ```ts
 * import { encodeTable, Table } from "@trp/triepack/table";
 * import { assertEquals } from "@std/assert";
 *
 * const table = Table.open(encodeTable([{ name: "tea", price: 3 }, { name: "jam", price: 5 }]));
 * assertEquals([...table.find({ where: { price: { lt: 4 } } })], [{ name: "tea", price: 3 }]);
 * ```
 *
 * @module
 */

export { type ErrorCode, TriePackError } from "../bitstream/error.ts";
export type { OpenOptions } from "../core/mod.ts";
export { encodeTable, encodeTableStream } from "./encode.ts";
export { Table } from "./table.ts";
export type {
  CellOf,
  CellType,
  ColumnOf,
  Condition,
  Operand,
  Query,
  QueryPlan,
  Row,
  Scalar,
  TableInfo,
  TableOptions,
  TableStreamOptions,
  Where,
} from "./types.ts";
