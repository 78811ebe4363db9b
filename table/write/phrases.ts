// Chooses the phrases of a table's texts, and cuts the texts into them, as a dense file does its
// buckets: a draft from short excerpts, then the rest from a sample that the draft has shortened.
// A token is a byte, and no phrase goes on past the end of a text.

import {
  BARRIER,
  ByteList,
  compile,
  DRAFT_SCALE,
  type FinalCode,
  finalCode,
  Grammar,
  IntList,
  mergePairs,
  type ParsedPieces,
  Parser,
  prune,
  type Scratch,
  ShortList,
  stage,
  type Stored,
  type Vocabulary,
  type Work,
  type Workspace,
  writePhraseTable,
} from "../../core/internal_write.ts";
import { END_OF_TEXT } from "../layout.ts";
import type { Batch } from "./drafts.ts";

/** Training sees no more of the texts than this, which bounds its time and its memory. */
const SAMPLE_BYTES = 1 << 22;
/** More text than is wanted is sampled evenly, in excerpts of this many bytes. */
const EXCERPT_BYTES = 1 << 9;

/** A batch whose texts have been cut into symbols: the two arrays of `ParsedPieces`. */
export interface ParsedBatch {
  readonly outline: Stored;
  readonly symbols: Stored;
  readonly bounds: Stored;
}

export interface ParsedTexts {
  readonly batches: readonly ParsedBatch[];
  readonly code: FinalCode;
  /** The section that defines the symbols. It is empty if there are no texts. */
  readonly definitions: Uint8Array;
}

export function* parseTexts(batches: readonly Batch[], workspace: Workspace): Work<ParsedTexts> {
  const { scratch, report } = workspace;
  const total = batches.reduce((sum, { texts }) => sum + texts.length, 0);
  const trained = yield* train(batches, total, workspace);
  const parser = new Parser(trained.tables);
  const uses = new Float64Array(trained.grammar.size);
  const parsed: ParsedBatch[] = [];
  for (const { outline, texts } of batches) {
    const { symbols, bounds } = parse(parser, scratch.take(texts));
    for (let i = 0; i < symbols.length; i++) uses[symbols[i]]++;
    parsed.push({
      outline,
      symbols: putAside(scratch, symbols),
      bounds: putAside(scratch, bounds),
    });
    report("parsing", parsed.length / batches.length * total, total);
    yield;
  }
  const { grammar, code } = finalCode({ grammar: trained.grammar, uses });
  const definitions = total > 0 ? writePhraseTable(grammar, code) : new Uint8Array(0);
  return { batches: parsed, code, definitions };
}

function* train(batches: readonly Batch[], total: number, workspace: Workspace): Work<Vocabulary> {
  const { scratch, report } = workspace;
  const progress = (fraction: number): void => report("training", fraction * total, total);
  let trained = compile({ grammar: new Grammar(), uses: new Float64Array(new Grammar().size) });
  const sampleBytes = Math.min(total, SAMPLE_BYTES);
  for (const [pass, bytes] of [DRAFT_SCALE * Math.sqrt(sampleBytes), sampleBytes].entries()) {
    const sample = parse(new Parser(trained.tables), sampleOf(batches, scratch, bytes / total));
    const share = stage(progress, pass / 2, (pass + 1) / 2);
    trained = compile(prune(yield* mergePairs(withBarriers(sample), trained.grammar, share)));
  }
  return trained;
}

/** About this share of the texts. An excerpt that stops within a text ends it there. */
function sampleOf(batches: readonly Batch[], scratch: Scratch, share: number): Uint8Array {
  const sample = new ByteList();
  // How many more bytes the sample should have by now.
  let due = 0;
  for (const { texts } of batches) {
    for (let start = 0; start < texts.length; start += EXCERPT_BYTES) {
      const end = Math.min(start + EXCERPT_BYTES, texts.length);
      if ((due += share * (end - start)) > 0) {
        sample.append(scratch.get(texts, start, end), 0, end - start);
        due -= end - start;
      } else if (sample.items[sample.length - 1] !== END_OF_TEXT) sample.push(END_OF_TEXT);
    }
  }
  return sample.view();
}

function parse(parser: Parser, texts: Uint8Array): ParsedPieces {
  const tokens = new Uint16Array(texts);
  const symbols = new ShortList(texts.length >> 1);
  const bounds = new IntList();
  bounds.push(0);
  for (let start = 0, at = 0; at < texts.length; at++) {
    if (texts[at] !== END_OF_TEXT) continue;
    parser.parse(tokens, start, start = at + 1, symbols);
    bounds.push(symbols.length);
  }
  return { symbols: symbols.view(), bounds: bounds.view() };
}

function withBarriers({ symbols, bounds }: ParsedPieces): Int32Array {
  const text = new Int32Array(symbols.length + bounds.length - 1).fill(BARRIER);
  for (let piece = 0, at = 0; piece + 1 < bounds.length; piece++) {
    for (; at < bounds[piece + 1]; at++) text[at + piece] = symbols[at];
  }
  return text;
}

function putAside(scratch: Scratch, { buffer, byteLength }: Uint16Array | Int32Array): Stored {
  return scratch.put(new Uint8Array(buffer, 0, byteLength));
}
