// The head of a dense file: what the sections are, and a checksum for each page of them.

import { crc32 } from "../../bitstream/crc32.ts";
import { ByteReader } from "../byte_reader.ts";
import { viewOf } from "../bytes.ts";
import { checkChecksum, malformed, truncated, unsupported } from "../faults.ts";
import { DENSE_MAJOR } from "../signature.ts";
import type { DictInfo, Section } from "../types.ts";
import {
  CRC_BYTES,
  FIXED_BYTES,
  FLAGS_AT,
  HAS_VALUES,
  HEAD_LENGTH_AT,
  MAX_PAGE_SHIFT,
  MIN_PAGE_SHIFT,
  MINOR_AT,
  PAGE_SHIFT_AT,
} from "./layout.ts";

/** Enough for any safe integer. */
const MAX_VARINT_BYTES = 8;

/** The sections of a trie. Number `n` has the id `2n + 1`; odd ids must be understood. */
export const SECTION_NAMES = ["phrases", "index", "blocks", "large values"] as const;

/** The sections that a table adds. Number `n` has the id `FIRST_TABLE_SECTION + 2n`. */
export const TABLE_SECTIONS = [
  "schema",
  "text phrases",
  "lists",
  "directory",
  "row numbers",
  "rows",
] as const;
export const FIRST_TABLE_SECTION = 65;

/** Where everything in a dense file lies. Offsets count from the start of the file. */
export interface Container {
  readonly info: DictInfo;
  readonly head: Uint8Array;
  /** Page `n` starts at `headBytes + n * pageBytes`; the last ends with the file. */
  readonly headBytes: number;
  readonly pageBytes: number;
  readonly pageChecksums: DataView;
  /** Every lookup needs all of this. */
  readonly phrases: Section;
  /** The upper nodes of the trie, those that most lookups pass first. */
  readonly index: Section;
  readonly blocks: Section;
  readonly largeValues: Section;
}

/** The length of the head, from the start of a file that `detectFormat` calls dense. */
export function readHeadLength(start: Uint8Array): number {
  if (start.length < FIXED_BYTES) truncated(start.length, FIXED_BYTES);
  const length = viewOf(start).getUint32(HEAD_LENGTH_AT);
  if (length < FIXED_BYTES + CRC_BYTES) {
    malformed("head", HEAD_LENGTH_AT, `gives its length as ${length}, too short for its fields`);
  }
  return length;
}

/** Reads the head from the start of a file, which must hold all of it. */
export function readContainer(start: Uint8Array, verify: boolean): Container {
  const headBytes = readHeadLength(start);
  if (start.length < headBytes) truncated(start.length, headBytes);
  const end = headBytes - CRC_BYTES;
  const checksum = viewOf(start).getUint32(end);
  if (verify) checkChecksum("the checksum of its head", crc32(start.subarray(0, end)), checksum);
  const flags = start[FLAGS_AT];
  const pageShift = start[PAGE_SHIFT_AT];
  if (flags & ~HAS_VALUES) unsupported(`it has unknown flags, ${flags}`);
  if (pageShift < MIN_PAGE_SHIFT || pageShift > MAX_PAGE_SHIFT) {
    malformed(
      "head",
      PAGE_SHIFT_AT,
      `gives pages of 2^${pageShift} bytes, expected 2^${MIN_PAGE_SHIFT} to 2^${MAX_PAGE_SHIFT}`,
    );
  }

  const reader = new ByteReader(start, FIXED_BYTES);
  const varint = (): number => {
    const from = reader.at;
    const value = reader.varint();
    if (reader.at <= end && reader.at - from <= MAX_VARINT_BYTES && Number.isSafeInteger(value)) {
      return value;
    }
    malformed("head", from, "has a number that is cut off or too large");
  };

  const keys = varint();
  const sections: Section[] = [{ name: "head", offset: 0, bytes: headBytes }];
  let bytes = headBytes;
  // The ids of a trie's sections rise, and so do those of a table's, which lie among them.
  const lastIds = [0, 0];
  for (let count = varint(); count > 0; count--) {
    const idAt = reader.at;
    const id = varint();
    let name = `optional ${id}`;
    if (id % 2) {
      name = SECTION_NAMES[(id - 1) / 2] ?? TABLE_SECTIONS[(id - FIRST_TABLE_SECTION) / 2] ??
        unsupported(`it requires the unknown section ${id}`);
      const family = id < FIRST_TABLE_SECTION ? 0 : 1;
      const last = lastIds[family];
      if (id <= last) malformed("head", idAt, `lists section ${id} after section ${last}`);
      lastIds[family] = id;
    }
    sections.push({ name, offset: bytes, bytes: varint() });
    bytes += sections.at(-1)!.bytes;
  }

  const { at } = reader;
  const pageBytes = 2 ** pageShift;
  const pages = Math.ceil((bytes - headBytes) / pageBytes);
  if (end - at !== pages * CRC_BYTES) {
    malformed("head", at, `has ${end - at} bytes of checksums for ${pages} pages`);
  }
  const [phrases, index, blocks, largeValues] = SECTION_NAMES.map((name) =>
    requiredSection(sections, name)
  );
  const version = `${DENSE_MAJOR}.${start[MINOR_AT]}`;
  const hasValues = flags === HAS_VALUES;
  return {
    info: { format: "dense", version, keys, bytes, hasValues, checksum, sections },
    head: start.subarray(0, headBytes),
    headBytes,
    pageBytes,
    pageChecksums: viewOf(start.subarray(at, end)),
    phrases,
    index,
    blocks,
    largeValues,
  };
}

/** The required section of this name. One that the file leaves out is empty. */
export function requiredSection(sections: readonly Section[], name: string): Section {
  return sections.find((section) => section.name === name) ??
    { name, offset: sections[0].bytes, bytes: 0 };
}

/** The optional section with this id, which is even, if the file has one. */
export function optionalSection(info: DictInfo, id: number): Section | undefined {
  return info.sections.find(({ name }) => name === `optional ${id}`);
}

/** Checks the bytes of one whole page against the head. */
export function verifyPage(container: Container, page: number, bytes: Uint8Array): void {
  const expected = container.pageChecksums.getUint32(page * CRC_BYTES);
  const found = crc32(bytes);
  if (found === expected) return;
  const at = container.headBytes + page * container.pageBytes;
  checkChecksum(`the checksum of page ${page} (from byte ${at})`, found, expected);
}
