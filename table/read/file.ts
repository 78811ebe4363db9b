import {
  corrupt,
  Definitions,
  type DenseCursor,
  type DenseStore,
  isTable,
  type Store,
  widthOf,
  wrongKind,
} from "../../core/internal.ts";
import { parseCell } from "../cell_text.ts";
import {
  FLOAT,
  GROUP_SHIFT,
  JSON_TEXT,
  KEY,
  KEY_IN_TRIE,
  LISTED,
  NULL_KIND,
  NUMBER,
  NUMERAL,
} from "../layout.ts";
import type { Field, Schema } from "../schema.ts";
import { SortKey, stringIn } from "../sort_key.ts";
import type { Row } from "../types.ts";
import { setField, valueAt } from "../values.ts";
import { Bits } from "./bits.ts";
import { Directory } from "./directory.ts";
import { Group } from "./group.ts";
import { TextPhrases } from "./phrases.ts";
import { readSchema } from "./schema.ts";
import { FixedEntries, openSection, type Sections, sectionsOf } from "./sections.ts";
import type { Strip } from "./strip.ts";
import { Texts } from "./texts.ts";

/**
 * An open table: its cells and rows by their numbers. Any call may throw `MissingBytes`, and can
 * then be repeated. All queries share its one `Group`, which holds only until the next call.
 */
export class TableFile {
  readonly store: DenseStore;
  readonly schema: Schema;
  readonly phrases: TextPhrases;
  readonly directory: Directory;
  /** For keys and cursors that are made and used within one step. */
  readonly sortKey: SortKey = new SortKey();
  /** The trie's entries for the key come first. Each of the others has a row number. */
  readonly keyEntries: number;
  readonly #sections: Sections;
  readonly #rowNumbers: FixedEntries;
  readonly #rowNumberWidth: number;
  readonly #group: Group;
  #groupNumber: number | undefined;
  #cursor: DenseCursor | undefined;
  #cursorAt: number | undefined;
  #list: Texts | undefined;
  readonly #listed: (string | undefined)[] = [];

  constructor(store: Store) {
    if (!isTable(store.info)) wrongKind(store.info, "a table", "; encodeTable writes a table");
    // Only a dense file has a table's sections.
    const { source, size } = this.store = store as DenseStore;
    const sections = this.#sections = sectionsOf(store.info);
    const schema = this.schema = readSchema(source, sections.schema);
    if (schema.listed > 8 * sections.lists.bytes) corrupt("its list is too short for its strings");
    const { offset, bytes } = sections.textPhrases;
    const definitions = source.unchecked?.(offset, offset + bytes) ??
      this.store.bytes(offset, offset + bytes);
    this.phrases = new TextPhrases(new Definitions(definitions, offset, source));
    this.directory = new Directory(source, sections, schema);
    this.#group = new Group(schema.columns, this.phrases);

    this.keyEntries = schema.keyPlace === KEY_IN_TRIE ? schema.rows : 0;
    const entries = size - this.keyEntries;
    if (entries < schema.rows * schema.indexes.length) corrupt("its indexes lack some of its rows");
    this.#rowNumberWidth = widthOf(schema.rows);
    this.#rowNumbers = new FixedEntries(source, sections.rowNumbers, entries, this.#rowNumberWidth);
  }

