// Suggestions files, in memory and by byte ranges. One that `validate` passes must answer in order.

import { compareBytes } from "../../../core/bytes.ts";
import { Dict, encode, type TypedValue, type Value } from "../../../core/mod.ts";
import { RemoteSuggester } from "../../../edge/mod.ts";
import { SECTION_ID } from "../../../suggest/layout.ts";
import { Suggester, type Suggestion } from "../../../suggest/mod.ts";
import { encodeWith } from "../../../tests/suggest/encode_with.ts";
import { randomItems, randomOptions } from "../../../tests/suggest/random_items.ts";
import { utf8 } from "../../../tests/support/bytes.ts";
import { Random } from "../../../tests/support/random.ts";
import { denseFile, partsOf } from "../forge/dense.ts";
import { damage } from "../inputs/damage.ts";
import { editCount, mutateBytes, mutateText } from "../inputs/mutate.ts";
import { ask, askRemote, attempt, type Call, expectSame, failed, show } from "../outcome.ts";
import type { Target, Verdict } from "../target.ts";

const SEED_COUNT = 24;
/** More than the first read takes; a shorter file would come whole and never be read by pages. */
const FILLER_BYTES = 66 << 10;
const QUERY_PARTS = [..."aaabbbsS   ßäжかカ서😀.-1", "\0", "\u0301", "\ud800"];

const seeds: Uint8Array[] = [];

export const suggest: Target<Uint8Array> = { share: 4, make, check };

function seedFile(number: number): Uint8Array {
  const random = new Random(number);
  return seeds[number] ??= encodeWith(randomItems(random, random.pick([3, 20, 60, 200])), {
    folding: random.pick([0, 1, 2, 2]),
    words: random.chance(0.7),
  });
}

/** Its bytes are damaged anywhere, or only in its section, or it has entries that do not belong. */
function make(random: Random): Uint8Array {
  const file = seedFile(random.below(SEED_COUNT));
  if (random.chance(0.05)) return file;
  if (random.chance(0.5)) return damage(random, file);
  const parts = partsOf(file);
  const [, section] = parts.sections.find(([id]) => id === SECTION_ID)!;
  // Training phrases takes far longer than any check.
  if (random.chance(0.85)) {
    const sections = parts.sections.with(-1, [SECTION_ID, mutateBytes(random, section)]);
    return denseFile({ ...parts, sections });
  }
  const changed = partsOf(encode(strayEntries(random, file), { format: "dense" }));
  return denseFile({ ...changed, sections: [...changed.sections, [SECTION_ID, section]] });
}

function strayEntries(random: Random, file: Uint8Array): [Uint8Array, Value | TypedValue][] {
  const entries: [Uint8Array, Value | TypedValue][] = [...Dict.open(file).rawEntries()];
  const values = [...Dict.open(file).values()];
  for (let edits = editCount(random); edits > 0; edits--) {
    const at = random.below(entries.length);
    const old = values[at];
    if (random.chance(0.2)) entries[at][0] = mutateBytes(random, entries[at][0]);
    else if (random.chance(0.3)) entries[at][1] = random.pick([...values, true, NaN, 2n ** 60n]);
    else if (old instanceof Uint8Array) entries[at][1] = mutateBytes(random, old);
    else {entries[at][1] = mutateText(random, String(old), [..."aw:0189"]).slice(0, 99)
        .toWellFormed();}
  }
  return entries;
}

async function check(file: Uint8Array, random: Random): Promise<Verdict> {
  const suggester = attempt(() => Suggester.open(file, { verify: false }));
  if (failed(suggester)) return "refused";
  const calls = Array.from({ length: 6 }, (): Call => [
    random.pick(["suggest", "correct", "search", "search"]),
    random.text(random.below(random.pick([6, 12, 40])), QUERY_PARTS),
    randomOptions(random),
  ]);
  const answers = calls.map((call) => ask(suggester, call));
  expectRanges(suggester, calls[0][1] as string);
  const isValid = !failed(attempt(() => suggester.validate()));
  if (isValid) expectOrder(suggester, 1 + random.below(5));
  if (isValid && random.chance(0.3)) {
    const parts = partsOf(file);
    const sections = parts.sections.toSpliced(1, 0, [0, new Uint8Array(FILLER_BYTES)]);
    const blob = new Blob([denseFile({ ...parts, sections, pageShift: 10 }).slice()]);
    const remote = await RemoteSuggester.open(blob, { cacheBytes: 0, timeout: Infinity });
    for (const [i, call] of calls.entries()) {
      expectSame(call, await askRemote(remote, call), answers[i]);
    }
  }
  return isValid ? "sound" : "damaged";
}

/**
 * With no limit, no rank is read. So this compares what the ranks choose with a sort of the items.
 */
function expectOrder(suggester: Suggester, limit: number): void {
  for (const query of ["", "a", "b"]) {
    const all = suggester.suggest(query, { limit: Infinity });
    const top = suggester.suggest(query, { limit });
    expectSame(`the best ${limit} for "${query}"`, show(top), show(all.slice(0, limit)));
    if (query !== "") continue;
    expectSame("the number of items", show(all.length), show(suggester.size));
    const rest = all.slice(suggester.correct("", { typos: 0, limit: Infinity }).length);
    expectSame("the order", show(rest), show(rest.toSorted(compareSuggestions)));
  }
}

/** Whatever the links say, each range to highlight lies within its text, after the one before. */
function expectRanges(suggester: Suggester, query: string): void {
  const results = attempt(() => suggester.search(query));
  for (const { text, matches } of failed(results) ? [] : results) {
    const bounds = [-1, ...matches.flat(), text.length + 1];
    const rising = [...new Set(bounds)].sort((a, b) => a - b);
    expectSame(`the ranges in ${show(text)}`, show(bounds), show(rising));
  }
}

function compareSuggestions(a: Suggestion, b: Suggestion): number {
  return b.weight - a.weight || compareBytes(utf8(a.text), utf8(b.text));
}
