import { unsupported, type WindowSource } from "../../core/internal.ts";
import type { Section } from "../../core/mod.ts";
import * as layout from "../layout.ts";
import { type Column, type ColumnKind, fieldOf, type Schema, type SortField } from "../schema.ts";
import { decodeString } from "../strings.ts";
import { CELL_TYPES } from "../values.ts";
import { Bits } from "./bits.ts";
import { openSection } from "./sections.ts";

export function readSchema(source: WindowSource, section: Section): Schema {
  const bits = openSection(new Bits("schema"), source, section);
  const version = bits.read(8);
  if (version !== layout.LAYOUT_VERSION) unsupported(`its table has layout ${version}`);
  const rows = bits.sized(layout.MAX_ROWS);
  const listed = bits.sized(layout.MAX_ROWS);
  const columns = readList(bits.sized(layout.MAX_COLUMNS), () => readColumn(bits));
  const numbers = new Map(columns.map(({ name }, number) => [name, number]));
  if (numbers.size < columns.length) bits.fault("names a column twice");

  const keyPlace = bits.sized(layout.KEY_IN_TRIE);
  const keyColumn = keyPlace === layout.NO_KEY ? 0 : bits.sized(columns.length - 1);
  let fences: number[] = [];
  if (keyPlace === layout.KEY_IN_DIRECTORY) {
    const { kinds } = columns[keyColumn];
    if (kinds.length !== 1 || kinds[0].kind !== layout.NUMBER || kinds[0].places !== 0) {
      bits.fault("has a key in the directory that is no integer");
    }
    const count = Math.ceil(rows / (layout.GROUP_ROWS * layout.GROUPS_PER_FENCE));
    fences = readList(count, () => bits.sized());
  }
  const indexes = readList(bits.sized(layout.MAX_INDEXES), () => readIndex(bits, numbers));
  return { rows, columns, keyPlace, keyColumn, indexes, listed, fences };
}

function readColumn(bits: Bits): Column {
  const name = readName(bits);
  const types = CELL_TYPES.filter(() => bits.read(1) === 1);
  const rows = bits.sized();
  const bytes = bits.sized();
  const kinds = readList(bits.read(layout.KIND_BITS), () => readKind(bits));
  return { name, types, rows, bytes, kinds };
}

function readKind(bits: Bits): ColumnKind {
  const kind = bits.read(layout.KIND_BITS);
  if (kind >= layout.KIND_COUNT) bits.fault(`has the unknown kind ${kind}`);
  if (kind >= layout.FLOAT) return { kind, places: 0, scale: 1, least: 0, width: 0 };
  const places = bits.read(layout.PLACES_BITS);
  const least = bits.read(1) === 1 ? -bits.sized() : bits.sized();
  const width = bits.read(layout.WIDTH_BITS);
  if (width > layout.MAX_FRAME_BITS) bits.fault(`has a frame of ${width} bits`);
  return { kind, places, scale: layout.scaleOf(places), least, width };
}

function readIndex(bits: Bits, columns: ReadonlyMap<string, number>): SortField[] {
  return readList(1 + bits.sized(layout.MAX_INDEX_COLUMNS - 1), () => {
    const isDescending = bits.read(1) === 1;
    const field = fieldOf(readName(bits), columns) ?? bits.fault("has an index on no column");
    return { ...field, isDescending };
  });
}

function readName(bits: Bits): string {
  const bytes = new Uint8Array(bits.sized(bits.length));
  for (let i = 0; i < bytes.length; i++) bytes[i] = bits.read(8);
  return decodeString(bytes, 0, bytes.length) ?? bits.fault("has a name that is not UTF-8");
}

function readList<T>(count: number, readItem: () => T): T[] {
  const items: T[] = [];
  while (items.length < count) items.push(readItem());
  return items;
}
