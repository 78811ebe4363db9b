import { crc32 } from "../../../bitstream/crc32.ts";
import type { EncodedFile, ExtraSection } from "../../write/encoded_file.ts";
import { ByteList } from "../../write/lists.ts";
import type { Scratch, Stored } from "../../write/scratch.ts";
import type { Work } from "../../write/work.ts";
import { viewOf } from "../../bytes.ts";
import { DENSE_MAJOR, MAGIC } from "../../signature.ts";
import { SECTION_NAMES } from "../container.ts";
import { CRC_BYTES, FIXED_BYTES, HAS_VALUES, HEAD_LENGTH_AT, MAX_PAGE_SHIFT } from "../layout.ts";

/** Pages start at 16 KiB, and double as needed to keep their checksums within 64 KiB. */
const PAGE_SHIFT = 14;
const MAX_PAGES = 1 << 14;

export interface Contents {
  readonly keys: number;
  readonly hasValues: boolean;
  /** The parts of each section, in the order of `SECTION_NAMES`. */
  readonly sections: readonly (readonly Stored[])[];
  readonly extras: readonly ExtraSection[];
}

/** Puts a head before the sections. `progress` is given the share of them that each step reads. */
export function* writeContainer(
  scratch: Scratch,
  contents: Contents,
  progress: (share: number) => void,
): Work<EncodedFile> {
  const sections = inOrder(scratch, contents).filter(({ parts }) => lengthOf(parts) > 0);
  const body = sections.flatMap(({ parts }) => parts);
  const bodyBytes = lengthOf(body);
  const table = new ByteList();
  table.appendVarint(contents.keys);
  table.appendVarint(sections.length);
  for (const { id, parts } of sections) {
    table.appendVarint(id);
    table.appendVarint(lengthOf(parts));
  }
  let pageShift = Math.min(PAGE_SHIFT, ...contents.extras.map((s) => s.pageShift ?? PAGE_SHIFT));
  while (bodyBytes > MAX_PAGES * 2 ** pageShift && pageShift < MAX_PAGE_SHIFT) pageShift++;
  const pageBytes = 2 ** pageShift;
  const checksumsAt = FIXED_BYTES + table.length;

  const head = new Uint8Array(checksumsAt + (Math.ceil(bodyBytes / pageBytes) + 1) * CRC_BYTES);
  const view = viewOf(head);
  head.set([...MAGIC, DENSE_MAJOR, 0, contents.hasValues ? HAS_VALUES : 0, pageShift]);
  view.setUint32(HEAD_LENGTH_AT, head.length);
  head.set(table.view(), FIXED_BYTES);
  let position = 0;
  for (const part of body) {
    for (let rest = scratch.get(part); rest.length > 0;) {
      const at = checksumsAt + Math.floor(position / pageBytes) * CRC_BYTES;
      const inPage = rest.subarray(0, pageBytes - position % pageBytes);
      view.setUint32(at, crc32(inPage, view.getUint32(at)));
      position += inPage.length;
      rest = rest.subarray(inPage.length);
    }
    progress(part.length / bodyBytes);
    yield;
  }
  view.setUint32(head.length - CRC_BYTES, crc32(head.subarray(0, -CRC_BYTES)));
  return {
    length: head.length + bodyBytes,
    keys: contents.keys,
    *chunks(): Generator<Uint8Array> {
      yield head;
      for (const part of body) yield scratch.take(part);
    },
  };
}

function inOrder(
  scratch: Scratch,
  { sections, extras }: Contents,
): { id: number; parts: readonly Stored[] }[] {
  return [...SECTION_NAMES, undefined].flatMap((name, number) => [
    ...extras.filter(({ before }) => before === name)
      .map(({ id, bytes }) => ({
        id,
        parts: bytes instanceof Uint8Array ? [scratch.put(bytes)] : bytes,
      })),
    { id: 2 * number + 1, parts: sections[number] ?? [] },
  ]);
}

function lengthOf(parts: readonly Stored[]): number {
  return parts.reduce((sum, part) => sum + part.length, 0);
}
