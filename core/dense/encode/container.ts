import { crc32 } from "../../../bitstream/crc32.ts";
import { ByteList } from "../../write/lists.ts";
import { DENSE_MAJOR, MAGIC } from "../../signature.ts";
import { CRC_BYTES, FIXED_BYTES, HAS_VALUES, HEAD_LENGTH_AT } from "../layout.ts";

/** Pages start at 16 KiB, and double as needed to keep their checksums within 64 KiB. */
const PAGE_SHIFT = 14;
const MAX_PAGES = 1 << 14;

/** Puts a head before the sections, which are in the order of `SECTION_NAMES`. */
export function writeContainer(
  keys: number,
  hasValues: boolean,
  sections: readonly Uint8Array[],
): Uint8Array<ArrayBuffer> {
  const table = new ByteList();
  table.appendVarint(keys);
  table.appendVarint(sections.filter((section) => section.length > 0).length);
  let bodyBytes = 0;
  sections.forEach(({ length }, number) => {
    if (length === 0) return;
    table.appendVarint(2 * number + 1);
    table.appendVarint(length);
    bodyBytes += length;
  });
  let pageShift = PAGE_SHIFT;
  while (bodyBytes > MAX_PAGES * 2 ** pageShift) pageShift++;
  const pageBytes = 2 ** pageShift;
  const pages = Math.ceil(bodyBytes / pageBytes);
  const headBytes = FIXED_BYTES + table.length + (pages + 1) * CRC_BYTES;

  const file = new Uint8Array(headBytes + bodyBytes);
  const view = new DataView(file.buffer);
  file.set([...MAGIC, DENSE_MAJOR, 0, hasValues ? HAS_VALUES : 0, pageShift]);
  view.setUint32(HEAD_LENGTH_AT, headBytes);
  file.set(table.view(), FIXED_BYTES);
  let at = headBytes;
  for (const section of sections) {
    file.set(section, at);
    at += section.length;
  }
  at = FIXED_BYTES + table.length;
  for (let start = headBytes; start < file.length; start += pageBytes, at += CRC_BYTES) {
    view.setUint32(at, crc32(file.subarray(start, start + pageBytes)));
  }
  view.setUint32(at, crc32(file.subarray(0, at)));
  return file;
}
