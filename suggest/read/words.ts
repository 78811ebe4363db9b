// The query of `search`: words that may come in any order, each with typos of its own.

import { type Coroutine, pointsOf, together, toTask, wait } from "../../core/internal.ts";
import type { SearchResult } from "../types.ts";
import { Clause } from "./clause.ts";
import { bestForAll } from "./conjunction.ts";
import type { SuggestionFile } from "./file.ts";
import { highlight } from "./highlight.ts";
import { Pattern } from "./pattern.ts";
import { bestOfAny, type Select } from "./selection.ts";

export const MAX_TYPOS = 2;
const CHARACTERS_PER_TYPO = 4;
/** Two typos can be shared among words in as many ways as the square of their number. */
const MAX_WORDS_WITH_TYPOS = 16;
/** A longer text can only be in a file without later words, where just its start is matched. */
const MAX_HIGHLIGHTED = 1 << 12;
const DIGIT = /\p{Nd}/u;

/** The typos that folded text is allowed by its length. */
export function typosByLength(text: string): number {
  if (text.length < CHARACTERS_PER_TYPO) return 0;
  return Math.min(MAX_TYPOS, Math.floor(pointsOf(text).length / CHARACTERS_PER_TYPO));
}

/** A word of the query, and at the place of each number of typos that it may have, its test. */
interface Word {
  readonly text: string;
  readonly patterns: readonly Pattern[];
  readonly clauses: readonly Clause[];
}

export class WordQuery {
  /** Whether the query is one word, in which case its order adds nothing. */
  readonly isOneWord: boolean;
  readonly #file: SuggestionFile;
  readonly #words: Map<string, Word> = new Map();
  /** The words of each term of the query. Only those of the first may have typos. */
  readonly #readings: readonly (readonly Word[])[];

  constructor(file: SuggestionFile, terms: readonly string[]) {
    this.#file = file;
    this.#readings = terms.map((term, i) => {
      const texts = this.#split(term);
      return texts.map((text) => this.#word(text, i === 0 && texts.length <= MAX_WORDS_WITH_TYPOS));
    });
    this.isOneWord = this.#readings.every((words, i) => words[0].text === terms[i]);
  }

  /** Locates every word without typos, all in one round trip. */
  *locate(): Coroutine<void> {
    const words = [...this.#words.values()];
    yield* wait(together(words.map(({ clauses }) => toTask(clauses[0].locate()))));
  }

  /**
   * The items that the words match with so many typos in all, and that meet any `others`. It may
   * have items with fewer typos too.
   */
  within(typos: number, others: readonly Clause[] = []): Select {
    const [plain] = this.#readings;
    const ways = typos === 0
      ? this.#readings.map((words) => withoutImplied(words).map(({ clauses }) => clauses[0]))
      : Array.from(plain.length > MAX_WORDS_WITH_TYPOS ? [] : waysToShare(plain, typos));
    const sets = ways.map((clauses): Select => (count) =>
      bestForAll(this.#file, [...new Set([...clauses, ...others])], count)
    );
    return (count) => bestOfAny(this.#file, sets, count);
  }

  /** The parts of a result's text that the words match. */
  highlight(text: string, distance: number): SearchResult["matches"] {
    const patterns = Array.from(
      this.#words.values(),
      ({ patterns }) => patterns[Math.min(distance, patterns.length - 1)],
    );
    return highlight(this.#file.folding.trace(text.slice(0, MAX_HIGHLIGHTED)), patterns);
  }

  /** A term with no words has the empty one, which begins every term. */
  #split(term: string): string[] {
    const words = [""];
    for (const character of term) {
      if (!this.#file.folding.isSeparator(character.codePointAt(0)!)) {
        words[words.length - 1] += character;
      } else if (words.at(-1) !== "") words.push("");
    }
    return words.length > 1 && words.at(-1) === "" ? words.slice(0, -1) : words;
  }

  #word(text: string, mayHaveTypos: boolean): Word {
    let word = this.#words.get(text);
    if (word) return word;
    const most = mayHaveTypos && !DIGIT.test(text) ? typosByLength(text) : 0;
    const patterns: Pattern[] = [];
    for (let typos = 0; typos <= most; typos++) {
      patterns.push(new Pattern(text, typos, this.#file.folding));
    }
    word = { text, patterns, clauses: patterns.map((one) => new Clause(this.#file, [one])) };
    this.#words.set(text, word);
    return word;
  }
}

/** Leaves out each word that begins another, since it matches wherever that one does. */
function withoutImplied(words: readonly Word[]): Word[] {
  const sorted = words.toSorted((a, b) => a.text < b.text ? -1 : a.text > b.text ? 1 : 0);
  return sorted.filter(({ text }, i) => !sorted[i + 1]?.text.startsWith(text));
}

/** Each way to give some words just so many typos, as a clause for each word. */
function* waysToShare(words: readonly Word[], typos: number): Generator<Clause[]> {
  if (typos === 0) return yield words.map(({ clauses }) => clauses[0]);
  if (words.length === 0) return;
  for (const [own, clause] of words[0].clauses.slice(0, typos + 1).entries()) {
    for (const rest of waysToShare(words.slice(1), typos - own)) yield [clause, ...rest];
  }
}
