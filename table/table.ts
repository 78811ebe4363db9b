import { attach, iterate, openStore, run } from "../core/internal.ts";
import type { FileSource, OpenOptions } from "../core/mod.ts";
import { attachReader } from "./handle.ts";
import { TableReader } from "./query/reader.ts";
import type { CellOf, ColumnOf, Query, QueryPlan, Row, TableInfo, Where } from "./types.ts";

/**
 * An immutable table of rows, queried in place by any column. Indexes change how soon an answer
 * comes, and never the answer. Iterators are lazy, and independent of one another.
 *
 * @example
 * ```ts
 * import { encodeTable, Table } from "@trp/triepack/table";
 * import { assertEquals } from "@std/assert";
 *
 * const rows = [
 *   { id: 1, name: "Bamberg", country: "DE", population: 70_047 },
 *   { id: 2, name: "Bergen", country: "NO", population: 213_585 },
 *   { id: 3, name: "Heidelberg", country: "DE", population: 143_345 },
 * ];
 * const bytes = encodeTable(rows, { key: "id", indexes: [["country", "-population"]] });
 * const cities = Table.open<typeof rows[number]>(bytes);
 *
 * assertEquals(cities.get(2)?.name, "Bergen");
 * const largest = cities.find({ where: { country: "DE" }, orderBy: "-population", select: ["name"] });
 * assertEquals([...largest], [{ name: "Heidelberg" }, { name: "Bamberg" }]);
 * assertEquals(cities.count({ name: { contains: "berg", ignoreCase: true } }), 3);
 * assertEquals(cities.countBy("country"), [["DE", 2], ["NO", 1]]);
 * ```
 */
export class Table<R extends object = Row> implements Iterable<R> {
  readonly #reader: TableReader;

  private constructor(reader: TableReader) {
    this.#reader = reader;
    attach(this, reader.store);
    attachReader(this, reader);
  }

  /**
   * Opens a table from its bytes, or from a file on disk. The bytes are never copied or written,
   * and must not change while it is in use. `R` is the type of its rows, which is not checked.
   */
  static open<R extends object = Row>(
    file: Uint8Array | ArrayBuffer | FileSource,
    options?: OpenOptions,
  ): Table<R> {
    return new Table(run(TableReader.open(openStore(file, options))));
  }

  /** The number of rows. */
  get size(): number {
    return this.#reader.size;
  }

  /** The name of the key's column, if there is a key. */
  get key(): string | undefined {
    return this.#reader.key;
  }

  /** The names of the columns, in the order in which they first appeared. */
  get columns(): readonly string[] {
    return this.#reader.columns;
  }

  /** The indexes, as `encodeTable` takes them: each is a column, or a list of several. */
  get indexes(): (string | string[])[] {
    return this.#reader.indexes;
  }

  /** The types and sizes of the columns, and where the file's bytes go. */
  get info(): TableInfo {
    return this.#reader.info;
  }

  /** Checks the checksums, every row and every index. Throws a `TriePackError` at the first fault. */
  validate(): void {
    this.#reader.validate();
  }

  /** The row with this key, or `undefined`. A key of the wrong type throws a `TypeError`. */
  get(key: string | number | bigint): R | undefined {
    return run(this.#reader.get(key)) as R | undefined;
  }

  /** Whether a row has this key. A key of the wrong type throws a `TypeError`. */
  has(key: string | number | bigint): boolean {
    return run(this.#reader.has(key));
  }

  /** The row at this place in the table's order, or `undefined`. -1 is the last. */
  at(index: number): R | undefined {
    return run(this.#reader.at(index)) as R | undefined;
  }

  /** All rows, in the order of their keys, or with no key in the order in which they were given. */
  [Symbol.iterator](): IterableIterator<R> {
    return iterate(this.#reader.find()) as IterableIterator<R>;
  }

  /** The rows that a query asks for. A column that no row has throws a `RangeError` at once. */
  find<Selected extends keyof R = keyof R>(
    query?: Query<R, Selected>,
  ): IterableIterator<keyof R extends Selected ? R : Pick<R, Selected>> {
    return iterate(run(this.#reader.startFind(query))) as IterableIterator<never>;
  }

  /** The number of rows that meet the conditions. */
  count(where?: Where<R>): number {
    return run(this.#reader.count(where));
  }

  /** Each value of a column among the rows that meet the conditions, in order, with its count. */
  countBy<C extends ColumnOf<R>>(
    column: C,
    where?: Where<R>,
  ): [value: CellOf<R, C>, count: number][] {
    return run(this.#reader.countBy(column, where)) as [CellOf<R, C>, number][];
  }

  /** Which index a query would use, and whether it would scan or sort. */
  explain(query?: Query<R>): QueryPlan {
    return run(this.#reader.explain(query));
  }
}
