import type { Task } from "../core/internal.ts";
import { attachReader, TableReader } from "../table/internal.ts";
import type { CellOf, ColumnOf, Query, QueryPlan, Row, TableInfo, Where } from "../table/mod.ts";
import { attachDriver, type Driver } from "./driver.ts";
import { listOf } from "./many.ts";
import { openRemote } from "./open.ts";
import type { ByteSource, RemoteOptions } from "./types.ts";

/**
 * The queries of `Table`, on a file of which only the needed pages are read. It reads and caches
 * them as {@linkcode RemoteDict} does. The rows that a query needs are asked for together, and a
 * scan reads ahead.
 *
 * @example
 * ```ts
 * import { RemoteTable } from "@trp/triepack/edge";
 * import { encodeTable } from "@trp/triepack/table";
 * import { assertEquals } from "@std/assert";
 *
 * const rows = [
 *   { id: 1, name: "Bamberg", country: "DE" },
 *   { id: 2, name: "Bergen", country: "NO" },
 * ];
 * const file = new Blob([encodeTable(rows, { key: "id", indexes: ["country"] })]);
 * const cities = await RemoteTable.open<typeof rows[number]>(file); // or a URL
 *
 * assertEquals((await cities.get(2))?.name, "Bergen");
 * assertEquals(await cities.count({ country: "DE" }), 1);
 * const names = cities.find({ orderBy: "-name", select: ["name"] });
 * assertEquals(await Array.fromAsync(names), [{ name: "Bergen" }, { name: "Bamberg" }]);
 * ```
 */
export class RemoteTable<R extends object = Row> implements AsyncIterable<R> {
  readonly #driver: Driver;
  readonly #reader: TableReader;

  private constructor(driver: Driver, reader: TableReader) {
    this.#driver = driver;
    this.#reader = reader;
    attachDriver(this, driver);
    attachReader(this, reader);
  }

  /**
   * Opens a table by reading its first pages. A URL may also be that of a split file's
   * `index.json`. `R` is the type of its rows, which is not checked.
   */
  static async open<R extends object = Row>(
    source: string | URL | Blob | ByteSource,
    options: RemoteOptions = {},
  ): Promise<RemoteTable<R>> {
    const driver = await openRemote(source, options);
    const opening = options.signal ? driver.withSignal(options.signal) : driver;
    return new RemoteTable(driver, await opening.run(TableReader.open(driver.store)));
  }

  /** The same table and cache, with queries that reject once this signal fires. */
  withSignal(signal: AbortSignal): RemoteTable<R> {
    return new RemoteTable(this.#driver.withSignal(signal), this.#reader);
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

  /** The row with this key, or `undefined`. A key of the wrong type rejects with a `TypeError`. */
  async get(key: string | number | bigint): Promise<R | undefined> {
    return await this.#driver.run(this.#reader.get(key) as Task<R | undefined>);
  }

  /**
   * The rows with these keys, in the order asked, with `undefined` for each that is absent. Their
   * pages are read together.
   *
   * @example
   * ```ts
   * import { RemoteTable } from "@trp/triepack/edge";
   * import { encodeTable } from "@trp/triepack/table";
   * import { assertEquals } from "@std/assert";
   *
   * const file = new Blob([encodeTable([{ id: 1 }, { id: 2 }], { key: "id" })]);
   * const table = await RemoteTable.open(file);
   * assertEquals(await table.getMany([2, 3, 1]), [{ id: 2 }, undefined, { id: 1 }]);
   * ```
   */
  async getMany(keys: Iterable<string | number | bigint>): Promise<(R | undefined)[]> {
    const asked = listOf("keys", keys);
    const tasks = asked.map((key) => this.#reader.get(key) as Task<R | undefined>);
    return await this.#driver.runAll(tasks, asked);
  }

  /** Whether a row has this key. A key of the wrong type rejects with a `TypeError`. */
  async has(key: string | number | bigint): Promise<boolean> {
    return await this.#driver.run(this.#reader.has(key));
  }

  /** The row at this place in the table's order, or `undefined`. -1 is the last. */
  async at(index: number): Promise<R | undefined> {
    return await this.#driver.run(this.#reader.at(index) as Task<R | undefined>);
  }

  /** All rows, in the order of their keys, or with no key in the order in which they were given. */
  [Symbol.asyncIterator](): AsyncIterableIterator<R> {
    return this.#driver.iterate(this.#reader.find()) as AsyncIterableIterator<R>;
  }

  /**
   * The rows that a query asks for. A column that no row has throws a `RangeError` at once; for a
   * dotted path, which takes reads to check, the iterator rejects with it.
   */
  find<Selected extends keyof R = keyof R>(
    query?: Query<R, Selected>,
  ): AsyncIterableIterator<keyof R extends Selected ? R : Pick<R, Selected>> {
    return this.#driver.iterate(this.#reader.find(query)) as AsyncIterableIterator<never>;
  }

  /** The number of rows that meet the conditions. */
  async count(where?: Where<R>): Promise<number> {
    return await this.#driver.run(this.#reader.count(where));
  }

  /** Each value of a column among the rows that meet the conditions, in order, with its count. */
  async countBy<C extends ColumnOf<R>>(
    column: C,
    where?: Where<R>,
  ): Promise<[value: CellOf<R, C>, count: number][]> {
    return await this.#driver.run(this.#reader.countBy(column, where)) as [CellOf<R, C>, number][];
  }

  /** Which index a query would use, and whether it would scan or sort. */
  async explain(query?: Query<R>): Promise<QueryPlan> {
    return await this.#driver.run(this.#reader.explain(query));
  }
}
