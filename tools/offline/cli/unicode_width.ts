// An adapter, not @std/cli itself: its `unicodeWidth`, for the npm package and for machines that
// cannot reach JSR. It has no table of Unicode's own. It goes by the runtime's character
// properties, and by whole blocks for East Asian width, which regular expressions do not offer.

/**
 * Controls, format characters but for the soft hyphen, marks that sit on a letter, and the vowels
 * and final consonants of decomposed Hangul, which join the syllable that a wide consonant starts.
 */
const NO_WIDTH = /(?!\xad)[\p{Cc}\p{Cf}\p{Mn}\p{Me}\u1160-\u11ff]/u;

/** Emoji, but for the letters of flags, of which two make one picture. */
const EMOJI = /(?!\p{Regional_Indicator})\p{Emoji_Presentation}/u;

const WIDE_RANGES: readonly (readonly [first: number, last: number])[] = [
  [0x1100, 0x115f], // Hangul's leading consonants
  [0x2329, 0x232a], // Angle brackets
  [0x2e80, 0x303e], // Radicals, and CJK punctuation
  [0x3041, 0x3247], // Kana, Bopomofo, and enclosed letters
  [0x3250, 0x4dbf], // Squared words, and rarer ideographs
  [0x4e00, 0xa4cf], // Ideographs, and Yi
  [0xa960, 0xa97f], // More leading consonants
  [0xac00, 0xd7a3], // Hangul syllables
  [0xf900, 0xfaff], // Compatibility ideographs
  [0xfe10, 0xfe19], // Vertical forms
  [0xfe30, 0xfe6f], // Compatibility and small forms
  [0xff01, 0xff60], // Full-width ASCII
  [0xffe0, 0xffe6], // Full-width signs, such as the yen's
  [0x16fe0, 0x1b2ff], // Tangut, Khitan, old kana and Nushu
  [0x1f200, 0x1f265], // Enclosed ideographs
  [0x20000, 0x3fffd], // The planes of ideographs
];

/** The columns that text takes on a terminal. */
export function unicodeWidth(text: string): number {
  let width = 0;
  for (const character of text) {
    if (!NO_WIDTH.test(character)) width += isWide(character) ? 2 : 1;
  }
  return width;
}

function isWide(character: string): boolean {
  const code = character.codePointAt(0)!;
  return WIDE_RANGES.some(([first, last]) => code >= first && code <= last) ||
    EMOJI.test(character);
}
