// An order is a list of the table's rows, sorted by some of their fields and then by row number. The
// table itself is one, sorted by its key if it has one, and each index is another. A row's place in
// an order is its position, and the rows that a clause selects lie at a range of positions.

import { corrupt } from "../../core/internal.ts";
import * as layout from "../layout.ts";
import type { TableFile } from "../read/file.ts";
import { describeIndex, type SortField } from "../schema.ts";
import { endOfValue, type SortKey } from "../sort_key.ts";
import type { Scalar } from "../types.ts";
import { classOf, NUMBERS } from "../values.ts";
import type { Clause } from "./clauses.ts";

/** Finds one position. It reads the file, and can be repeated after `MissingBytes`. */
export type Seek = () => number;

/** The positions from `start` up to `end`. */
export interface Range<Position = number> {
  readonly start: Position;
  readonly end: Position;
}

export interface Order {
  /** What `explain` calls it. */
  readonly name: string | string[] | undefined;
  readonly fields: readonly SortField[];
  /** Whether a position is the row's own number. No two rows tie in such an order. */
  readonly isOwn: boolean;
  /** Whether its first field stands for the items of arrays, and so serves `has`. */
  readonly isOfItems: boolean;
  /** The rows whose first fields equal these values, and whose next passes a bound or a prefix. */
  rangeOf(equal: readonly Scalar[], next?: Clause): Range<Seek>;
  /** Where the rows start that tie with the one at a position, on the first `depth` fields. */
  startOfTies(position: number, depth: number): number;
  /** Where they end. */
  endOfTies(position: number, depth: number): number;
  rowsAt(start: number, end: number): number[];
}

/** The table's own order, and then those of its indexes. */
export function ordersOf(file: TableFile): Order[] {
  const { columns, keyPlace, keyColumn: column, indexes } = file.schema;
  const key: SortField[] = keyPlace === layout.NO_KEY
    ? []
    : [{ name: columns[column].name, column, path: [], isDescending: false }];
  const orders: Order[] = [
    keyPlace === layout.KEY_IN_TRIE
      ? new TrieOrder(file, key, layout.KEY_ENTRIES, false)
      : new DirectoryOrder(file, key),
  ];
  indexes.forEach((fields, index) => {
    for (const areItems of [false, true]) {
      orders.push(new TrieOrder(file, fields, layout.entriesOf(index, areItems), areItems));
    }
  });
  return orders;
}

/** Entries of the trie. Each spells one row's values, so its rank in the trie is its position. */
class TrieOrder implements Order {
  readonly name: string | string[];
  readonly fields: readonly SortField[];
  readonly isOwn: boolean;
  readonly isOfItems: boolean;
  readonly #file: TableFile;
  readonly #entries: number;

  constructor(file: TableFile, fields: readonly SortField[], entries: number, areItems: boolean) {
    this.name = describeIndex(fields);
    this.fields = fields;
    this.isOwn = entries === layout.KEY_ENTRIES;
    this.isOfItems = areItems;
    this.#file = file;
    this.#entries = entries;
  }

  rangeOf(equal: readonly Scalar[], next?: Clause): Range<Seek> {
    if (next === undefined) return this.#around(equal, (key) => key);
    const { isDescending } = this.fields[equal.length];
    if ("text" in next) return this.#around(equal, (key) => key.prefix(next.text, isDescending));
    const { test, bound } = next as Extract<Clause, { bound: Scalar }>;
    const type = this.#around(equal, (key) => key.classOf(bound, isDescending));
    const value = this.#around(equal, (key) => key.value(bound, isDescending));
    const isInclusive = test === "gte" || test === "lte";
    return (test === "gt" || test === "gte") !== isDescending
      ? { start: isInclusive ? value.start : value.end, end: type.end }
      : { start: type.start, end: isInclusive ? value.end : value.start };
  }

  startOfTies(position: number, depth: number): number {
    const values = this.#valuesAt(position, depth);
    // An entry with no count of equal entries after its values is the first of them.
    if (values.length === this.#file.entry(position).length) return position;
    const start = this.#rank(values);
    return start <= position ? start : corrupt("its trie is out of order");
  }

  endOfTies(position: number, depth: number): number {
    const end = this.#rank(this.#valuesAt(position, depth).passAll());
    return end > position ? end : corrupt("its trie is out of order");
  }

  rowsAt(start: number, end: number): number[] {
    return this.isOwn ? ownRows(this.#file, start, end) : this.#file.rowsOf(start, end);
  }

  /** The entries that start with these values, and then with what `more` adds. */
  #around(equal: readonly Scalar[], more: (key: SortKey) => SortKey): Range<Seek> {
    const spell = (): SortKey => {
      const key = this.#file.sortKey.start(this.#entries);
      for (let i = 0; i < equal.length; i++) key.value(equal[i], this.fields[i].isDescending);
      return more(key);
    };
    return { start: () => this.#rank(spell()), end: () => this.#rank(spell().passAll()) };
  }

  /** The entry at a position, as far as its first `depth` values go. */
  #valuesAt(position: number, depth: number): SortKey {
    const { key, length } = this.#file.entry(position);
    let end = 1;
    for (let i = 0; i < depth; i++) end = endOfValue(key, end, length, this.fields[i].isDescending);
    const values = this.#file.sortKey.start(key[0]);
    for (let at = 1; at < Math.min(end, length); at++) values.push(key[at]);
    return values;
  }

  #rank(key: SortKey): number {
    return this.#file.store.rank(key.bytes, key.length);
  }
}

/** The table's own order, where it has no key or the directory has its keys. */
class DirectoryOrder implements Order {
  readonly name: string | undefined;
  readonly fields: readonly SortField[];
  readonly isOwn: boolean = true;
  readonly isOfItems: boolean = false;
  readonly #file: TableFile;

  constructor(file: TableFile, key: readonly SortField[]) {
    this.name = key[0]?.name;
    this.fields = key;
    this.#file = file;
  }

  rangeOf(equal: readonly Scalar[], next?: Clause): Range<Seek> {
    const file = this.#file;
    const all = { start: (): number => 0, end: (): number => file.schema.rows };
    if (equal.length === 0 && next === undefined) return all;
    const key = next === undefined ? equal[0] : "bound" in next ? next.bound : undefined;
    if (classOf(key) !== NUMBERS) return { start: all.start, end: all.start };
    // A bigint that no float holds lies beyond every key, so rounding it changes nothing.
    const below = (): number => file.rankOfKey(Math.ceil(Number(key)));
    const upTo = (): number => file.rankOfKey(Math.floor(Number(key)) + 1);
    if (next === undefined) return { start: below, end: upTo };
    if (next.test === "gt" || next.test === "gte") {
      return { start: next.test === "gt" ? upTo : below, end: all.end };
    }
    return { start: all.start, end: next.test === "lt" ? below : upTo };
  }

  startOfTies(position: number): number {
    return position;
  }

  endOfTies(position: number): number {
    return position + 1;
  }

  rowsAt(start: number, end: number): number[] {
    return ownRows(this.#file, start, end);
  }
}

function ownRows(file: TableFile, start: number, end: number): number[] {
  if (end > file.schema.rows) corrupt("its trie has more keys than it has rows");
  const rows = new Array<number>(end - start);
  for (let i = 0; i < rows.length; i++) rows[i] = start + i;
  return rows;
}
