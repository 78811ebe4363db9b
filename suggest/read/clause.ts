import type { Coroutine } from "../../core/internal.ts";
import type { Form } from "../fold/forms.ts";
import type { SuggestionFile } from "./file.ts";
import type { Pattern } from "./pattern.ts";
import { sizeOf, type Span } from "./spans.ts";
import { locateNearStarts, locateStarts } from "./terms.ts";

/**
 * By its number of typos: what it takes to locate a pattern and read its entries, as a rough number
 * of entries read. This steers only the speed of a search.
 */
const UNLOCATED_COSTS = [0, 2000, 8000];

/**
 * A condition on an item: one of its terms starts with one of some patterns. It can be answered from
 * the entries once it has been located, or for a single item from that item's text and aliases.
 */
export class Clause {
  /** Once it is located: every entry that matches. Unless `isExact`, some of them may not. */
  spans: readonly Span[] = [];
  /** Without typos: a span for each pattern, of the entries whose term is all of it. */
  equal: readonly Span[] = [];
  isLocated: boolean = false;
  isExact: boolean = true;
  /** The number of its entries, or until it is located, a guess at its cost. */
  cost: number;
  readonly #file: SuggestionFile;
  readonly #patterns: readonly Pattern[];

  /** There may be several patterns only if they allow no typos. */
  constructor(file: SuggestionFile, patterns: readonly Pattern[]) {
    this.#file = file;
    this.#patterns = patterns;
    this.cost = UNLOCATED_COSTS[patterns[0].typos];
  }

  *locate(): Coroutine<void> {
    if (this.isLocated) return;
    const patterns = this.#patterns;
    const { certain, undecided, equal } = yield* patterns[0].typos > 0
      ? locateNearStarts(this.#file, patterns[0])
      : locateStarts(this.#file, patterns.map(({ text }) => text));
    this.equal = equal;
    this.isExact = undecided.length === 0;
    this.spans = this.isExact ? certain : certain.concat(undecided);
    this.cost = sizeOf(this.spans);
    this.isLocated = true;
  }

  /** Whether it holds for an item with these forms, in a file with whole items and later words. */
  holdsFor(forms: readonly Form[]): boolean {
    return this.#patterns.some((pattern) =>
      forms.some(({ term, starts }) =>
        pattern.reach(term, 0) || starts.some((start) => pattern.reach(term, start))
      )
    );
  }
}
