// What is done to each segment, on any thread.

import type { JobKind } from "../../write/jobs.ts";
import { type Blocks, BlockWriter } from "./blocks.ts";
import { UncutParser } from "./budget.ts";
import { Parser, type ParserTables } from "./parser.ts";
import { partition } from "./partition.ts";
import { cutPieces, mendPieces, packParse, type Parse, unpackParse } from "./pieces.ts";
import { type FinalCode, respell } from "./respell.ts";
import { type Segment, SegmentKeys } from "./segments.ts";
import { Tokenizer } from "./tokenize.ts";

export interface ParseContext extends ParserTables {
  readonly maxSymbols: number;
}

export interface SegmentParse extends Parse {
  /** What the entries came to before they were cut into buckets. */
  readonly uncutSymbols: number;
  readonly uncutBits: number;
}

/** Parses the entries, and cuts them into buckets by how many symbols they take. */
export const PARSE_JOB: JobKind<ParseContext, Segment, SegmentParse> = {
  name: "parse",
  prepare(context) {
    const { maxSymbols } = context;
    const parser = new Parser(context);
    const keys = new SegmentKeys();
    const tokenizer = new Tokenizer();
    const uncutParser = new UncutParser(parser);
    return (segment) => {
      keys.open(segment);
      const text = tokenizer.read(segment);
      const uncut = uncutParser.parse(text);
      const shape = partition(keys, { tokens: text.bounds, symbols: uncut.counts, maxSymbols });
      const pieces = mendPieces(text.tokens, cutPieces(keys, text, shape), parser, uncut);
      const { depths, ends, bounds, childStarts, childNodes } = shape;
      return {
        ...packParse(pieces, [depths, ends, bounds, childStarts, childNodes], parser.symbolCount),
        uncutSymbols: uncut.symbols.length,
        uncutBits: parser.bitsOf(uncut.symbols),
      };
    };
  },
};

/** Writes a parsed segment's blocks. */
export const WRITE_JOB: JobKind<FinalCode, Segment & { packed: Uint8Array }, Blocks> = {
  name: "write",
  prepare(code) {
    const keys = new SegmentKeys();
    return (segment) => {
      const { pieces, more } = unpackParse(segment.packed);
      const [depths, ends, bounds, childStarts, childNodes] = more;
      const shape = { depths, ends, bounds, childStarts, childNodes };
      return new BlockWriter(keys.open(segment), shape, respell(pieces, code), code).write();
    };
  },
};
