// The pieces of text that are coded apart: a bucket for each child of the trie that is no node,
// then each large value.

import { IntList, ShortList } from "../../write/lists.ts";
import { eachSlice, type Progress } from "../../write/progress.ts";
import type { SortedEntries } from "../../write/sorted_entries.ts";
import { BUMP } from "../tokens.ts";
import type { Parser } from "./parser.ts";
import { BUCKET, type Shape } from "./shape.ts";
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

export function cutPieces(entries: SortedEntries, text: TokenText, shape: Shape): Pieces {
  const { tokens, bounds, largeBounds } = text;
  const starts = new IntList();
  const ends = new IntList();
  shape.eachChild((node, child, below) => {
    // The first entry loses the key bytes that the nodes above it hold.
    const first = shape.childStarts.items[child];
    const bumped = first > 0 && tokens[bounds[first] - 1] >= BUMP ? 1 : 0;
    const known = shape.childDepth(node, child) - entries.shared.items[first] - bumped;
    starts.push(below === BUCKET ? bounds[first] + known : 0);
    ends.push(below === BUCKET ? bounds[shape.childEnd(node, child)] : 0);
  });
  for (let i = 1; i < largeBounds.length; i++) {
    starts.push(largeBounds[i - 1]);
    ends.push(largeBounds[i]);
  }
  return { starts: starts.view(), ends: ends.view() };
}

export function parsePieces(
  tokens: Uint16Array,
  { starts, ends }: Pieces,
  parser: Parser,
  progress: Progress,
): ParsedPieces {
  const symbols = new ShortList(starts.length);
  const bounds = new Int32Array(starts.length + 1);
  eachSlice(starts.length, progress, (from, to) => {
    for (let i = from; i < to; i++) {
      parser.parse(tokens, starts[i], ends[i], symbols);
      bounds[i + 1] = symbols.length;
    }
  });
  return { symbols: symbols.view(), bounds };
}
