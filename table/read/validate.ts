// Checks all of a table that its checksums cannot: that each part agrees with the others.

import { corrupt } from "../../core/internal.ts";
import { spellEntries } from "../index_entries.ts";
import { GROUP_SHIFT, KEY_ENTRIES, KEY_IN_DIRECTORY, NO_KEY } from "../layout.ts";
import { SortKey } from "../sort_key.ts";
import { CELL_TYPES, classOf, isObject, NESTED } from "../values.ts";
import type { TableFile } from "./file.ts";

export function validateTable(file: TableFile): void {
  const { schema, store } = file;
  store.validate();
  for (let symbol = 0; symbol < file.phrases.decoder.symbolCount; symbol++) {
    file.phrases.spanOf(symbol);
  }
  for (let number = 0; number < schema.listed; number++) file.listed(number);
  validateCells(file);
  if (schema.keyPlace !== NO_KEY) validateKeys(file);
  validateIndexes(file);
}

function validateCells(file: TableFile): void {
  const { rows, columns } = file.schema;
  const counts = new Float64Array(columns.length);
  for (let row = 0; row < rows; row++) {
    const { strips, stripCount } = file.group(row >> GROUP_SHIFT);
    for (const strip of strips.slice(0, stripCount)) {
      if (!strip.holds(row)) continue;
      const cell = file.cellIn(strip, row);
      const type = CELL_TYPES[isObject(cell) ? NESTED + 1 : classOf(cell)];
      if (!columns[strip.column].types.includes(type)) {
        corrupt(`row ${row} has a ${type} in column ${strip.column}, which should have none`);
      }
      counts[strip.column]++;
    }
  }
  const miscounted = columns.findIndex(({ rows }, column) => rows !== counts[column]);
  if (miscounted >= 0) corrupt(`its schema miscounts the rows of column ${miscounted}`);
}

/** If each row is found by its key, then the keys are distinct and in order. */
function validateKeys(file: TableFile): void {
  const { rows, keyPlace, keyColumn: column } = file.schema;
  const field = { name: "", column, path: [] };
  for (let row = 0; row < rows; row++) {
    const key = file.field(row, field) ?? null;
    const { bytes, length } = file.sortKey.start(KEY_ENTRIES).value(key, false);
    const found = keyPlace === KEY_IN_DIRECTORY
      ? file.rowOfKey(key as number)
      : file.store.indexOf(bytes, length);
    if (found !== row) corrupt(`row ${row} is not where its key leads`);
  }
}

/**
 * Each entry that a row should have must be in the trie, and lead back to that row. No two share a
 * position, so if the trie has no more than those, then it has nothing else.
 */
function validateIndexes(file: TableFile): void {
  const { rows, indexes } = file.schema;
  const spelled = new SortKey();
  let expected = file.keyEntries;
  for (let row = 0; row < rows; row++) {
    indexes.forEach((fields, index) => {
      const values = fields.map((field) => file.field(row, field) ?? null);
      spellEntries(index, fields, values, spelled, (key) => {
        if (!hasEntry(file, key, row)) corrupt(`index ${index} does not lead to row ${row}`);
        expected++;
      });
    });
  }
  const { size } = file.store;
  if (size !== expected) corrupt(`its trie has ${size} entries, expected ${expected}`);
}

/** The entries with these values are bisected by row. That finds every row only if their rows rise. */
function hasEntry(file: TableFile, values: SortKey, row: number): boolean {
  const { store } = file;
  const { length } = values;
  const first = store.rank(values.bytes, length);
  for (let low = first, high = store.rank(values.passAll().bytes, length + 1); low < high;) {
    const middle = Math.floor((low + high) / 2);
    const [found] = file.rowsOf(middle, middle + 1);
    if (found < row) low = middle + 1;
    else if (found > row) high = middle;
    else {
      values.length = length;
      values.ordinal(middle - first);
      return store.indexOf(values.bytes, values.length) === middle;
    }
  }
  return false;
}
