// Every query of a table, written once as a task. `Table` runs them at once, and `RemoteTable` and
// the handler run them a step at a time.

import {
  andThen,
  checkCount,
  checkOptions,
  misuse,
  nearMiss,
  type Scan,
  type Store,
  type Task,
  together,
} from "../../core/internal.ts";

import { BadQuery, shown } from "../errors.ts";
import { KEY_ENTRIES, KEY_IN_DIRECTORY, NO_KEY } from "../layout.ts";
import { TableFile } from "../read/file.ts";
import { validateTable } from "../read/validate.ts";
import { describeIndex, type Field } from "../schema.ts";
import type { Query, QueryPlan, Row, TableInfo } from "../types.ts";
import { setField } from "../values.ts";
import { type Batches, readEach } from "./batches.ts";
import { clausesOf } from "./clauses.ts";
import { countOf } from "./count.ts";
import { Fields } from "./fields.ts";
import { type Order, ordersOf } from "./orders.ts";
import { isInOrder, type Plan, plan, type Request } from "./plan.ts";
import { type Count, tally } from "./tally.ts";
import { walk } from "./walk.ts";

const QUERY_PARTS = ["where", "orderBy", "select", "offset", "limit"];

/** A query as users give it, which has not been checked. */
export type AnyQuery = { readonly [Part in keyof Query]?: unknown };

interface CheckedQuery extends Request {
  readonly select: readonly Field[] | undefined;
  readonly offset: number;
  readonly limit: number;
}

/** A fault in an argument is thrown at once, but for a path that no row has, which takes reads. */
export class TableReader {
  readonly store: Store;
  readonly size: number;
  readonly key: string | undefined;
  readonly fields: Fields;
  readonly #file: TableFile;
  #orders: Order[] | undefined;

  private constructor(file: TableFile) {
    const { rows, keyPlace, keyColumn, columns } = file.schema;
    this.store = file.store;
    this.size = rows;
    this.key = keyPlace === NO_KEY ? undefined : columns[keyColumn].name;
    this.fields = new Fields(file);
    this.#file = file;
  }

  static open(store: Store): Task<TableReader> {
    return () => new TableReader(new TableFile(store));
  }

  get columns(): readonly string[] {
    return this.fields.names;
  }

  get indexes(): (string | string[])[] {
    return this.#file.schema.indexes.map(describeIndex);
  }

