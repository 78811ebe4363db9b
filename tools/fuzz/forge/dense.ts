// Writes the head and the large values of dense files. Nothing is checked, here or in the files
// beside this, so they also write what no encoder would.

import { crc32 } from "../../../bitstream/mod.ts";
import {
  FIRST_TABLE_SECTION,
  readContainer,
  SECTION_NAMES,
  TABLE_SECTIONS,
} from "../../../core/dense/container.ts";
import { Sink } from "../../../core/dense/encode/sink.ts";
import { PADDING_BYTES } from "../../../core/dense/fields.ts";
import {
  CRC_BYTES,
  FIXED_BYTES,
  HEAD_LENGTH_AT,
  LARGE_FIELD_BYTES,
  MIN_PAGE_SHIFT,
} from "../../../core/dense/layout.ts";
import { DENSE_MAJOR, MAGIC } from "../../../core/signature.ts";
import { join, varint } from "./bytes.ts";
import type { Symbols } from "./dense_symbols.ts";

export const [PHRASES, INDEX, BLOCKS, LARGE_VALUES] = SECTION_NAMES.map((_, n) => 2 * n + 1);

export interface DenseParts {
  keys: number | bigint;
  sections: [id: number, bytes: Uint8Array][];
  flags?: number;
  minor?: number;
  pageShift?: number;
}

/** The stored bytes of a large value, and the length that it claims to have once decoded. */
export type LargeValue = [stored: Uint8Array, length: number];

export interface TrieDraft {
  keys: number;
  symbols: Symbols;
  blocks: Uint8Array;
  index?: Uint8Array;
  large?: LargeValue[];
  hasValues?: boolean;
}

export function trieParts(draft: TrieDraft): DenseParts {
  const { keys, symbols, blocks, index, large = [], hasValues = false } = draft;
  const sections: DenseParts["sections"] = [[PHRASES, padded(symbols.section())]];
  if (index?.length) sections.push([INDEX, padded(index)]);
  sections.push([BLOCKS, padded(blocks)]);
  if (large.length > 0) sections.push([LARGE_VALUES, largeValues(large)]);
  return { keys, sections, flags: Number(hasValues) };
}

export function denseFile(parts: DenseParts): Uint8Array {
  const { keys, sections, flags = 0, minor = 0, pageShift = MIN_PAGE_SHIFT } = parts;
  const table = join(
    varint(keys),
    varint(sections.length),
    ...sections.flatMap(([id, { length }]) => [varint(id), varint(length)]),
  );
  const pageBytes = 2 ** pageShift;
  const pages = Math.ceil(sections.reduce((sum, [, { length }]) => sum + length, 0) / pageBytes);
  const head = new Uint8Array(FIXED_BYTES + table.length + (pages + 1) * CRC_BYTES);
  head.set([...MAGIC, DENSE_MAJOR, minor, flags, pageShift]);
  head.set(table, FIXED_BYTES);
  const file = join(head, ...sections.map(([, bytes]) => bytes));
  const view = new DataView(file.buffer);
  view.setUint32(HEAD_LENGTH_AT, head.length);
  for (let page = 0; page < pages; page++) {
    const bytes = file.subarray(head.length + page * pageBytes).subarray(0, pageBytes);
    view.setUint32(FIXED_BYTES + table.length + page * CRC_BYTES, crc32(bytes));
  }
  return sealHead(file);
}

/** Repairs the checksum of the head, if the file holds as much as the head claims. */
export function sealHead(file: Uint8Array): Uint8Array {
  const view = new DataView(file.buffer, file.byteOffset, file.length);
  const end = file.length < FIXED_BYTES ? 0 : view.getUint32(HEAD_LENGTH_AT) - CRC_BYTES;
  if (end >= FIXED_BYTES && end + CRC_BYTES <= file.length) {
    view.setUint32(end, crc32(file.subarray(0, end)));
  }
  return file;
}

/** Takes apart a file that the encoder wrote. */
export function partsOf(file: Uint8Array): DenseParts {
  const { info, pageBytes } = readContainer(file, false);
  const required = new Map<string, number>([
    ...SECTION_NAMES.map((name, n) => [name, 2 * n + 1] as const),
    ...TABLE_SECTIONS.map((name, n) => [name, FIRST_TABLE_SECTION + 2 * n] as const),
  ]);
  const idOf = (name: string): number =>
    required.get(name) ?? Number(name.slice("optional ".length));
  return {
    keys: info.keys,
    flags: Number(info.hasValues),
    pageShift: Math.log2(pageBytes),
    sections: info.sections.slice(1).map((
      { name, offset, bytes },
    ) => [idOf(name), file.subarray(offset, offset + bytes)]),
  };
}

function largeValues(values: LargeValue[]): Uint8Array {
  const table = new Sink((2 * values.length + 1) * LARGE_FIELD_BYTES);
  let at = table.bytes.length;
  table.write(at, 8 * LARGE_FIELD_BYTES);
  for (const [stored, length] of values) {
    table.write(length, 8 * LARGE_FIELD_BYTES);
    table.write(at += stored.length, 8 * LARGE_FIELD_BYTES);
  }
  return padded(table.bytes, ...values.map(([stored]) => stored));
}

/** A section of these parts, with the spare bytes that must end it. */
function padded(...parts: Uint8Array[]): Uint8Array {
  return join(...parts, new Uint8Array(PADDING_BYTES));
}
