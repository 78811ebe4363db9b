// What folding 2 makes of one character. It is folding 1 with more letters made alike, and with
// signs in the places where a text can be typed in more than one way; `forms.ts` resolves those.
//
// This rule is part of the file format, and must never change.

import { foldCharacter as foldByRule1 } from "./rule1.ts";

// The signs. Folding 1 turns all punctuation into spaces, so a sign can mean nothing else.
export const HYPHEN = "-";
export const DOT = ".";
/** An ampersand becomes this too. */
export const APOSTROPHE = "'";
/** Follows the a, o or u of an umlaut, and stands for the e that may be typed there. */
export const UMLAUT = ":";

/** U+200C is the half space of Persian, which is also typed as a space or not at all. */
const HYPHENS = /[-\u058a\u05be\u200c\u2010-\u2013\ufe63\uff0d]/;
const DOTS = /[.\u00b7\u30fb\uff0e\uff65]/;
const APOSTROPHES = /['`&\u00b4\u02b9-\u02bf\u05f3\u05f4\u2018\u2019\u2032\uff06\uff07]/;
const DIGIT = /\p{Nd}/u;

const KATAKANA = /[\u30a1-\u30f6\u30fd]/;
const KATAKANA_AFTER_HIRAGANA = 0x60;

/** Letters that Arabic, Persian and Urdu keyboards type differently, and the Arabic one of each. */
const ARABIC_LETTERS: Readonly<Record<string, string>> = {
  "\u0671": "\u0627", // alef wasla: alef
  "\u06a9": "\u0643", // keheh: kaf
  "\u0649": "\u064a", // alef maksura: yeh
  "\u06cc": "\u064a", // Farsi yeh
  "\u06d2": "\u064a", // yeh barree
  "\u0629": "\u0647", // teh marbuta: heh
  "\u06be": "\u0647", // heh doachashmee
  "\u06c1": "\u0647", // heh goal
  "\u06c3": "\u0647", // teh marbuta goal
  "\u06d5": "\u0647", // ae
};

/**
 * The keys that type each Korean letter, for runs of letters from some code point on. A consonant
 * has the same keys at either end of a syllable, since it moves to the next one as a vowel is typed.
 */
const KOREAN_KEYS: readonly (readonly [first: number, keys: string])[] = [
  [0x1100, "ㄱ ㄲ ㄴ ㄷ ㄸ ㄹ ㅁ ㅂ ㅃ ㅅ ㅆ ㅇ ㅈ ㅉ ㅊ ㅋ ㅌ ㅍ ㅎ"],
  [0x111a, "ㄹㅎ"],
  [0x1121, "ㅂㅅ"],
  [0x1161, "ㅏ ㅐ ㅑ ㅒ ㅓ ㅔ ㅕ ㅖ ㅗ ㅗㅏ ㅗㅐ ㅗㅣ ㅛ ㅜ ㅜㅓ ㅜㅔ ㅜㅣ ㅠ ㅡ ㅡㅣ ㅣ"],
  [0x11a8, "ㄱ ㄲ ㄱㅅ ㄴ ㄴㅈ ㄴㅎ ㄷ ㄹ ㄹㄱ ㄹㅁ ㄹㅂ ㄹㅅ ㄹㅌ ㄹㅍ ㄹㅎ"],
  [0x11b7, "ㅁ ㅂ ㅂㅅ ㅅ ㅆ ㅇ ㅈ ㅊ ㅋ ㅌ ㅍ ㅎ"],
];

let koreanKeys: Map<number, string> | undefined;

/** What one character folds to: any text, with signs, and with a space for each separator. */
export function foldCharacter(character: string): string {
  if (HYPHENS.test(character)) return HYPHEN;
  if (DOTS.test(character)) return DOT;
  if (APOSTROPHES.test(character)) return APOSTROPHE;
  const folded = foldByRule1(character);
  if ("äöüÄÖÜ".includes(character)) return folded + UMLAUT;
  return Array.from(folded.normalize("NFD"), foldPart).join("").normalize("NFC");
}

function foldPart(part: string): string {
  const point = part.codePointAt(0)!;
  if (DIGIT.test(part)) return String(digitValue(point));
  if (KATAKANA.test(part)) return String.fromCodePoint(point - KATAKANA_AFTER_HIRAGANA);
  koreanKeys ??= new Map(
    KOREAN_KEYS.flatMap(([first, keys]) => keys.split(" ").map((key, i) => [first + i, key])),
  );
  return koreanKeys.get(point) ?? ARABIC_LETTERS[part] ?? part;
}

/** Unicode keeps the digits of a script together, from 0 to 9. One set may follow another. */
function digitValue(point: number): number {
  let first = point;
  while (DIGIT.test(String.fromCodePoint(first - 1))) first--;
  return (point - first) % 10;
}
