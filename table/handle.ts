// Lets the layers above run the tasks of a `Table` or `RemoteTable`. It imports none of the reader, so
// a program that never opens a table does not carry that.

import type { TableReader } from "./query/reader.ts";

let readers: WeakMap<object, TableReader> | undefined;

export function attachReader(owner: object, reader: TableReader): void {
  (readers ??= new WeakMap()).set(owner, reader);
}

export function readerOf(owner: object): TableReader | undefined {
  return readers?.get(owner);
}
