// The order among the items that equal a query once both are folded.

import { type Coroutine, together, wait } from "../../core/internal.ts";
import { compareItems, isLaterWord, isLink, type Item, readItem, readWeight } from "./entry.ts";
import type { SuggestionFile } from "./file.ts";
import { bestNamed } from "./selection.ts";
import { readRun, type Span, type Visit } from "./spans.ts";

// How far a text is from what was typed.
const AS_TYPED = 0;
const IN_ANOTHER_CASE = 1;
const FOLDS_ALIKE = 2;

/**
 * Aliases are compared with the query for only so many of the best items. Each lies elsewhere in the
 * file, and any number of items may share an alias.
 */
const ALIASED_ITEMS = 16;

interface Graded {
  readonly item: Item;
  readonly grade: number;
}

/**
 * The best items that have one of the query's terms as their text or an alias, given a span for
 * each term. With folding 2, those that are written as the query is come first.
 */
export function* bestEqual(
  file: SuggestionFile,
  query: string,
  terms: readonly Span[],
  count: number,
): Coroutine<Item[]> {
  if (!file.hasWholeItems) return yield* bestNamed(file, terms, count);
  const asked = Math.max(count, ALIASED_ITEMS);
  const best = yield* bestNamed(file, terms, asked);
  if (best.length < 2) return best;

  const gradeOf = grader(query);
  const graded = yield* wait(together(best.map((item, i) => (): Graded => {
    const aliases = i < ALIASED_ITEMS ? file.aliasesOf(item) : [];
    const grade = aliases.reduce(
      (least, text) => Math.min(least, gradeOf(text)),
      gradeOf(item.text),
    );
    return { item, grade };
  })));
  const byIndex = new Map(graded.map((one) => [one.item.index, one]));
  if (best.length === asked) yield* addTyped(file, terms[0], gradeOf, count, byIndex);
  return [...byIndex.values()]
    .sort((a, b) => a.grade - b.grade || compareItems(a.item, b.item))
    .slice(0, count)
    .map(({ item }) => item);
}

function grader(query: string): (text: string) => number {
  const typed = query.normalize("NFC").trim();
  const lower = typed.toLowerCase();
  return (text) => {
    const written = text.normalize("NFC").trim();
    if (written === typed) return AS_TYPED;
    return written.toLowerCase() === lower ? IN_ANOTHER_CASE : FOLDS_ALIKE;
  };
}

/** Adds the best `count` items of each better grade among a term's entries, which are by rank. */
function* addTyped(
  { cursor }: SuggestionFile,
  { from, to }: Span,
  gradeOf: (text: string) => number,
  count: number,
  byIndex: Map<number, Graded>,
): Coroutine<void> {
  const found = [new Set<number>(), new Set<number>()];
  const visit: Visit = (cursor, value) => {
    if (isLink(value)) return !isLaterWord(value);
    const item = readItem(cursor, value, readWeight(value, cursor.index));
    const grade = gradeOf(item.text);
    if (grade !== FOLDS_ALIKE && found[grade].size < count) {
      found[grade].add(item.index);
      if (!byIndex.has(item.index)) byIndex.set(item.index, { item, grade });
    }
    return found[AS_TYPED].size < count;
  };
  yield* wait(readRun(cursor, from, to, visit));
}
