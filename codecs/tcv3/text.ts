import { BitWriter } from "../../bitstream/bit_writer.ts";
import { TriePackError } from "../../bitstream/error.ts";
import { fault, utf8 } from "../container.ts";
import { checkSize, DEFAULT_MAX_BYTES } from "../limits.ts";
import { checkTrit, entrySize, FORMAT, type Tcv3Entry, type Tcv3Input } from "./format.ts";

const TEXT = "TCV3 text";
const TAB = 0x09;
const LF = 0x0a;
const CR = 0x0d;
/** The signs of -1, 0 and 1. */
const SIGNS = "-0+";
const MARKS = [["utf-8", 0xef, 0xbb, 0xbf], ["utf-16le", 0xff, 0xfe], [
  "utf-16be",
  0xfe,
  0xff,
]] as const;

/**
 * Reads lines of a label, a tab, and trits written as `-`, `0` and `+`. It takes any line ending,
 * blank lines, and a byte-order mark for UTF-8 or UTF-16. The limit is that of the encoder.
 *
 * @example
 * ```ts
 * import { parseTcv3Text } from "@trp/triepack/codecs";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(parseTcv3Text("up\t+0-\n")[0].trits, Int8Array.of(1, 0, -1));
 * ```
 */
export function parseTcv3Text(text: string | Uint8Array): Tcv3Entry[] {
  const bytes = withoutMark(utf8(text));
  const entries: Tcv3Entry[] = [];
  for (let start = 0, end = 0, line = 1, size = 0; start < bytes.length; start = ++end, line++) {
    while (end < bytes.length && bytes[end] !== LF && bytes[end] !== CR) end++;
    if (end > start) {
      const entry = parseLine(bytes.subarray(start, end), line);
      size += entrySize(entry.label.length, entry.trits.length);
      checkSize(FORMAT, `the input up to line ${line}`, size, DEFAULT_MAX_BYTES);
      entries.push(entry);
    }
    if (bytes[end] === CR && bytes[end + 1] === LF) end++;
  }
  return entries;
}

/**
 * Writes entries as {@linkcode parseTcv3Text} reads them. A label with a line break has no such form
 * and is refused.
 *
 * @example
 * ```ts
 * import { formatTcv3Text } from "@trp/triepack/codecs";
 * import { assertEquals } from "@std/assert";
 *
 * const text = formatTcv3Text([{ label: "up", trits: [1, 0, -1] }]);
 * assertEquals(new TextDecoder().decode(text), "up\t+0-\n");
 * ```
 */
export function formatTcv3Text(entries: readonly Tcv3Input[]): Uint8Array<ArrayBuffer> {
  const writer = new BitWriter();
  entries.forEach(({ label: name, trits }, i) => {
    const label = utf8(name);
    if (label.includes(LF) || label.includes(CR)) {
      const state = `the label of entry ${i + 1} has a line break`;
      throw new TriePackError("LIMIT", `Cannot write ${TEXT}: ${state}`);
    }
    // A blank line keeps a first label from being taken for a byte-order mark.
    if (i === 0 && markOf(label)) writer.writeUint8(LF);
    writer.writeBytes(label);
    writer.writeUint8(TAB);
    for (let j = 0; j < trits.length; j++) {
      writer.writeUint8(SIGNS.charCodeAt(checkTrit(trits[j]) + 1));
    }
    writer.writeUint8(LF);
  });
  return writer.toBytes();
}

function parseLine(bytes: Uint8Array, line: number): Tcv3Entry {
  const tab = bytes.lastIndexOf(TAB);
  if (tab < 0) fault(TEXT, `line ${line} has no tab; expected a label, a tab and trits`);
  const trits = new Int8Array(bytes.length - tab - 1);
  for (let i = 0; i < trits.length; i++) {
    const sign = SIGNS.indexOf(String.fromCharCode(bytes[tab + 1 + i]));
    if (sign < 0) fault(TEXT, `trit ${i + 1} of line ${line} is not -, 0 or +`);
    trits[i] = sign - 1;
  }
  return { label: bytes.subarray(0, tab), trits };
}

function markOf(bytes: Uint8Array): string | undefined {
  return MARKS.find(([, ...mark]) => mark.every((byte, i) => bytes[i] === byte))?.[0];
}

function withoutMark(bytes: Uint8Array): Uint8Array {
  const encoding = markOf(bytes);
  if (encoding === undefined) return bytes;
  if (encoding === "utf-8") return bytes.subarray(3);
  try {
    return utf8(new TextDecoder(encoding, { fatal: true }).decode(bytes));
  } catch {
    fault(TEXT, "it is marked as UTF-16 but is not");
  }
}
