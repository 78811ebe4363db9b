// The three foldings behind one interface, which is all that the writer and the reader know of them.

import { FOLDING_1, FOLDING_2 } from "../layout.ts";
import { allForms, type Form, lettersOf, plainForm, type TracedForm } from "./forms.ts";
import * as rule1 from "./rule1.ts";
import * as rule2 from "./rule2.ts";

export interface Folding {
  /** The term under which an item with this text is stored. */
  termOf(text: string): string;
  /** The different terms that a query may mean. The first is its `termOf`. */
  termsOfQuery(query: string): string[];
  /** The forms under which a text or alias is found. The first has its `termOf`. */
  formsOf(text: string): Form[];
  /** The same words, each traced to its place in the text, and with spaces between them. */
  trace(text: string): TracedForm[];
  /** What one character adds to the `termOf` of a text, as far as that can be said of it alone. */
  partOf(character: string): string;
  /** Whether a character of a term lies between words. */
  isSeparator(point: number): boolean;
}

/**
 * Gives what a character beyond ASCII folds to: from a file's fold table, or else by the rule.
 */
export type TableLookup = (character: string, rule: (character: string) => string) => string;

/** Normalizing a run of marks takes the square of its length, so none may be longer than this. */
export const MAX_MARKS = 1 << 12;

const SPACE = 0x20;
const MARKS = /[\p{M}\p{Cf}\uff9e\uff9f]+/gu;
const SIGNS = /[-.']/g;
/** Most queries are like this, and only need to be trimmed and put in lower case. */
const SIMPLE_TEXT = /^[a-zA-Z\d]+(?: [a-zA-Z\d]+)* ?$/;

/** The text with each run of combining marks cut to `MAX_MARKS`. */
export function clipMarks(text: string): string {
  return text.length > MAX_MARKS ? text.replace(MARKS, (run) => run.slice(0, MAX_MARKS)) : text;
}

export function foldingOf(number: number, lookUp: TableLookup): Folding {
  if (number === FOLDING_2) return folding2(remembering(rule2.foldCharacter, lookUp));
  if (number === FOLDING_1) return folding1(remembering(rule1.foldCharacter, lookUp));
  return {
    ...withOneForm(rule1.composeText),
    trace: traceBy((letter) => rule1.isSeparator(letter[0]) ? " " : rule1.composeText(letter)),
    partOf: (character) => character,
    isSeparator: (point) => rule1.isSeparator(String.fromCodePoint(point)),
  };
}

function folding1(fold: (character: string) => string): Folding {
  return {
    ...withOneForm((text) => rule1.foldText(text, fold)),
    trace: traceBy((letter) => foldLetter(letter, fold)),
    partOf: fold,
    isSeparator: (point) => point === SPACE,
  };
}

function folding2(fold: (character: string) => string): Folding {
  const foldOne = (letter: string): string => foldLetter(letter, fold);
  const trace = (text: string): TracedForm[] => allForms(lettersOf(text, foldOne), false);
  const isSimple = (text: string): boolean => text.length <= MAX_MARKS && SIMPLE_TEXT.test(text);
  return {
    termOf: (text) =>
      isSimple(text) ? text.trimEnd().toLowerCase() : plainForm(lettersOf(text, foldOne)).term,
    termsOfQuery: (query) =>
      isSimple(query)
        ? [query.trimEnd().toLowerCase()]
        : [...new Set(allForms(lettersOf(query, foldOne), true).map(({ term }) => term))],
    formsOf: trace,
    trace,
    partOf: (character) => fold(character).replace(SIGNS, " ").replace(rule2.UMLAUT, ""),
    isSeparator: (point) => point === SPACE,
  };
}

function withOneForm(
  termOf: (text: string) => string,
): Pick<Folding, "termOf" | "termsOfQuery" | "formsOf"> {
  return {
    termOf,
    termsOfQuery: (query) => [termOf(query)],
    formsOf(text) {
      const term = termOf(text);
      return [{ term, starts: rule1.laterWords(term) }];
    },
  };
}

/** For the foldings in which only a separator ends a word. */
function traceBy(fold: (letter: string) => string): Folding["trace"] {
  return (text) => {
    const form = plainForm(lettersOf(text, fold));
    return [{ ...form, starts: form.starts.filter((start) => form.term[start - 1] === " ") }];
  };
}

function foldLetter(letter: string, fold: (character: string) => string): string {
  if (letter.length === 1 && letter < "\u0300") return fold(letter);
  // A half-width kana and its voicing mark compose only once they are folded.
  return Array.from(letter.normalize("NFC"), fold).join("").normalize("NFC");
}

/** A rule that asks the table about all but ASCII, and works out each ASCII character once. */
function remembering(
  rule: (character: string) => string,
  lookUp: TableLookup,
): (character: string) => string {
  const ascii = new Array<string>(0x80);
  return (character) => {
    const unit = character.charCodeAt(0);
    return unit < 0x80 ? ascii[unit] ??= rule(character) : lookUp(character, rule);
  };
}
