// What is done to each segment, on any thread.

import type { JobKind } from "../../write/jobs.ts";
import { type Blocks, BlockWriter } from "./blocks.ts";
import { parseUncut } from "./budget.ts";
import type { Code } from "./huffman.ts";
import { Parser, type ParserTables } from "./parser.ts";
import { partition } from "./partition.ts";
import { cutPieces, packParse, type Parse, parsePieces, unpackParse } from "./pieces.ts";
import { type Segment, SegmentKeys } from "./segments.ts";
import { tokenize } from "./tokenize.ts";

/** Measures the entries in symbols. */
export const COUNT_JOB: JobKind<ParserTables, Segment, { counts: Int32Array; bits: number }> = {
  name: "count",
  prepare(tables) {
    const parser = new Parser(tables);
    return (segment) => {
      const { counts, symbols } = parseUncut(tokenize(segment), parser);
      return { counts, bits: parser.bitsOf(symbols) };
    };
  },
};

export interface ParseContext extends ParserTables {
  readonly maxSymbols: number;
}

/** Cuts the entries into buckets, by `counts` if they have been measured, and parses each. */
export const PARSE_JOB: JobKind<ParseContext, Segment & { counts?: Int32Array }, Parse> = {
  name: "parse",
  prepare(context) {
    const parser = new Parser(context);
    return (segment) => {
      const keys = new SegmentKeys(segment);
      const text = tokenize(segment);
      const uncut = segment.counts ? undefined : parseUncut(text, parser);
      const symbols = segment.counts ?? uncut!.counts;
      const shape = partition(keys, {
        tokens: text.bounds,
        symbols,
        maxSymbols: context.maxSymbols,
      });
      const pieces = parsePieces(text.tokens, cutPieces(keys, text, shape), parser, uncut);
      const { depths, ends, bounds, childStarts, childNodes } = shape;
      return packParse(pieces, [depths, ends, bounds, childStarts, childNodes], parser.symbolCount);
    };
  },
};

/** Writes a parsed segment's blocks. */
export const WRITE_JOB: JobKind<Code, Segment & { packed: Uint8Array }, Blocks> = {
  name: "write",
  prepare: (code) => (segment) => {
    const { pieces, more } = unpackParse(segment.packed);
    const [depths, ends, bounds, childStarts, childNodes] = more;
    const shape = { depths, ends, bounds, childStarts, childNodes };
    return new BlockWriter(new SegmentKeys(segment), shape, pieces, code).write();
  },
};
