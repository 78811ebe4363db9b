// Chooses the phrases of a table's texts, and cuts the texts into them, as a dense file does its
// buckets. A token is a byte, and no phrase goes on past the end of a text.

import {
  BARRIER,
  buildCode,
  type Code,
  compile,
  Grammar,
  IntList,
  mergePairs,
  Parser,
  prune,
  type Scratch,
  ShortList,
  type Stored,
  type Work,
  type Workspace,
  writePhraseTable,
} from "../../core/internal.ts";
import { END_OF_TEXT } from "../layout.ts";
import type { Batch } from "./drafts.ts";

/** Training sees no more of the texts than this, which bounds its time and its memory. */
const SAMPLE_BYTES = 1 << 21;
/** More text than that is sampled evenly, in excerpts of this many bytes. */
const EXCERPT_BYTES = 1 << 12;

/** A batch whose texts have been cut into symbols. */
export interface ParsedBatch {
  readonly outline: Stored;
  readonly symbols: Stored;
  /** Where the symbols of each text end. */
  readonly ends: Stored;
}

export interface ParsedTexts {
  readonly batches: readonly ParsedBatch[];
  readonly code: Code;
  /** The section that defines the symbols. It is empty if there are no texts. */
  readonly definitions: Uint8Array;
}

export function* parseTexts(batches: readonly Batch[], workspace: Workspace): Work<ParsedTexts> {
  const { scratch, report } = workspace;
  const total = batches.reduce((sum, { texts }) => sum + texts.length, 0);
  const sample = sampleOf(batches, scratch, Math.min(1, SAMPLE_BYTES / total));
  const progress = (fraction: number): void => report("training", fraction * total, total);
  const { grammar, tables } = compile(prune(yield* mergePairs(sample, new Grammar(), progress)));

  const parser = new Parser(tables);
  const uses = new Float64Array(grammar.size);
  const parsed: ParsedBatch[] = [];
  for (const { outline, texts } of batches) {
    const { symbols, ends } = parse(parser, scratch.take(texts));
    for (let i = 0; i < symbols.length; i++) uses[symbols[i]]++;
    parsed.push({ outline, symbols: putAside(scratch, symbols), ends: putAside(scratch, ends) });
    report("parsing", parsed.length / batches.length * total, total);
    yield;
  }
  const code = buildCode(grammar.totalUses(uses));
  const definitions = total > 0 ? writePhraseTable(grammar, code) : new Uint8Array(0);
  return { batches: parsed, code, definitions };
}

/** About this share of the texts, as tokens. */
function sampleOf(batches: readonly Batch[], scratch: Scratch, share: number): Int32Array {
  const sample = new IntList();
  // How many more bytes the sample should have by now.
  let due = 0;
  for (const { texts } of batches) {
    for (let start = 0; start < texts.length; start += EXCERPT_BYTES) {
      const end = Math.min(start + EXCERPT_BYTES, texts.length);
      if ((due += share * (end - start)) <= 0) continue;
      due -= end - start;
      for (const byte of scratch.get(texts, start, end)) {
        sample.push(byte);
        if (byte === END_OF_TEXT) sample.push(BARRIER);
      }
      if (share < 1) sample.push(BARRIER);
    }
  }
  return sample.view();
}

function parse(parser: Parser, texts: Uint8Array): { symbols: Uint16Array; ends: Int32Array } {
  const tokens = new Uint16Array(texts);
  const symbols = new ShortList(texts.length >> 1);
  const ends = new IntList();
  for (let start = 0, at = 0; at < texts.length; at++) {
    if (texts[at] !== END_OF_TEXT) continue;
    parser.parse(tokens, start, start = at + 1, symbols);
    ends.push(symbols.length);
  }
  return { symbols: symbols.view(), ends: ends.view() };
}

function putAside(scratch: Scratch, { buffer, byteLength }: Uint16Array | Int32Array): Stored {
  return scratch.put(new Uint8Array(buffer, 0, byteLength));
}
