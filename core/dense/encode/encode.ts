import { ShortList } from "../../build/lists.ts";
import { eachSlice, type Progress, stage } from "../../build/progress.ts";
import type { SortedEntries } from "../../build/sorted_entries.ts";
import { BUMP } from "../tokens.ts";
import { writeContainer } from "./container.ts";
import { Grammar, type Model } from "./grammar.ts";
import { buildCode } from "./huffman.ts";
import { parseLargeValues, writeLargeValues } from "./large_values.ts";
import { mergePairs } from "./merge.ts";
import { Parser } from "./parser.ts";
import { writePhraseTable } from "./phrase_table.ts";
import { prune } from "./prune.ts";
import { BUCKET, chooseShape, type Shape } from "./shape.ts";
import { tokenize, type TokenText } from "./tokenize.ts";
import { type Buckets, TrieWriter } from "./trie.ts";
import { lap, T } from "./tune.ts";

export function encodeDense(entries: SortedEntries, progress: Progress): Uint8Array<ArrayBuffer> {
  if (entries.count === 0) return writeContainer(0, false, []);
  lap("start");
  const text = tokenize(entries, stage(progress, 0, 0.05));
  lap("tokenize");
  const grammar = new Grammar();
  const merged = mergePairs(Int32Array.from(sample(text.tokens)), grammar, () => {});
  lap("merge", grammar.size);
  const draft = new Parser(prune(modelOf(grammar, merged)));
  lap("draft", draft.grammar.size);
  const symbols = new ShortList(merged.length);
  draft.parse(text.tokens, 0, text.tokens.length, symbols);
  lap("parse", symbols.length);
  const before = new Int32Array(entries.count + 1);
  for (let i = 1, at = 0, s = 0; i <= entries.count; i++) {
    while (at < text.bounds[i]) at += draft.grammar.lengths.items[symbols.items[s++]];
    before[i] = s;
  }
  let bytes = entries.values.payloads.length;
  for (let i = 0; i < entries.count; i++) bytes += entries.keyLength(i);
  const perEntry = before[entries.count] / entries.count;
  const maxSymbols = T.cap ??
    Math.max(12, Math.min(bytes / entries.count, 64), Math.min(perEntry * 8, 512));
  const shape = chooseShape(entries, { tokens: text.bounds, symbols: before, maxSymbols });
  lap("shape", maxSymbols, shape.nodeCount, shape.childNodes.length);
  const parser = new Parser(prune(modelOf(draft.grammar, symbols.view())));
  lap("parser", parser.grammar.size);
  const buckets = parseBuckets(entries, text, shape, parser);
  const large = parseLargeValues(text, parser);
  lap("buckets", buckets.symbols.length);
  const { uses } = modelOf(parser.grammar, buckets.symbols);
  for (const symbol of large.symbols) uses[symbol]++;
  const code = buildCode(parser.grammar.totalUses(uses));
  const { index, blocks } = new TrieWriter(entries, shape, buckets, code).write();
  lap("write");
  return writeContainer(entries.count, entries.values.hasValues, [
    writePhraseTable(parser.grammar, code),
    index,
    blocks,
    writeLargeValues(text, large, code),
  ]);
}

function sample(tokens: Uint16Array): Uint16Array {
  const most = T.sample ?? 1 << 24, piece = T.piece ?? 4096;
  if (tokens.length <= most) return tokens;
  const out = new Uint16Array(most);
  for (let at = 0; at < most; at += piece) {
    const from = Math.floor(at / most * tokens.length);
    out.set(tokens.subarray(from, from + piece), at);
  }
  return out;
}

function modelOf(grammar: Grammar, symbols: Int32Array | Uint16Array): Model {
  const uses = new Float64Array(grammar.size);
  for (let i = 0; i < symbols.length; i++) uses[symbols[i]]++;
  return { grammar, uses };
}

function parseBuckets(
  entries: SortedEntries,
  { tokens, bounds: entryBounds }: TokenText,
  shape: Shape,
  parser: Parser,
): Buckets {
  const symbols = new ShortList(entries.count);
  const bounds = new Int32Array(shape.childNodes.length + 1);
  shape.eachChild((node, child, below) => {
    if (below === BUCKET) {
      const first = shape.childStarts.items[child];
      const bumped = first > 0 && tokens[entryBounds[first] - 1] >= BUMP ? 1 : 0;
      const known = shape.childDepth(node, child) - entries.shared.items[first] - bumped;
      parser.parse(
        tokens,
        entryBounds[first] + known,
        entryBounds[shape.childEnd(node, child)],
        symbols,
      );
    }
    bounds[child + 1] = symbols.length;
  });
  return { symbols: symbols.view(), bounds };
}
