// A first pass over the sorted rows, which decides how each column is stored. It depends on the rows
// alone, never on the memory that the build was given.

import { widthOf } from "../../core/internal.ts";
import * as layout from "../layout.ts";
import type { ColumnKind } from "../schema.ts";
import type { CellType } from "../types.ts";
import { CELL_TYPES } from "../values.ts";
import { type Cell, JsonCell, typeOfCell } from "./cells.ts";
import { Decimals, numeralOf } from "./frames.ts";
import type { UnpackedRow } from "./packed_row.ts";
import { SHARED_BITS, sharedUnits } from "./suffixes.ts";

/** A column's strings are listed if each is used at least this often, on average. */
const LEAST_USES = 4;
/** A remote reader fetches the whole list, so it has at most about this many characters. */
const MAX_LIST_CHARACTERS = 1 << 18;
/** While the rows are read, no more than this is remembered of the strings of all columns. */
const MAX_REMEMBERED_CHARACTERS = 1 << 22;
/** What a string counts for, beyond its own characters. */
const CHARACTERS_PER_STRING = 2;

/** Strings share their starts if most come in order, and each shares this much on average. */
const LEAST_SHARED = 4;
const MOST_OUT_OF_ORDER = 0.4;

/** How a column is to be written. */
export interface ColumnPlan {
  readonly types: readonly CellType[];
  readonly rows: number;
  /** The most used come first, so that a group seldom has to mention the others. */
  readonly kinds: readonly ColumnKind[];
  /** If its strings are listed: each with its place among them, in the order of first use. */
  readonly listed: ReadonlyMap<string, number> | undefined;
}

class ColumnSurvey {
  readonly types: Set<CellType> = new Set();
  rows: number = 0;
  nulls: number = 0;
  booleans: number = 0;
  strings: number = 0;
  nested: number = 0;
  readonly numbers: Decimals = new Decimals();
  readonly numerals: Decimals = new Decimals();
  /** Its distinct strings and their characters, until there are too many to list. */
  distinct: Map<string, number> | undefined = new Map();
  characters: number = 0;
  /** Its last string, how many were below the one before, and how much they shared with it in all. */
  last: string = "";
  outOfOrder: number = 0;
  shared: number = 0;
}

export class Survey {
  readonly #columns: ColumnSurvey[];
  #remembered: number = 0;

  constructor(columnCount: number) {
    this.#columns = Array.from({ length: columnCount }, () => new ColumnSurvey());
  }

  add({ count, columns, cells }: UnpackedRow): void {
    for (let i = 0; i < count; i++) this.#addCell(this.#columns[columns[i]], cells[i]);
  }

  /** `key` is the number of the key's column, if there is one. */
  plans(key: number | undefined): ColumnPlan[] {
    const listed = this.#chooseLists();
    let firstListed = 0;
    return this.#columns.map((column, number) => {
      const { rows, strings } = column;
      const list = listed.has(column) ? column.distinct : undefined;
      const uses = number === key && strings > 0
        ? [use(strings, layout.KEY)]
        : usesOf(column, list && { places: 0, least: firstListed, width: widthOf(list.size - 1) });
      firstListed += list?.size ?? 0;
      const kinds = uses.filter(({ count }) => count > 0).sort((a, b) => b.count - a.count);
      return { types: typesOf(column), rows, kinds: kinds.map(({ kind }) => kind), listed: list };
    });
  }

  #addCell(column: ColumnSurvey, cell: Cell): void {
    column.rows++;
    if (typeof cell === "number") column.numbers.add(cell);
    else if (typeof cell === "string") this.#addString(column, cell);
    else if (cell instanceof JsonCell) {
      column.nested++;
      column.types.add(typeOfCell(cell));
    } else if (cell === null) column.nulls++;
    else column.booleans++;
  }

  #addString(column: ColumnSurvey, text: string): void {
    column.strings++;
    column.shared += sharedUnits(column.last, text);
    if (text < column.last) column.outOfOrder++;
    column.last = text;
    const number = numeralOf(text);
    if (number !== undefined) column.numerals.add(number);
    const { distinct } = column;
    if (distinct === undefined || distinct.has(text)) return;
    const characters = text.length + CHARACTERS_PER_STRING;
    distinct.set(text, distinct.size);
    column.characters += characters;
    this.#remembered += characters;
    if (column.characters > MAX_LIST_CHARACTERS || this.#remembered > MAX_REMEMBERED_CHARACTERS) {
      this.#remembered -= column.characters;
      column.distinct = undefined;
    }
  }

  /** The shortest lists are taken first, for as long as there is room. */
  #chooseLists(): Set<ColumnSurvey> {
    let room = MAX_LIST_CHARACTERS;
    return new Set(
      this.#columns
        .filter(({ distinct, strings }) => distinct?.size && distinct.size * LEAST_USES <= strings)
        .sort((a, b) => a.characters - b.characters)
        .filter(({ characters }) => (room -= characters) >= 0),
    );
  }
}

function typesOf({ types, nulls, booleans, numbers, strings }: ColumnSurvey): CellType[] {
  const counts = [nulls, booleans, numbers.count, strings];
  return CELL_TYPES.filter((type, i) => counts[i] > 0 || types.has(type));
}

interface Use {
  readonly count: number;
  readonly kind: ColumnKind;
}

/** How many of a column's cells each kind will hold. `list` is the frame of its listed strings. */
function usesOf(column: ColumnSurvey, list: layout.Frame | undefined): Use[] {
  const numbers = column.numbers.frame();
  const numerals = list ? undefined : column.numerals.frame();
  const texts = column.strings - (numerals?.held ?? 0);
  const isSorted = column.outOfOrder <= MOST_OUT_OF_ORDER * column.strings &&
    column.shared >= LEAST_SHARED * column.strings;
  return [
    use(column.nulls, layout.NULL_KIND),
    use(column.booleans, layout.BOOLEAN, { places: 0, least: 0, width: 1 }),
    use(numbers?.held ?? 0, layout.NUMBER, numbers),
    use(column.numbers.count - (numbers?.held ?? 0), layout.FLOAT),
    use(numerals?.held ?? 0, layout.NUMERAL, numerals),
    list
      ? use(texts, layout.LISTED, list)
      : isSorted
      ? use(texts, layout.SUFFIX, { places: 0, least: 0, width: SHARED_BITS })
      : use(texts, layout.TEXT),
    use(column.nested, layout.JSON_TEXT),
  ];
}

function use(count: number, kind: number, frame?: layout.Frame): Use {
  const { places = 0, least = 0, width = 0 } = frame ?? {};
  return { count, kind: { kind, places, scale: layout.scaleOf(places), least, width } };
}
