// The rules of folding ask the engine about Unicode, and engines know different versions of that.
// So a file holds what the rule gave for its own characters, and a reader looks there first.

/** Every engine folds these alike, and a Korean file would list thousands of them. */
const HANGUL_SYLLABLE = /[\uac00-\ud7a3]/;

/** A first line of the characters that fold to themselves, then a line for each other. */
export function formatFoldTable(table: ReadonlyMap<string, string>): string {
  const lines = [""];
  const characters = [...table.keys()].filter((character) => !HANGUL_SYLLABLE.test(character))
    .sort((a, b) => a.codePointAt(0)! - b.codePointAt(0)!);
  for (const character of characters) {
    if (table.get(character) === character) lines[0] += character;
    else lines.push(character + table.get(character));
  }
  return lines.join("\n");
}

export function parseFoldTable(text: string): Map<string, string> {
  const table = new Map<string, string>();
  const [same, ...lines] = text.split("\n");
  for (const character of same) table.set(character, character);
  for (const line of lines) {
    const [character = ""] = line;
    table.set(character, line.slice(character.length));
  }
  return table;
}
