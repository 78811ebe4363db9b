import { describe } from "../core/internal.ts";
import { bytesOf, runSync, streamFile, Workspace } from "../core/internal_write.ts";
import type { TableOptions, TableStreamOptions } from "./types.ts";
import { TableBuilder } from "./write/builder.ts";
import { designOf } from "./write/options.ts";

/**
 * Writes rows as a table, which {@linkcode Table} reads. A row is an object, whose values are read
 * as `encodeJson` reads them. No row is ever dropped: one that is no object, or whose key is missing
 * or repeated, throws a `TypeError` that counts rows from 1.
 *
 * @example
 * ```ts
 * import { encodeTable, Table } from "@trp/triepack/table";
 * import { assertEquals } from "@std/assert";
 *
 * const rows = [{ id: 100, name: "Leeds" }, { id: 9, name: "York" }];
 * const bytes = encodeTable(rows, { key: "id", indexes: ["name"] });
 * assertEquals(Table.open(bytes).at(0), { id: 9, name: "York" });
 * ```
 */
export function encodeTable(
  rows: Iterable<object>,
  options: TableOptions = {},
): Uint8Array<ArrayBuffer> {
  if (typeof rows !== "object" || rows === null || !(Symbol.iterator in rows)) {
    throw new TypeError(
      Symbol.asyncIterator in Object(rows)
        ? "Cannot encode table: got an async iterable, which only encodeTableStream takes"
        : `Cannot encode table: got ${describe(rows)}, expected an array or other iterable of rows`,
    );
  }
  const builder = new TableBuilder(designOf(options), new Workspace());
  for (const row of rows) builder.add(row);
  return bytesOf(runSync(builder.finish()));
}

/**
 * Writes any number of rows as a table, in bounded memory if it is given a `spill` file. The bytes
 * are those that {@linkcode encodeTable} gives. Nothing is done until the stream is read, and its
 * first chunk comes after the last row, so a bad row errors the stream before anything is written.
 *
 * @example
 * ```ts
 * import { encodeTableStream, Table } from "@trp/triepack/table";
 * import { assertEquals } from "@std/assert";
 *
 * async function* squares(): AsyncGenerator<{ n: number; square: number }> {
 *   for (let n = 1000; n > 0; n--) yield { n, square: n * n };
 * }
 * const file = await new Response(encodeTableStream(squares(), { key: "n" })).arrayBuffer();
 * assertEquals(Table.open(file).get(12), { n: 12, square: 144 });
 * ```
 */
export function encodeTableStream(
  rows: Iterable<object> | AsyncIterable<object>,
  options: TableStreamOptions = {},
): ReadableStream<Uint8Array> {
  const design = designOf(options);
  return streamFile(rows, "rows", options, (workspace) => new TableBuilder(design, workspace));
}
