// The head of a dense file: what the sections are, and a checksum for each page of them.

import { crc32 } from "../../bitstream/crc32.ts";
import { viewOf } from "../bytes.ts";
import { checkChecksum, invalid, truncated, unsupported } from "../faults.ts";
import { DENSE_MAJOR } from "../signature.ts";
import type { DictInfo, Section } from "../types.ts";
import {
  CRC_BYTES,
  FIXED_BYTES,
  HAS_VALUES,
  HEAD_LENGTH_AT,
  MAX_PAGE_SHIFT,
  MIN_PAGE_SHIFT,
} from "./layout.ts";

/** The sections of this version. Number `n` has the id `2n + 1`; odd ids must be understood. */
export const SECTION_NAMES = ["phrases", "index", "blocks", "large values"] as const;

/** Where everything in a dense file lies. Offsets count from the start of the file. */
export interface Container {
  readonly info: DictInfo;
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
  if (length < FIXED_BYTES + CRC_BYTES) invalid("head length");
  return length;
}

/** Reads the head from the start of a file, which must hold all of it. */
export function readContainer(start: Uint8Array, verify: boolean): Container {
  const headBytes = readHeadLength(start);
  if (start.length < headBytes) truncated(start.length, headBytes);
  const end = headBytes - CRC_BYTES;
  const checksum = viewOf(start).getUint32(end);
  if (verify) checkChecksum("the checksum of its head", crc32(start.subarray(0, end)), checksum);
  const [minor, flags, pageShift] = start.subarray(5, HEAD_LENGTH_AT);
  if (flags & ~HAS_VALUES) unsupported(`it has unknown flags, ${flags}`);
  if (pageShift < MIN_PAGE_SHIFT || pageShift > MAX_PAGE_SHIFT) invalid("page size");

  let at = FIXED_BYTES;
  const varint = (): number => {
    for (let value = 0, scale = 1; at < end && Number.isSafeInteger(scale); scale *= 0x80) {
      value += (start[at] & 0x7f) * scale;
      if (start[at++] < 0x80 && Number.isSafeInteger(value)) return value;
    }
    invalid("section table");
  };

  const keys = varint();
  const sections: Section[] = [{ name: "head", offset: 0, bytes: headBytes }];
  let bytes = headBytes;
  for (let count = varint(), last = -1; count > 0; count--) {
    const id = varint();
    const name = id % 2 ? SECTION_NAMES[(id - 1) / 2] : `optional ${id}`;
    if (!name) unsupported(`it requires the unknown section ${id}`);
    if (id % 2 && id <= last) invalid("section table");
    if (id % 2) last = id;
    sections.push({ name, offset: bytes, bytes: varint() });
    bytes += sections.at(-1)!.bytes;
  }

  const pageBytes = 2 ** pageShift;
  if (end - at !== Math.ceil((bytes - headBytes) / pageBytes) * CRC_BYTES) invalid("page count");
  const [phrases, index, blocks, largeValues] = SECTION_NAMES.map((name) =>
    sections.find((section) => section.name === name) ?? { name, offset: headBytes, bytes: 0 }
  );
  const version = `${DENSE_MAJOR}.${minor}`;
  const hasValues = flags === HAS_VALUES;
  return {
    info: { format: "dense", version, keys, bytes, hasValues, checksum, sections },
    headBytes,
    pageBytes,
    pageChecksums: viewOf(start.subarray(at, end)),
    phrases,
    index,
    blocks,
    largeValues,
  };
}

/** The optional section with this id, which is even, if the file has one. */
export function optionalSection(info: DictInfo, id: number): Section | undefined {
  return info.sections.find(({ name }) => name === `optional ${id}`);
}

/** Checks the bytes of one whole page against the head. */
export function verifyPage(container: Container, page: number, bytes: Uint8Array): void {
  const expected = container.pageChecksums.getUint32(page * CRC_BYTES);
  checkChecksum(`the checksum of page ${page}`, crc32(bytes), expected);
}
