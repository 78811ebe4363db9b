// What the first bytes of a file say about how to read it as text.

import { MAGIC } from "../../core/internal.ts";
import { ConvertError, type Notice, notice, option } from "../notice.ts";

type Signature = readonly [start: readonly number[], meaning: string];

const NOT_READABLE: readonly Signature[] = [
  [MAGIC, "it is a .trp file; 'trp merge' converts between formats"],
  [[0x1f, 0x8b], "it is compressed with gzip; unpack it into a pipe"],
  [[0x28, 0xb5, 0x2f, 0xfd], "it is compressed with Zstandard; unpack it into a pipe"],
  [[0xfd, 0x37, 0x7a, 0x58, 0x5a], "it is compressed with xz; unpack it into a pipe"],
  [ascii("BZh91AY&SY"), "it is compressed with bzip2; unpack it into a pipe"],
  [ascii("PAR1\x15"), "it is a Parquet file; export it as CSV or JSON Lines"],
  [ascii("SQLite format 3\0"), "it is an SQLite database; export a table as CSV"],
  [[0x50, 0x4b, 0x03, 0x04], "it is a ZIP archive or a workbook; save the sheet as CSV"],
  [[0xd0, 0xcf, 0x11, 0xe0], "it is an Office document; save the sheet as CSV"],
  [ascii("%PDF-"), "it is a PDF document"],
  [ascii("\x89PNG\r\n"), "it is a PNG image"],
  [[0xff, 0xd8, 0xff], "it is a JPEG image"],
  [ascii("GIF87a"), "it is a GIF image"],
  [ascii("GIF89a"), "it is a GIF image"],
  [[0xff, 0xfe, 0x00, 0x00], "it is UTF-32; save it as UTF-8"],
  [[0x00, 0x00, 0xfe, 0xff], "it is UTF-32; save it as UTF-8"],
];

const BYTE_ORDER_MARKS: readonly Signature[] = [
  [[0xef, 0xbb, 0xbf], "utf-8"],
  [[0xff, 0xfe], "utf-16le"],
  [[0xfe, 0xff], "utf-16be"],
];

/** Windows' names for encodings that `TextDecoder` knows by others. */
const CODE_PAGES: ReadonlyMap<string, string> = new Map([
  ["cp874", "windows-874"],
  ["cp932", "shift_jis"],
  ["cp936", "gbk"],
  ["cp949", "euc-kr"],
  ["cp950", "big5"],
]);

const LIKELIEST = option("encoding", "windows-1252");
export const NAME_THE_ENCODING: Notice = notice`name the encoding, as in ${LIKELIEST}`;

export const SAMPLE_BYTES = 1024;

/** The standard name of an encoding, or `undefined` if there is none such. */
export function encodingNamed(label: string): string | undefined {
  try {
    return new TextDecoder(CODE_PAGES.get(label.toLowerCase()) ?? label).encoding;
  } catch {
    return undefined;
  }
}

/** Decodes whole characters, and throws a `TypeError` for any other bytes. A U+FEFF is text. */
export function newDecoder(encoding: string): (bytes: Uint8Array) => string {
  const decoder = new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
  // Unless it streams, Node takes this encoding for Latin-1, and so loses € and curly quotes.
  const stream = encoding === "windows-1252";
  return (bytes) => decoder.decode(bytes, { stream });
}

/** A byte-order mark outranks the encoding that was `asked` for, as it does in a browser. */
export function detectEncoding(
  head: Uint8Array,
  asked: string | undefined,
): { encoding: string; markBytes: number } {
  const refusal = signatureIn(head, NOT_READABLE);
  if (refusal) throw new ConvertError(`Cannot read input as text: ${refusal[1]}`);
  const mark = signatureIn(head, BYTE_ORDER_MARKS);
  if (mark) return { encoding: mark[1], markBytes: mark[0].length };
  const guess = looksLikeUtf16(head, 1) ? "utf-16le" : looksLikeUtf16(head, 0) ? "utf-16be" : "";
  return { encoding: asked ?? (guess || "utf-8"), markBytes: 0 };
}

/** Whether a file that starts so is read as UTF-8, from its first byte on. */
export function readsAsUtf8(head: Uint8Array): boolean {
  if (signatureIn(head, NOT_READABLE)) return false;
  const { encoding, markBytes } = detectEncoding(head, undefined);
  return encoding === "utf-8" && markBytes === 0;
}

function ascii(text: string): number[] {
  return Array.from(text, (character) => character.charCodeAt(0));
}

function signatureIn(head: Uint8Array, signatures: readonly Signature[]): Signature | undefined {
  return signatures.find(([start]) => start.every((byte, i) => head[i] === byte));
}

/**
 * In alphabetic scripts, UTF-16 is also valid UTF-8, but every other byte is a control character,
 * and zero beside each space or line end. In other scripts it is not valid, and so is reported.
 */
function looksLikeUtf16(head: Uint8Array, highByte: 0 | 1): boolean {
  const high = head.subarray(0, SAMPLE_BYTES).filter((_, i) => i % 2 === highByte);
  const controls = high.filter((byte) => byte < 0x20 && byte !== 0x0a && byte !== 0x0d).length;
  return high.includes(0) && controls >= 2 && controls >= high.length * 0.75;
}
