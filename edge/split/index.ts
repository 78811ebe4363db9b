// The index of a split file, as docs/split-format.md specifies it.

import { TriePackError } from "../../bitstream/error.ts";

export const INDEX_NAME = "index.json";
export const MAX_INDEX_BYTES = 16 << 20;
/** As many as the longest index has room for. */
export const MAX_PARTS = 250_000;
export const MAX_PART_BYTES = 64 << 20;

const FORMAT = "triepack-split";
const VERSION = 1;
/** With no slash, colon or first dot, a name cannot lead out of the index's folder. */
const PART_NAME = /^[\w-][\w.-]{0,127}$/;
const MAX_CHECKSUM = 2 ** 32 - 1;
/** How far an index's first `{` may lie behind white space. */
export const SIGNATURE_BYTES = 64;

/** One run of the file's bytes, which is stored as a file of its own. */
export interface Part {
  readonly name: string;
  /** Where in the whole file it starts and ends. */
  readonly start: number;
  readonly end: number;
  /** Its CRC-32. */
  readonly checksum: number;
}

/** Whether a file starts as an index does. No TriePack file does. */
export function isSplitIndex(start: Uint8Array): boolean {
  return /^[ \t\r\n]*\{/.test(new TextDecoder().decode(start.subarray(0, SIGNATURE_BYTES)));
}

/** Whether a text is an index of some version, or what is left of one. */
export function mentionsSplit(text: string): boolean {
  return text.includes(`"${FORMAT}"`);
}

export function indexText(parts: readonly Part[]): string {
  const rows = parts.map(({ name, start, end, checksum }) =>
    JSON.stringify([name, end - start, checksum])
  );
  const head = `"format":"${FORMAT}","version":${VERSION},"bytes":${parts.at(-1)!.end}`;
  return `{${head},"parts":[\n${rows.join(",\n")}\n]}\n`;
}

/** The parts that an index lists, in the order of their bytes. There is at least one. */
export function parseIndex(bytes: Uint8Array): Part[] {
  const text = new TextDecoder().decode(bytes);
  if (bytes.length > MAX_INDEX_BYTES && mentionsSplit(text)) {
    throw new TriePackError(
      "LIMIT",
      `Cannot open file: its index is over ${MAX_INDEX_BYTES} bytes; split it into larger parts`,
    );
  }
  let index: Record<string, unknown> | undefined;
  try {
    index = JSON.parse(text);
  } catch {
    if (mentionsSplit(text)) invalid("is cut off, or is not JSON");
  }
  if (index?.format !== FORMAT) {
    throw new TriePackError(
      "BAD_MAGIC",
      "Cannot open file: it has neither the magic bytes of a TriePack file nor the fields of a " +
        "split file's index",
    );
  }
  if (!isWithin(index.version, 1, Number.MAX_SAFE_INTEGER)) invalid("has no version");
  if (index.version !== VERSION) {
    throw new TriePackError(
      "VERSION",
      `Cannot open file: its index has version ${index.version}, and this release reads ` +
        `${VERSION}; use a later release`,
    );
  }
  if (!Array.isArray(index.parts) || index.parts.length === 0) invalid("lists no parts");
  let end = 0;
  const parts = index.parts.map((row: unknown, number): Part => {
    const [name, length, checksum] = Array.isArray(row) ? row : [];
    const place = `for part ${number}`;
    if (typeof name !== "string" || !PART_NAME.test(name)) invalid(`has a bad name ${place}`);
    if (!isWithin(length, 1, MAX_PART_BYTES)) invalid(`has a bad length ${place}`);
    if (!isWithin(checksum, 0, MAX_CHECKSUM)) invalid(`has a bad checksum ${place}`);
    return { name, start: end, end: end += length, checksum };
  });
  if (index.bytes !== end) invalid(`gives another length than the ${end} bytes of its parts`);
  return parts;
}

function isWithin(value: unknown, least: number, most: number): value is number {
  return typeof value === "number" && Number.isInteger(value) && value >= least && value <= most;
}

function invalid(state: string): never {
  throw new TriePackError("CORRUPT", `Cannot open file: its index ${state}; split the file again`);
}
