// Checks all of a table that its checksums cannot: that each part agrees with the others.

import { corrupt, sharedLength } from "../../core/internal.ts";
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
 * Each entry must be one of its row's, and the rows of equal entries must rise, so none is there
 * twice. If there are also as many as the rows should have, then none is missing.
 */
function validateIndexes(file: TableFile): void {
  const { rows, indexes } = file.schema;
  const spelled = new SortKey();
  const eachEntry = (index: number, row: number, take: (key: SortKey) => void): void => {
    const values = indexes[index].map((field) => file.field(row, field) ?? null);
    spellEntries(index, indexes[index], values, spelled, take);
  };
  let expected = file.keyEntries;
  for (let row = 0; row < rows; row++) {
    for (let index = 0; index < indexes.length; index++) eachEntry(index, row, () => expected++);
  }
  const { size } = file.store;
  if (size !== expected) corrupt(`its trie has ${size} entries, expected ${expected}`);

  const cursor = file.store.cursor();
  let ordinal = 0;
  let lastRow = -1;
  for (let entry = file.keyEntries; entry < size; entry++) {
    if (entry === file.keyEntries) cursor.seekIndex(entry);
    else cursor.next();
    const { key, length } = cursor;
    const [row] = file.rowsOf(entry, entry + 1);
    const index = (key[0] - 1) >> 1;
    let isRight = false;
    if (indexes[index]) {
      eachEntry(index, row, (own) => {
        const valuesEnd = own.length;
        if (sharedLength(own.bytes, valuesEnd, key, length) < valuesEnd) return;
        const isTie = length > valuesEnd;
        ordinal = isTie ? ordinal + 1 : 0;
        isRight = own.ordinal(ordinal).length === length &&
          sharedLength(own.bytes, length, key, length) === length &&
          (!isTie || row > lastRow && cursor.shared >= valuesEnd);
      });
    }
    if (!isRight) corrupt(`entry ${entry} of its trie does not match row ${row}`);
    lastRow = row;
  }
}
