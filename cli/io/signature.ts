import { TriePackError } from "../../bitstream/error.ts";
import { detectFormat, isLfsPointer, MAGIC } from "../../core/internal.ts";
import type { Format } from "../../core/mod.ts";

/** Enough of a file's start to tell what it is. */
export const SIGNATURE_BYTES = 512;

/** Tells a file's format from its start. If it is no .trp file, the error says what it is. */
export function formatOf(start: Uint8Array): Format {
  try {
    return detectFormat(start);
  } catch (error) {
    const isForeign = error instanceof TriePackError && error.code === "BAD_MAGIC";
    const advice = isForeign && adviceFor(start.subarray(0, SIGNATURE_BYTES));
    throw advice ? new TriePackError("BAD_MAGIC", `Cannot open file: ${advice}`) : error;
  }
}

function adviceFor(start: Uint8Array): string | undefined {
  if (start[0] === 0x1f && start[1] === 0x8b) {
    return "it is gzip data, not a .trp file; gunzip it, or if it holds text, use 'trp encode'";
  }
  const encoding = markedEncoding(start);
  const text = new TextDecoder(encoding).decode(start);
  if (encoding && text.startsWith(String.fromCharCode(...MAGIC))) {
    return `it is a .trp file that was saved as ${encoding} text, as by PowerShell's > or ` +
      "Out-File, which loses bytes; make it again with -o FILE, or copy the original";
  }
  if (!encoding && start.some(isBinary)) return undefined;
  if (isLfsPointer(start)) {
    return "it is a Git LFS pointer, not a .trp file; fetch the file with 'git lfs pull'";
  }
  if (/"format"\s*:\s*"triepack-split"/.test(text)) {
    return "it is the index of a split file, which is read from a URL; serve its folder over " +
      "HTTP, or use the .trp file that was split";
  }
  if (/^\s*<(!doctype html|html)/i.test(text)) {
    return "it is a web page, not a .trp file; download the file itself";
  }
  return "it is text, not a .trp file; pack it first with 'trp encode'";
}

/** The encoding that a byte-order mark names, if there is one. */
function markedEncoding([first, second, third]: Uint8Array): string | undefined {
  if (first === 0xff && second === 0xfe) return "UTF-16LE";
  if (first === 0xfe && second === 0xff) return "UTF-16BE";
  return first === 0xef && second === 0xbb && third === 0xbf ? "UTF-8" : undefined;
}

/** Whether a byte is a control that text does not have. */
function isBinary(byte: number): boolean {
  return byte < 0x09 || (byte > 0x0d && byte < 0x20);
}
