import { type Progress, stage } from "../../write/progress.ts";
import type { SortedEntries } from "../../write/sorted_entries.ts";
import { chooseBudget } from "./budget.ts";
import { writeContainer } from "./container.ts";
import { countUses } from "./grammar.ts";
import { buildCode } from "./huffman.ts";
import { leaveRaw, writeLargeValues } from "./large_values.ts";
import { writePhraseTable } from "./phrase_table.ts";
import { cutPieces, parsePieces } from "./pieces.ts";
import { partition } from "./partition.ts";
import { tokenize } from "./tokenize.ts";
import { draftPhrases, refinePhrases } from "./train.ts";
import { TrieWriter } from "./trie.ts";

/**
 * Buckets are limited by how many symbols they hold, yet the best phrases depend on where buckets
 * end. So phrases are drafted on the uncut text, the cuts are chosen, and the phrases refined.
 */
export function encodeDense(entries: SortedEntries, progress: Progress): Uint8Array<ArrayBuffer> {
  if (entries.count === 0) return writeContainer(0, false, []);
  const text = tokenize(entries, stage(progress, 0, 0.05));
  const draft = draftPhrases(text.tokens, stage(progress, 0.05, 0.5));
  const shape = partition(entries, chooseBudget(entries, text, draft, stage(progress, 0.5, 0.65)));
  const pieces = cutPieces(entries, text, shape);
  const parser = refinePhrases(text.tokens, pieces, draft, stage(progress, 0.65, 0.85));
  const parsed = parsePieces(text.tokens, pieces, parser, stage(progress, 0.85, 0.98));

  const firstLarge = shape.childNodes.length;
  const large = leaveRaw(text, parsed, firstLarge, parser);
  const { grammar } = parser;
  const buckets = parsed.symbols.subarray(0, parsed.bounds[firstLarge]);
  const code = buildCode(grammar.totalUses(countUses(grammar, buckets, large.symbols)));
  const { index, blocks } = new TrieWriter(entries, shape, parsed, code).write();
  return writeContainer(entries.count, entries.values.hasValues, [
    writePhraseTable(grammar, code),
    index,
    blocks,
    writeLargeValues(text, large, code),
  ]);
}