  group(number: number): Group {
    if (number !== this.#groupNumber) {
      this.#groupNumber = undefined;
      this.directory.open(number, this.#group);
      this.#groupNumber = number;
    }
    return this.#group;
  }

  row(number: number): Row {
    const { strips, stripCount } = this.group(number >> GROUP_SHIFT);
    const { columns } = this.schema;
    const row: Row = {};
    for (let i = 0; i < stripCount; i++) {
      const strip = strips[i];
      if (strip.holds(number)) {
        setField(row, columns[strip.column].name, this.cellIn(strip, number));
      }
    }
    return row;
  }

  /** What a row has in a field, or `undefined`. */
  field(row: number, { column, path }: Field): unknown {
    const strip = this.group(row >> GROUP_SHIFT).stripOf(column, row);
    if (strip === undefined) return undefined;
    return path.length === 0 ? this.cellIn(strip, row) : valueAt(this.cellIn(strip, row), path);
  }

  /** The cell of a row that a strip of the current group holds. */
  cellIn(strip: Strip, row: number): unknown {
    const place = strip.placeOf(row);
    const { kind } = strip.format;
    if (kind <= LISTED) return this.valueOf(strip, strip.integerAt(place));
    if (kind === FLOAT) return strip.floatAt(place);
    if (kind === NULL_KIND) return null;
    if (kind === KEY) return this.#keyOf(row);
    const text = this.#group.textOf(strip, place);
    if (kind !== JSON_TEXT) return text;
    try {
      return parseCell(text);
    } catch {
      this.#group.fault("has a nested value that is not JSON");
    }
  }

  /** What one of a strip's integers stands for. */
  valueOf({ format: { kind, scale } }: Strip, integer: number): unknown {
    if (kind === NUMBER) return integer / scale;
    if (kind === LISTED) return this.listed(integer);
    return kind === NUMERAL ? String(integer / scale) : integer !== 0;
  }

  /** A string of the file's list. */
  listed(number: number): string {
    let text = this.#listed[number];
    if (text === undefined) {
      const { listed } = this.schema;
      if (number < 0 || number >= listed) corrupt(`a row has string ${number} of ${listed}`);
      this.#list ??= new Texts(
        openSection(new Bits("list"), this.store.source, this.#sections.lists),
        this.phrases,
      ).open(listed);
      text = this.#listed[number] = this.#list.read(number);
    }
    return text;
  }

  /** For a key in the directory: how many rows have a key below this one. */
  rankOfKey(key: number): number {
    if (this.schema.rows === 0) return 0;
    const number = this.directory.groupOf(key);
    const strip = this.group(number).stripOf(this.schema.keyColumn, 0) ??
      this.#group.fault("has a row with no key");
    const keys = strip.integers();
    let below = 0;
    while (below < strip.count && keys[below] < key) below++;
    return (number << GROUP_SHIFT) + below;
  }

  /** For a key in the directory: the row that has it, if any. */
  rowOfKey(key: number): number | undefined {
    const row = this.rankOfKey(key);
    // A key that is there is in the group that was searched.
    if (row >> GROUP_SHIFT !== this.#groupNumber) return undefined;
    const strip = this.#group.stripOf(this.schema.keyColumn, row);
    return strip && this.cellIn(strip, row) === key ? row : undefined;
  }

  /** The rows of the trie's entries from `first` up to `end`. */
  rowsOf(first: number, end: number): number[] {
    if (first < this.keyEntries || end > this.store.size) corrupt("its index is out of order");
    this.#rowNumbers.reach(first - this.keyEntries, end - this.keyEntries);
    const rows = new Array<number>(end - first);
    for (let i = 0; i < rows.length; i++) {
      rows[i] = this.#rowNumbers.field(i, 0, this.#rowNumberWidth);
      if (rows[i] >= this.schema.rows) corrupt(`an index has row ${rows[i]}, which does not exist`);
    }
    return rows;
  }

  /** A cursor on an entry of the trie, until the next call. */
  entry(number: number): DenseCursor {
    const cursor = this.#cursor ??= this.store.cursor();
    const last = this.#cursorAt;
    if (last === number) return cursor;
    this.#cursorAt = undefined;
    if (!(last === number - 1 ? cursor.next() : cursor.seekIndex(number))) {
      corrupt(`its trie has no entry ${number}`);
    }
    this.#cursorAt = number;
    return cursor;
  }

  #keyOf(row: number): string {
    const { key, length } = this.entry(row);
    return stringIn(key, 1, length) ?? corrupt(`the key of row ${row} is no string`);
  }
}
