import { checkBytes, utf8 } from "../container.ts";
import { lookupBy } from "./lookup.ts";
import { MAGICS, startTable, TableFile } from "./table_file.ts";

/** What a traksht2 table holds. */
export interface Traksht2Stats {
  /** The number of entries. */
  entries: number;
  /** The size of the file. */
  bytes: number;
  /** The number of entries for each length of key that occurs. */
  byKeyLength: Record<number, number>;
}

/**
 * The entries of a table or index whose keys start with some hex digits, in the file's order.
 *
 * @example
 * ```ts
 * import { generateTraksht2Table, listTraksht2Table } from "@trp/triepack/codecs";
 * import { assertEquals } from "@std/assert";
 *
 * const table = generateTraksht2Table({ depth: 5 });
 * assertEquals([...listTraksht2Table(table, "a7c")], [["a7c15", "511"]]);
 * ```
 */
export function listTraksht2Table(
  table: Uint8Array,
  prefix: string = "",
): IterableIterator<[key: string, address: string]> {
  if (!/^[0-9a-f]*$/i.test(prefix)) throw new RangeError("Cannot use prefix: expected hex digits");
  return matches(new TableFile(table), utf8(prefix.toLowerCase()));
}

function* matches(file: TableFile, prefix: Uint8Array): Generator<[string, string]> {
  const text = new TextDecoder();
  for (const entry of file.entries) {
    if (prefix.length > file.length(entry, "key")) continue;
    if (!prefix.every((digit, i) => digit === file.bytes[entry + i])) continue;
    yield [text.decode(file.digits(entry, "key")), text.decode(file.digits(entry, "address"))];
  }
}

/**
 * Checks a table or index and counts its entries.
 *
 * @example
 * ```ts
 * import { generateTraksht2Table, traksht2TableStats } from "@trp/triepack/codecs";
 * import { assertEquals } from "@std/assert";
 *
 * const stats = traksht2TableStats(generateTraksht2Table({ depth: 6 }));
 * assertEquals(stats.byKeyLength, { 5: 255, 6: 4095 });
 * ```
 */
export function traksht2TableStats(table: Uint8Array): Traksht2Stats {
  const file = lookupBy("address", { table: checkBytes(table) }).table;
  const byKeyLength: Record<number, number> = {};
  for (const entry of file.entries) {
    const length = file.length(entry, "key");
    byKeyLength[length] = (byKeyLength[length] ?? 0) + 1;
  }
  return { entries: file.entries.length, bytes: table.length, byKeyLength };
}

/**
 * A table's entries sorted by key, as an `.idx` file, or by address, as a `.rev` file.
 *
 * @example
 * ```ts
 * import { generateTraksht2Table, indexTraksht2Table, listTraksht2Table } from "@trp/triepack/codecs";
 * import { assertEquals } from "@std/assert";
 *
 * const index = indexTraksht2Table(generateTraksht2Table({ depth: 5, maxCounter: 2 }), "key");
 * assertEquals([...listTraksht2Table(index)], [["4f82a", "512"], ["a7c15", "511"]]);
 * ```
 */
export function indexTraksht2Table(
  table: Uint8Array,
  by: "key" | "address",
): Uint8Array<ArrayBuffer> {
  if (by !== "key" && by !== "address") {
    throw new RangeError(`Cannot use order: got ${by}, expected "key" or "address"`);
  }
  const file = new TableFile(table);
  file.entries.sort((a, b) => file.compare(a, by, table, file.start(b, by), file.length(b, by)));
  const writer = startTable(MAGICS[by], file.entries.length, table.length);
  for (const entry of file.entries) {
    writer.writeUint16(file.length(entry, "key"));
    writer.writeBytes(file.digits(entry, "key"));
    writer.writeUint8(file.length(entry, "address"));
    writer.writeBytes(file.digits(entry, "address"));
  }
  return writer.toBytes();
}
