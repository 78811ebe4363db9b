// Folding 1, on which folding 2 builds, and folding 0. Each turns a text or a query into the term
// that is compared.
//
// These rules are part of the file format, and must never change: a different one needs a new
// number in `layout.ts`.

const SEPARATOR = /[\p{P}\p{Z}\p{Cc}`|\u02b9-\u02bf]/u;
// Invisible characters; the accents that scripts share; and the optional vowels of Hebrew and
// Arabic.
const IGNORED =
  /[\p{Cf}\ufe00-\ufe0f\u{e0100}-\u{e01ef}\u0300-\u036f\u1ab0-\u1aff\u1dc0-\u1dff\u20d0-\u20ff\ufe20-\ufe2f\u0591-\u05c7\u0610-\u061a\u0640\u064b-\u065f\u0670]/u;
/** Letters of their own in Cyrillic alphabets, although Unicode composes them with an accent. */
const OWN_LETTERS = "йїўѓќ";
/** Latin letters that Unicode does not decompose. */
const PLAIN_LETTERS: Readonly<Record<string, string>> = {
  æ: "ae",
  ð: "d",
  ø: "o",
  þ: "th",
  đ: "d",
  ħ: "h",
  ł: "l",
  ŋ: "n",
  œ: "oe",
  ŧ: "t",
  ǝ: "e",
  ə: "e",
};

const NOT_ASCII = /[^\0-\x7f]/;
const EACH_NOT_ASCII = /[^\0-\x7f]/gu;
/** What `SEPARATOR` matches in ASCII. */
const ASCII_SEPARATORS = /[\0-#%-*,-/:;?@[-\]_`{-}\x7f]+/g;

export function isSeparator(character: string): boolean {
  return SEPARATOR.test(character);
}

/** What one character folds to: any text, with a space for each separator. */
export function foldCharacter(character: string): string {
  if (SEPARATOR.test(character)) return " ";
  const lower = character.toLowerCase();
  if (OWN_LETTERS.includes(lower)) return lower;
  let folded = "";
  for (const part of character.normalize("NFKD")) {
    if (SEPARATOR.test(part)) folded += " ";
    else if (!IGNORED.test(part)) {
      // By way of the capital, ß becomes ss, ς becomes σ and ı becomes i.
      folded += PLAIN_LETTERS[part.toLowerCase()] ?? part.toLowerCase().toUpperCase().toLowerCase();
    }
  }
  return folded.normalize("NFC");
}

/** The term of a text. `foldOther` is asked about each character beyond ASCII. */
export function foldText(text: string, foldOther: (character: string) => string): string {
  if (!NOT_ASCII.test(text)) return text.toLowerCase().replace(ASCII_SEPARATORS, " ").trim();
  return text.normalize("NFC")
    .replace(/[A-Z]+/g, (capitals) => capitals.toLowerCase())
    .replace(EACH_NOT_ASCII, foldOther)
    .replace(ASCII_SEPARATORS, " ")
    .trim()
    // A half-width kana and its voicing mark are two characters until now.
    .normalize("NFC");
}

/** The term of a text in a file that does not fold: only composed and decomposed are alike. */
export function composeText(text: string): string {
  return NOT_ASCII.test(text) ? text.normalize("NFC") : text;
}

/** Where the words of a term start, other than at 0. */
export function laterWords(term: string): number[] {
  const starts: number[] = [];
  let isApart = false;
  let at = 0;
  for (const character of term) {
    const separates = isSeparator(character);
    if (isApart && !separates) starts.push(at);
    isApart = separates;
    at += character.length;
  }
  return starts;
}
