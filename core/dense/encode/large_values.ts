import { ShortList } from "../../write/lists.ts";
import { PADDING_BYTES } from "../fields.ts";
import { LARGE_FIELD_BYTES, MAX_CODED_VALUE_BYTES } from "../layout.ts";
import type { Code } from "./huffman.ts";
import type { Parser } from "./parser.ts";
import type { ParsedPieces } from "./pieces.ts";
import { codedBytes, Sink } from "./sink.ts";
import type { TokenText } from "./tokenize.ts";

/** A value stays as it is, and can be read as a view, unless coding leaves at most this share. */
const WORTH_CODING = 7 / 8;

/** The pieces from `first` on, which are the large values; those that stay raw have no symbols. */
export function leaveRaw(
  { largeBounds }: TokenText,
  parsed: ParsedPieces,
  first: number,
  parser: Parser,
): ParsedPieces {
  const symbols = new ShortList(0);
  const bounds = new Int32Array(largeBounds.length);
  for (let n = 0; n + 1 < bounds.length; n++) {
    const value = parsed.symbols.subarray(parsed.bounds[first + n], parsed.bounds[first + n + 1]);
    const bits = value.reduce((sum, symbol) => sum + parser.bitsOf(symbol), 0);
    const length = largeBounds[n + 1] - largeBounds[n];
    if (length <= MAX_CODED_VALUE_BYTES && bits / 8 <= length * WORTH_CODING) {
      for (const symbol of value) symbols.push(symbol);
    }
    bounds[n + 1] = symbols.length;
  }
  return { symbols: symbols.view(), bounds };
}

/** A table of where each value starts and how long it is once decoded, then the values. */
export function writeLargeValues(
  { tokens, largeBounds }: TokenText,
  { symbols, bounds }: ParsedPieces,
  code: Code,
): Uint8Array {
  const lengths = largeBounds.slice(1).map((end, n) => end - largeBounds[n]);
  if (lengths.length === 0) return new Uint8Array(0);
  const starts = [(2 * lengths.length + 1) * LARGE_FIELD_BYTES];
  lengths.forEach((length, n) => {
    const coded = codedBytes(symbols, bounds[n], bounds[n + 1], code);
    starts.push(starts[n] + (coded > 0 ? Math.min(coded, length) : length));
  });

  const out = new Sink(starts[lengths.length] + PADDING_BYTES);
  starts.forEach((start, n) => {
    out.write(start, 8 * LARGE_FIELD_BYTES);
    if (n < lengths.length) out.write(lengths[n], 8 * LARGE_FIELD_BYTES);
  });
  lengths.forEach((length, n) => {
    out.moveTo(starts[n]);
    if (starts[n + 1] - starts[n] < length) {
      out.writeSymbols(symbols, bounds[n], bounds[n + 1], code);
    } else out.bytes.set(tokens.subarray(largeBounds[n], largeBounds[n + 1]), starts[n]);
  });
  return out.bytes;
}
