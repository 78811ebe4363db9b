// The pieces of text that are coded apart: buckets, and large values.

import { ShortList } from "../../write/lists.ts";
import { BUMP } from "../tokens.ts";
import type { UncutParse } from "./budget.ts";
import { countUses } from "./grammar.ts";
import type { Parser } from "./parser.ts";
import type { SegmentKeys } from "./segments.ts";
import { BUCKET, childEnd, type Shape } from "./shape.ts";
import type { TokenText } from "./tokenize.ts";

/** Piece `i` is the tokens from `starts[i]` up to `ends[i]`. A child that is a node has none. */
export interface Pieces {
  readonly starts: Int32Array;
  readonly ends: Int32Array;
}

/** Piece `i` is the symbols from `bounds[i]` up to `bounds[i + 1]`. */
export interface ParsedPieces {
  readonly symbols: Uint16Array;
  readonly bounds: Int32Array;
}

/** A piece for each child in a segment's trie. */
export function cutPieces(keys: SegmentKeys, { tokens, bounds }: TokenText, shape: Shape): Pieces {
  const starts = new Int32Array(shape.childNodes.length);
  const ends = new Int32Array(starts.length);
  for (let node = 0; node < shape.depths.length; node++) {
    for (let child = shape.bounds[node]; child < shape.bounds[node + 1]; child++) {
      if (shape.childNodes[child] !== BUCKET) continue;
      // The first entry loses the key bytes that the nodes above it hold.
      const first = shape.childStarts[child];
      const bumped = first > 0 && tokens[bounds[first] - 1] >= BUMP ? 1 : 0;
      const unwritten = Math.max(keys.shared[first], 0) + bumped;
      starts[child] = bounds[first] + keys.childDepth(first, shape.depths[node]) - unwritten;
      ends[child] = bounds[childEnd(shape, node, child)];
    }
  }
  return { starts, ends };
}

/** Parses each piece. It takes what it can from the uncut parse, which is by the same parser. */
export function mendPieces(
  tokens: Uint16Array,
  { starts, ends }: Pieces,
  parser: Parser,
  uncut: UncutParse,
): ParsedPieces {
  const symbols = new ShortList(uncut.symbols.length + 2 * starts.length);
  const bounds = new Int32Array(starts.length + 1);
  for (let i = 0; i < starts.length; i++) {
    if (starts[i] < ends[i]) mend(tokens, starts[i], ends[i], parser, uncut, symbols);
    bounds[i + 1] = symbols.length;
  }
  return { symbols: symbols.view(), bounds };
}

/**
 * Any stretch of a cheapest parse is the cheapest for its own tokens. So a piece keeps the symbols
 * within it, and where one is cut, what is left of it is parsed again together with its neighbour.
 */
function mend(
  tokens: Uint16Array,
  start: number,
  end: number,
  parser: Parser,
  { symbols, starts }: UncutParse,
  out: ShortList,
): void {
  let first = 0;
  for (let size = starts.length; size > 1; size -= size >> 1) {
    if (starts[first + (size >> 1)] <= start) first += size >> 1;
  }
  let last = first;
  while (starts[last] < end) last++;
  if (starts[first] < start) first += 2;
  if (starts[last] > end) last -= 2;
  if (first >= last) return parser.parse(tokens, start, end, out);
  parser.parse(tokens, start, starts[first], out);
  out.append(symbols, first, last);
  parser.parse(tokens, starts[last], end, out);
}

/** Parsed pieces, and the lists that go with them, as bytes that can be put aside. */
export interface Parse {
  readonly packed: Uint8Array;
  /** How often each symbol occurs. */
  readonly uses: Int32Array;
}

/** The bytes are: the number of lists, their lengths, the lists, and last the symbols. */
export function packParse(pieces: ParsedPieces, more: Int32Array[], symbolCount: number): Parse {
  const { symbols } = pieces;
  const lists = [pieces.bounds, ...more];
  const words = lists.reduce((sum, list) => sum + 1 + list.length, 1);
  const packed = new Uint8Array(4 * words + symbols.byteLength);
  const integers = new Int32Array(packed.buffer, 0, words);
  let at = 1 + (integers[0] = lists.length);
  lists.forEach((list, n) => {
    integers.set(list, at);
    at += integers[1 + n] = list.length;
  });
  new Uint16Array(packed.buffer, 4 * words).set(symbols);
  return { packed, uses: countUses(symbols, symbolCount) };
}

export function unpackParse(packed: Uint8Array): { pieces: ParsedPieces; more: Int32Array[] } {
  const { buffer, byteOffset, length } = packed;
  const integers = new Int32Array(buffer, byteOffset, length >> 2);
  let at = 1 + integers[0];
  const [bounds, ...more] = Array.from(
    integers.subarray(1, at),
    (count) => integers.subarray(at, at += count),
  );
  const symbols = new Uint16Array(buffer, byteOffset + 4 * at, bounds[bounds.length - 1]);
  return { pieces: { symbols, bounds }, more };
}
