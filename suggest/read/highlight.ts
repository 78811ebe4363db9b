import type { TracedForm } from "../fold/forms.ts";
import type { SearchResult } from "../types.ts";
import type { Pattern } from "./pattern.ts";

type Ranges = SearchResult["matches"];

/** The parts of a text that some patterns match: for each, all the words that it is nearest to. */
export function highlight(forms: readonly TracedForm[], patterns: readonly Pattern[]): Ranges {
  const ranges = patterns.flatMap((pattern) => nearestTo(pattern, forms));
  const joined: Ranges = [];
  for (const range of ranges.sort((a, b) => a[0] - b[0])) {
    const last = joined.at(-1);
    if (last && range[0] <= last[1]) last[1] = Math.max(last[1], range[1]);
    else joined.push(range);
  }
  return joined;
}

function nearestTo(pattern: Pattern, forms: readonly TracedForm[]): Ranges {
  let ranges: Ranges = [];
  let least = Infinity;
  for (const { term, starts, sources } of forms) {
    for (const start of [0, ...starts]) {
      const reach = pattern.reach(term, start);
      if (!reach || reach.end === start || reach.distance > least) continue;
      if (reach.distance < least) ranges = [];
      least = reach.distance;
      ranges.push([sources[start].start, sources[reach.end - 1].end]);
    }
  }
  return ranges;
}
