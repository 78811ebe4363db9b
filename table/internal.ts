// All that the layers above may use of table/ beyond its public names, which are in mod.ts. Users
// cannot import this file, so what it lists may change.

export { cellText, parseCell } from "./cell_text.ts";
export { BadQuery, BadRow, shown } from "./errors.ts";
export { attachReader, readerOf } from "./handle.ts";
export { parseColumns, parseKey, parseWhere } from "./query/conditions.ts";
export { type AnyQuery, TableReader } from "./query/reader.ts";
export { SortKey } from "./sort_key.ts";
export { compareValues, isObject, valueAt } from "./values.ts";
export { TableBuilder } from "./write/builder.ts";
