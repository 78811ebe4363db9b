// What is done to each group of large values, on any thread.

import type { JobKind } from "../../write/jobs.ts";
import { ShortList } from "../../write/lists.ts";
import { MAX_CODED_VALUE_BYTES } from "../layout.ts";
import { VALUE_BYTE } from "../tokens.ts";
import type { Group } from "./large_values.ts";
import { Parser, type ParserTables, RUN_TOKENS } from "./parser.ts";
import { packParse, type Parse, unpackParse } from "./pieces.ts";
import { type FinalCode, respell } from "./respell.ts";
import { codedBytes, Sink } from "./sink.ts";

/** A value stays as it is, and can be read as a view, unless coding leaves at most this share. */
const WORTH_CODING = 7 / 8;

/** Parses each value. Unless `keepsAll` is set, one that is to stay as it is has no symbols. */
export const PARSE_LARGE_JOB: JobKind<ParserTables & { keepsAll: boolean }, Group, Parse> = {
  name: "parse large values",
  prepare(context) {
    const parser = new Parser(context);
    const tokens = new Uint16Array(RUN_TOKENS);
    return ({ bytes, bounds }) => {
      const symbols = new ShortList(RUN_TOKENS);
      const pieces = new Int32Array(bounds.length);
      for (let n = 0; n + 1 < bounds.length; n++) {
        const value = bytes.subarray(bounds[n], bounds[n + 1]);
        const isCoded = value.length <= MAX_CODED_VALUE_BYTES &&
          parseValue(value, parser, tokens, symbols) / 8 <= value.length * WORTH_CODING;
        if (!isCoded && !context.keepsAll) symbols.length = pieces[n];
        pieces[n + 1] = symbols.length;
      }
      return packParse({ symbols: symbols.view(), bounds: pieces }, [], parser.symbolCount);
    };
  },
};

/** Adds a value's symbols to a list, and returns about how many bits they take. */
function parseValue(value: Uint8Array, parser: Parser, run: Uint16Array, out: ShortList): number {
  const first = out.length;
  for (let start = 0; start < value.length; start += run.length) {
    const length = Math.min(run.length, value.length - start);
    for (let i = 0; i < length; i++) run[i] = VALUE_BYTE + value[start + i];
    parser.parse(run, 0, length, out);
  }
  return parser.bitsOf(out.view().subarray(first));
}

/** Gives each value as the file stores it: coded, if it has symbols and that is shorter. */
export const WRITE_LARGE_JOB: JobKind<FinalCode, Group & { packed: Uint8Array }, Group> = {
  name: "write large values",
  prepare: (code) => ({ bytes, bounds, packed }) => {
    const { symbols, bounds: pieces } = respell(unpackParse(packed).pieces, code);
    if (symbols.length === 0) return { bytes, bounds };
    const starts = new Int32Array(bounds.length);
    for (let n = 0; n + 1 < bounds.length; n++) {
      const coded = codedBytes(symbols, pieces[n], pieces[n + 1], code) || Infinity;
      starts[n + 1] = starts[n] + Math.min(coded, bounds[n + 1] - bounds[n]);
    }
    const out = new Sink(starts[starts.length - 1]);
    for (let n = 0; n + 1 < bounds.length; n++) {
      out.moveTo(starts[n]);
      if (starts[n + 1] - starts[n] < bounds[n + 1] - bounds[n]) {
        out.writeSymbols(symbols, pieces[n], pieces[n + 1], code);
      } else out.bytes.set(bytes.subarray(bounds[n], bounds[n + 1]), starts[n]);
    }
    return { bytes: out.bytes, bounds: starts };
  },
};
