// Writes the trie, which has the table's key unless the directory does, and all its indexes.
//
// An index's entries are sorted with the row's number after their values. In the trie, that number
// gives way to a count of the equal entries before, which takes next to no room, and it goes into a
// section of its own. So an entry's rank in the trie is the place of its row's number there.

import { NULL, PADDING_BYTES, widthOf } from "../../core/internal.ts";
import {
  type FileWriter,
  Sorter,
  type Stored,
  type Work,
  type Workspace,
} from "../../core/internal_write.ts";
import { shown, UnknownColumn } from "../errors.ts";
import { spellEntries } from "../index_entries.ts";
import { KEY_ENTRIES, MAX_SORT_KEY_BYTES } from "../layout.ts";
import { describeIndex, directionOf, fieldOf, type SortField } from "../schema.ts";
import { SortKey } from "../sort_key.ts";
import { addNearPaths, valueAt } from "../values.ts";
import { FieldWriter } from "./bits.ts";
import { valueOfCell } from "./cells.ts";
import { overLimit } from "./options.ts";
import type { UnpackedRow } from "./packed_row.ts";

/** Row numbers are put aside so many at a time: a multiple of 8, so that each part is whole bytes. */
const ENTRIES_PER_PART = 1 << 14;
const ROW_NUMBER_BYTES = 4;
const NO_PAYLOAD: Uint8Array = new Uint8Array(0);

/** The fields of an index. Whether any row has a path is known only once the rows have been read. */
export function fieldsOf(
  index: readonly string[],
  columns: ReadonlyMap<string, number>,
): SortField[] {
  return index.map((text) => {
    const [name, isDescending] = directionOf(text, columns);
    const field = fieldOf(name, columns);
    if (!field) throw new UnknownColumn("index column", name, [...columns.keys()]);
    return { ...field, isDescending };
  });
}

/** Ends a key with a row's number, so that equal keys stay apart and sort by row. */
export function pushRowNumber(key: SortKey, row: number): SortKey {
  for (let shift = 8 * (ROW_NUMBER_BYTES - 1); shift >= 0; shift -= 8) key.push(row >>> shift);
  return key;
}

export class IndexWriter {
  readonly #indexes: readonly (readonly SortField[])[];
  readonly #trie: FileWriter;
  readonly #sorter: Sorter;
  readonly #key: SortKey = new SortKey();
  /** The paths that no row has had so far, each with those that the rows have in its place. */
  readonly #unseen: Map<SortField, Set<string>> = new Map();
  readonly #columns: readonly string[];

  constructor(
    indexes: readonly (readonly SortField[])[],
    columns: readonly string[],
    trie: FileWriter,
    workspace: Workspace,
  ) {
    this.#indexes = indexes;
    this.#columns = columns;
    this.#trie = trie;
    this.#sorter = new Sorter(workspace);
    for (const field of indexes.flat()) {
      if (field.path.length > 0) this.#unseen.set(field, new Set());
    }
  }

  /** Keys come in order, and before every index, so they need no sorting. */
  addKey(key: unknown): void {
    this.#addToTrie(this.#key.start(KEY_ENTRIES).value(key, false), 0);
  }

  addRow(row: UnpackedRow, number: number): void {
    this.#indexes.forEach((fields, index) => {
      const values = fields.map((field) => this.#valueOf(row, field));
      spellEntries(index, fields, values, this.#key, (key) => {
        if (key.length > MAX_SORT_KEY_BYTES) {
          const state = `row ${row.place} has ${key.length} bytes in the index ${
            shown(describeIndex(fields))
          }`;
          overLimit(state, MAX_SORT_KEY_BYTES);
        }
        const { bytes, length } = pushRowNumber(key, number);
        this.#sorter.addBytes(bytes, 0, length, NULL, NO_PAYLOAD, 0, 0);
      });
    });
  }

  /** Adds the indexes' entries to the trie, and returns the section of their rows' numbers. */
  *finish(rowCount: number): Work<Stored[]> {
    const { scratch } = this.#sorter.workspace;
    for (const [{ name }, near] of this.#unseen) {
      if (rowCount > 0) throw new UnknownColumn("index column", name, [...near]);
    }
    const entries = yield* this.#sorter.finish();
    const width = widthOf(rowCount);
    const parts: Stored[] = [];
    const key = this.#key;
    let valuesEnd = 0;
    let ordinal = 0;
    for (let count = ENTRIES_PER_PART; count === ENTRIES_PER_PART;) {
      const out = new FieldWriter();
      for (count = 0; count < ENTRIES_PER_PART && entries.next(); count++) {
        const { key: bytes, keyLength, shared } = entries;
        const known = key.length = Math.min(shared, valuesEnd);
        valuesEnd = keyLength - ROW_NUMBER_BYTES;
        ordinal = shared >= valuesEnd ? ordinal + 1 : 0;
        while (key.length < valuesEnd) key.push(bytes[key.length]);
        this.#addToTrie(key.ordinal(ordinal), known);
        let row = 0;
        for (let at = valuesEnd; at < keyLength; at++) row = (row << 8) | bytes[at];
        out.write(row, width);
      }
      if (count > 0) parts.push(scratch.put(out.toBytes()));
      yield;
    }
    return parts.length > 0 ? [...parts, scratch.put(new Uint8Array(PADDING_BYTES))] : parts;
  }

  #valueOf(row: UnpackedRow, field: SortField): unknown {
    const stored = row.cellIn(field.column);
    if (stored === undefined) return null;
    const cell = valueOfCell(stored);
    if (field.path.length === 0) return cell;
    const value = valueAt(cell, field.path);
    const near = this.#unseen.get(field);
    if (value !== undefined) this.#unseen.delete(field);
    else if (near) addNearPaths(cell, this.#columns[field.column], field.path, near);
    return value ?? null;
  }

  #addToTrie({ bytes, length }: SortKey, known: number): void {
    this.#trie.add(bytes, length, known, NULL, NO_PAYLOAD, 0, 0);
  }
}
