// Takes a table's rows one by one, checks them, and puts them aside in the order of their keys.

import { TriePackError } from "../../bitstream/error.ts";
import { BLOB, describe, nearMiss } from "../../core/internal.ts";
import { type EncodedFile, Sorter, type Work, type Workspace } from "../../core/internal_write.ts";
import { isContainer, resolveValue } from "../../json/internal_write.ts";
import { BadRow, shown } from "../errors.ts";
import {
  KEY_ENTRIES,
  MAX_COLUMNS,
  MAX_NAME_CHARACTERS,
  MAX_ROW_BYTES,
  MAX_ROWS,
  MAX_SORT_KEY_BYTES,
} from "../layout.ts";
import { directionOf, fieldOf } from "../schema.ts";
import { SortKey } from "../sort_key.ts";
import type { CellType, TableOptions } from "../types.ts";
import { type Cell, cellOf, rowTooLarge, typeOfCell, valueOfCell } from "./cells.ts";
import { writeTable } from "./file.ts";
import { fieldsOf, pushRowNumber } from "./indexes.ts";
import { type Design, designOf, overLimit } from "./options.ts";
import { RowPacker } from "./packed_row.ts";

/** Past this many columns, rows that fill under one cell in `SPARSEST` are refused. */
const MANY_COLUMNS = 4096;
const SPARSEST = 1000;
const USE_A_DOCUMENT = "rows that share so few field names belong in a JSON document";

export interface BuilderOptions extends TableOptions {
  /** Names that come first among the columns. One that no row has is kept only in an empty table. */
  columns?: readonly string[];
}

export class TableBuilder {
  /** The number of rows added. */
  size: number = 0;
  readonly #design: Design;
  readonly #sorter: Sorter;
  readonly #packer: RowPacker = new RowPacker();
  readonly #sortKey: SortKey = new SortKey();
  readonly #numbers: Map<string, number> = new Map();
  readonly #isUsed: boolean[] = [];
  #cellCount: number = 0;
  #nameCharacters: number = 0;
  #keyType: CellType | undefined;

  constructor({ columns = [], ...options }: BuilderOptions, workspace: Workspace) {
    this.#design = designOf(options);
    this.#sorter = new Sorter(workspace);
    for (const name of columns) this.#numberOf(name);
  }

  /** `place` is what an error calls the row, such as its line. After an error, add no more. */
  add(given: unknown, place: number = this.size + 1): void {
    const row = resolveValue(given, this.size);
    if (!isContainer(row) || Array.isArray(row)) {
      const found = Array.isArray(row) ? "an array" : describe(row);
      throw new BadRow("not an object", [place], `is ${found}, expected an object`);
    }
    this.addCells(Object.keys(row), Object.values(row), place);
  }

  /** Adds a row as the names of its fields, which must be distinct, and their values. */
  addCells(
    names: readonly string[],
    values: readonly unknown[],
    place: number = this.size + 1,
  ): void {
    if (this.size === MAX_ROWS) overLimit("it has too many rows", MAX_ROWS);
    const packer = this.#packer;
    let key: Cell | undefined;
    packer.start(place);
    for (let i = 0; i < names.length; i++) {
      const cell = cellOf(values[i], names[i], place);
      if (cell === undefined) continue;
      const column = this.#numberOf(names[i]);
      if (names[i] === this.#design.key) key = cell;
      this.#isUsed[column] = true;
      this.#cellCount++;
      // No string has fewer bytes than characters, so a vast one is refused without being encoded.
      if (typeof cell === "string" && cell.length > MAX_ROW_BYTES) rowTooLarge(names[i], place);
      packer.add(column, cell);
      if (packer.bytes.length > MAX_ROW_BYTES) rowTooLarge(names[i], place);
    }
    const sortKey = this.#sortKey.start(KEY_ENTRIES);
    if (this.#design.key !== undefined) sortKey.value(this.#checkKey(key, names, place), false);
    if (sortKey.length > MAX_SORT_KEY_BYTES) {
      overLimit(`the key of row ${place} has ${sortKey.length} bytes`, MAX_SORT_KEY_BYTES);
    }
    const { bytes, length } = pushRowNumber(sortKey, this.size++);
    this.#sorter.addBytes(bytes, 0, length, BLOB, packer.bytes.items, 0, packer.bytes.length);
  }

  /** `indexes` may leave out some of those that the builder was given. */
  *finish(indexes: Design["indexes"] = this.#design.indexes): Work<EncodedFile> {
    const { key } = this.#design;
    if (this.size === 0) this.#declareNamedColumns();
    const names = [...this.#numbers.keys()].filter((_, i) => this.#isUsed[i] || this.size === 0);
    const columns = new Map(names.map((name, number) => [name, number]));
    return yield* writeTable(this.#sorter, {
      names,
      numbers: [...this.#numbers.keys()].map((name) => columns.get(name)!),
      key: key === undefined ? undefined : columns.get(key),
      indexes: indexes.map((index) => fieldsOf(index, columns)),
    });
  }

  /** An empty table keeps its key and its indexes, so it has the columns that they name. */
  #declareNamedColumns(): void {
    const { key, indexes } = this.#design;
    if (key !== undefined) this.#numberOf(key);
    for (const text of indexes.flat()) {
      const [name] = directionOf(text, this.#numbers);
      if (!fieldOf(name, this.#numbers)) this.#numberOf(name);
    }
  }

  #numberOf(name: string): number {
    const known = this.#numbers.get(name);
    if (known !== undefined) return known;
    const count = this.#numbers.size;
    if (count >= MANY_COLUMNS && this.#cellCount * SPARSEST < count * this.size) {
      throw new TriePackError(
        "LIMIT",
        `Cannot encode table: its first ${this.size} rows have ${count} different fields; ${USE_A_DOCUMENT}`,
      );
    }
    if (count === MAX_COLUMNS) {
      overLimit(
        "it has too many columns",
        MAX_COLUMNS,
        "; data that is keyed by name belongs in a JSON document",
      );
    }
    if ((this.#nameCharacters += name.length) > MAX_NAME_CHARACTERS) {
      overLimit("the names of its columns are too long", MAX_NAME_CHARACTERS, " characters in all");
    }
    this.#numbers.set(name, count);
    return count;
  }

  #checkKey(cell: Cell | undefined, names: readonly string[], place: number): unknown {
    const column = this.#design.key!;
    if (cell === undefined || cell === null) {
      const has = cell === null ? "it is null" : whyMissing(column, names);
      throw new BadRow("missing key", [place], `has no key ${shown(column)}: ${has}`, column, cell);
    }
    const key = valueOfCell(cell);
    const type = typeOfCell(cell);
    const isKey = type === "string" || typeof key === "bigint" || Number.isInteger(key);
    if (isKey && type === (this.#keyType ??= type)) return key;
    const expected = !this.#keyType
      ? "a string or an integer"
      : `${this.#keyType === "string" ? "a string" : "an integer"}, as in the rows before`;
    const state = `has the key ${shown(key)} in column ${shown(column)}, expected ${expected}`;
    throw new BadRow("key type", [place], state, column, key);
  }
}

/** Why a row with these fields has no cell in the key's column. */
function whyMissing(key: string, names: readonly string[]): string {
  if (names.includes(key)) return "it is undefined";
  if (names.some((name) => key.startsWith(`${name}.`))) {
    return "a key is a whole column, not a path";
  }
  const nearest = nearMiss(key, names);
  return nearest === undefined
    ? `its fields are ${shown(names)}`
    : `did you mean ${shown(nearest)}?`;
}