  get info(): TableInfo {
    const columns = this.#file.schema.columns.map(({ name, types, rows, bytes }) => ({
      name,
      types: [...types],
      rows,
      bytes,
    }));
    return { ...this.store.info, keys: this.size, hasValues: this.size > 0, columns };
  }

  /** The store must not throw `MissingBytes`. */
  validate(): void {
    validateTable(this.#file);
  }

  has(key: unknown): Task<boolean> {
    this.#checkKey(key);
    return () => this.#rowOf(key) !== undefined;
  }

  get(key: unknown): Task<Row | undefined> {
    this.#checkKey(key);
    return () => {
      const row = this.#rowOf(key);
      return row === undefined ? undefined : this.#file.row(row);
    };
  }

  /** A negative number counts from the end. */
  at(number: number): Task<Row | undefined> {
    if (typeof number !== "number") misuse("index", number, "a number");
    if (!Number.isInteger(number)) misuse("index", number, "a whole number", RangeError);
    const row = number < 0 ? number + this.size : number;
    return () => row >= 0 && row < this.size ? this.#file.row(row) : undefined;
  }

  /** Here and below, a sort or a tally that would hold over `maxHeld` bytes throws `LIMIT`. */
  find(query?: AnyQuery, maxHeld?: number): Scan<Row> {
    return andThen(this.startFind(query, maxHeld), (rows) => rows);
  }

  /** As `find`, in two stages. The first reads no row of the result, and ends all the checks. */
  startFind(query: AnyQuery = {}, maxHeld: number = Infinity): Task<Scan<Row>> {
    const file = this.#file;
    const request = this.#check(query);
    const { select, offset, limit } = request;
    const read = (row: number): Row => select ? pick(file, row, select) : file.row(row);
    return andThen(this.#plan(request), (plan) => {
      const rows = readEach(walk(file, plan, offset, limit, maxHeld), read);
      return () => rows;
    });
  }

  rowNumbers(query: AnyQuery = {}, maxHeld: number = Infinity): Batches {
    const request = this.#check(query);
    const { offset, limit } = request;
    return andThen(this.#plan(request), (plan) => walk(this.#file, plan, offset, limit, maxHeld));
  }

  count(where?: unknown): Task<number> {
    const clauses = clausesOf(where, this.fields);
    return andThen(
      this.#plan({ clauses, orderBy: undefined, wanted: Infinity }),
      (plan) => countOf(this.#file, plan),
    );
  }

  countBy(column: string, where?: unknown, maxHeld: number = Infinity): Task<Count[]> {
    const file = this.#file;
    const field = this.fields.field(column);
    const request = { clauses: clausesOf(where, this.fields), orderBy: [], wanted: Infinity };
    return andThen(
      this.#plan(request, field),
      (plan) => tally(file, walk(file, plan, 0, Infinity, maxHeld), field, maxHeld),
    );
  }

  explain(query: AnyQuery = {}): Task<QueryPlan> {
    const request = this.#check(query);
    return andThen(this.#plan(request), (plan) => () => {
      const isUsed = plan.rest.length < request.clauses.length || plan.served > 0;
      const index = isUsed ? structuredClone(plan.order.name) : undefined;
      return { index, scans: plan.rest.length > 0, sorts: !isInOrder(plan) };
    });
  }

  #check(query: AnyQuery): CheckedQuery {
    const { where, orderBy = [], select, offset = 0, limit = Infinity } = checkOptions(
      "query",
      query,
    );
    for (const part in query) if (!QUERY_PARTS.includes(part)) unknownPart(part);
    const { fields } = this;
    const sortBy = typeof orderBy === "string" ? [orderBy] : orderBy;
    if (!Array.isArray(sortBy)) misuse("orderBy", orderBy, "a column, or an array of them");
    if (select !== undefined && !Array.isArray(select)) {
      misuse("select", select, "an array of columns");
    }
    return {
      clauses: clausesOf(where, fields),
      orderBy: sortBy.map((name) => fields.sortField(name)),
      // The type of a row such as `{ 2020: 5 }` has a number for that name.
      select: select?.map((name) => fields.column(typeof name === "number" ? `${name}` : name)),
      offset: offset as number,
      limit: limit as number,
      wanted: checkCount("offset", offset) + checkCount("limit", limit),
    };
  }

  /** Plans a request, once some row is known to have each path that it and `other` name. */
  #plan(request: Request, other?: Field): Task<Plan> {
    const orders = this.#orders ??= ordersOf(this.#file);
    const named = [...request.clauses.map(({ field }) => field), ...request.orderBy ?? []];
    if (other) named.push(other);
    const unknown = named.filter((field) => !this.fields.isKnown(field));
    if (unknown.length === 0) return plan(orders, request);
    const confirmed = together(unknown.map((field) => this.fields.confirm(field)));
    return andThen(confirmed, () => plan(orders, request));
  }

  #checkKey(key: unknown): asserts key is string | number | bigint {
    if (this.key === undefined) {
      throw new TypeError(
        "Cannot look up a key: the table has none; use at or find, or encode it with a key",
      );
    }
    const { columns, keyColumn } = this.#file.schema;
    const [wanted] = columns[keyColumn].types;
    const type = typeof key === "bigint" ? "number" : typeof key;
    // An empty table has no type of key.
    if (wanted ? type === wanted : type === "number" || type === "string") return;
    misuse(
      "key",
      key,
      wanted ? `a ${wanted}, as column ${shown(this.key)} has` : "a string or a number",
    );
  }

  #rowOf(key: string | number | bigint): number | undefined {
    const file = this.#file;
    if (file.schema.keyPlace === KEY_IN_DIRECTORY) return file.rowOfKey(Number(key));
    if (typeof key === "number" && !Number.isInteger(key)) return undefined;
    const { bytes, length } = file.sortKey.start(KEY_ENTRIES).value(key, false);
    const row = file.store.indexOf(bytes, length);
    return row >= 0 && row < this.size ? row : undefined;
  }
}

function pick(file: TableFile, number: number, select: readonly Field[]): Row {
  const row: Row = {};
  for (const field of select) {
    const value = file.field(number, field);
    if (value !== undefined) setField(row, field.name, value);
  }
  return row;
}

/** Refuses, say, conditions in place of `{ where }`, which would silently select every row. */
function unknownPart(part: string): never {
  const nearest = nearMiss(part, QUERY_PARTS);
  throw new BadQuery(
    `Cannot use ${shown(part)} in a query: ` +
      (nearest ? `did you mean ${nearest}?` : `expected ${QUERY_PARTS.join(", ")}`),
  );
}
