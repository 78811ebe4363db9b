// The forms of a text: the terms that it may be typed as, and where their words start.
//
// A text is cut into letters, each letter is folded once, and then each style of typing resolves
// the signs of `rule2.ts` in its own way. The first style leaves nothing out, and gives the term
// under which an item is stored.

import { APOSTROPHE, DOT, HYPHEN, UMLAUT } from "./rule2.ts";

export interface Form {
  readonly term: string;
  /** Where the words of the term start, other than at 0. */
  readonly starts: readonly number[];
}

export interface TracedForm extends Form {
  /** For each UTF-16 unit of the term, the letter that it came from. */
  readonly sources: readonly Letter[];
}

/** A character of a text, with the marks that follow it. */
export interface Letter {
  /** Where it lies in the text. */
  readonly start: number;
  readonly end: number;
  readonly folded: string;
  readonly kind: Kind;
}

/** What a letter means for the start of a word. A picture is an emoji, or a sign such as ®. */
type Kind = "small" | "capital" | "unspaced" | "picture" | "symbol" | "other";

interface Style {
  /** The signs that are left out inside a word. Any other becomes a space. */
  readonly omitted: string;
  readonly spellsUmlauts: boolean;
  readonly omitsPictures: boolean;
}

const PLAIN: Style = { omitted: "", spellsUmlauts: false, omitsPictures: false };
const OMISSIONS = [APOSTROPHE + DOT, APOSTROPHE + DOT + HYPHEN];

/** Normalizing a run of marks takes the square of its length, so a letter has at most 30. */
const LETTER = /[^][\p{M}\u1160-\u11ff\uff9e\uff9f]{0,30}/uy;
const FIRST_MARK = 0x300;

const SMALL = /^\p{Ll}/u;
const CAPITAL = /^[\p{Lu}\p{Lt}]/u;
const PICTURE = /^[\p{So}\u{1f000}-\u{1faff}]/u;
const SYMBOL = /^\p{S}/u;
/** Thai, Lao, Tibetan, Myanmar, Khmer, Tai, Balinese, Javanese, Yi, kana, Bopomofo and Han. */
const UNSPACED =
  /^[\u0e00-\u109f\u1780-\u17ff\u1950-\u19df\u1a20-\u1aaf\u1b00-\u1b7f\u2e80-\u2fdf\u3005-\u3007\u3040-\u312f\u31a0-\u31ff\u3400-\u4dbf\u4e00-\ua4cf\ua980-\ua9ff\uaa60-\uaadf\uf900-\ufaff\u{20000}-\u{3ffff}]/u;

/** Cuts a text into letters, and leaves out those that fold to nothing. */
export function lettersOf(text: string, fold: (letter: string) => string): Letter[] {
  const letters: Letter[] = [];
  for (let start = 0, end; start < text.length; start = end) {
    end = letterEnd(text, start);
    const letter = text.slice(start, end);
    const folded = fold(letter);
    if (folded !== "") letters.push({ start, end, folded, kind: kindOf(letter, folded) });
  }
  return letters;
}

function letterEnd(text: string, start: number): number {
  const next = start + 1;
  if (next === text.length || text.charCodeAt(next) < FIRST_MARK) return next;
  LETTER.lastIndex = start;
  LETTER.test(text);
  return LETTER.lastIndex;
}

function kindOf(letter: string, folded: string): Kind {
  if (SMALL.test(letter)) return "small";
  if (CAPITAL.test(letter)) return "capital";
  if (UNSPACED.test(folded)) return "unspaced";
  if (PICTURE.test(letter)) return "picture";
  return SYMBOL.test(folded) ? "symbol" : "other";
}

/** The form that leaves nothing out. */
export function plainForm(letters: readonly Letter[]): TracedForm {
  return formOf(letters, PLAIN);
}

/**
 * A form for each style that the letters give a reason for, the plain one first. Two may be equal.
 * A picture in a query is meant, so only those of a text may be left out.
 */
export function allForms(letters: readonly Letter[], isQuery: boolean): TracedForm[] {
  let [hasJoiner, hasUmlaut, hasPicture] = [false, false, false];
  for (const { folded, kind } of letters) {
    hasJoiner ||= isJoiner(folded[0]);
    hasUmlaut ||= folded[1] === UMLAUT;
    hasPicture ||= kind === "picture" && !isQuery;
  }
  let styles = [PLAIN];
  const vary = (changes: Partial<Style>[]): void => {
    styles = styles.flatMap((style) => [style, ...changes.map((one) => ({ ...style, ...one }))]);
  };
  if (hasJoiner) vary(OMISSIONS.map((omitted) => ({ omitted })));
  if (hasUmlaut) vary([{ spellsUmlauts: true }]);
  if (hasPicture) vary([{ omitsPictures: true }]);
  // A text of pictures alone must not equal the empty query.
  return styles.map((style) => formOf(letters, style)).filter(({ term }, i) => i === 0 || term);
}

function formOf(letters: readonly Letter[], style: Style): TracedForm {
  let term = "";
  const starts: number[] = [];
  const sources: Letter[] = [];
  /** The spaces and signs since the last unit of the term, which is `last`. */
  let gap = "";
  let last = "";
  for (let i = 0; i < letters.length; i++) {
    const letter = letters[i];
    const folded = style.omitsPictures && letter.kind === "picture" ? " " : letter.folded;
    for (let at = 0; at < folded.length; at++) {
      const unit = folded[at];
      if (unit === " " || isJoiner(unit)) gap += unit;
      else if (unit !== UMLAUT || style.spellsUmlauts) {
        if (last !== "") {
          if (gap !== "" && !isOmitted(gap, last, unit, style)) {
            term += " ";
            sources.push(letter);
          }
          if (gap !== "" || at === 0 && startsWord(letters, i)) starts.push(term.length);
        }
        term += last = unit === UMLAUT ? "e" : unit;
        sources.push(letter);
        gap = "";
      }
    }
  }
  return { term, starts, sources };
}

function isJoiner(unit: string): boolean {
  return unit === HYPHEN || unit === APOSTROPHE || unit === DOT;
}

function isOmitted(gap: string, before: string, after: string, { omitted }: Style): boolean {
  // A decimal point is no part of a word: 1.5 is not 15.
  if (gap === DOT && /\d\d/.test(before + after)) return false;
  for (const sign of gap) if (!omitted.includes(sign)) return false;
  return true;
}

/** Whether a word starts at a letter that follows another with no gap between them. */
function startsWord(letters: readonly Letter[], i: number): boolean {
  const { kind } = letters[i];
  const before = letters[i - 1].kind;
  if (kind === "unspaced" || kind === "picture") return true;
  if (before === "unspaced" || before === "picture") return true;
  if (before === "symbol") return kind !== "symbol";
  // Both the H and the R of XMLHttpRequest.
  return kind === "capital" && (before === "small" || letters[i + 1]?.kind === "small");
}
