// Notices that lines which are about to be read whole are rows of a table.

import { excerpt, type Notice, notice, option } from "../notice.ts";

export interface Columnar {
  /** What the lines have in common, and the options that would split them there. */
  readonly state: string;
  readonly options: Notice;
}

const DELIMITERS = ["\t", ",", ";", "|", "^", "\x01", "\x1f"];

/** The share of lines that must fit, which allows for a header or a quoted cell. */
const AGREEMENT = 0.9;

export function findColumns(lines: readonly string[]): Columnar | undefined {
  if (lines.length < 2) return undefined;
  const most = (test: (line: string) => boolean, of: readonly string[] = lines): boolean =>
    of.filter(test).length >= of.length * AGREEMENT;
  for (const mark of DELIMITERS) {
    const width = lines[0].split(mark).length;
    // Prose has a space after its commas.
    const fits = (line: string): boolean =>
      line.split(mark).length === width && !line.includes(`${mark} `);
    if (width > 1 && most(fits)) {
      return { state: `the lines have ${excerpt(mark)}`, options: option("delimiter", mark) };
    }
  }
  // Counts, as in a frequency list or from `uniq -c`. The first line may name them.
  const body = lines.length > 2 ? lines.slice(1) : lines;
  const spaces = option("delimiter", " ");
  if (
    most((line) => /\S +-?\d+(?:\.\d+)?(?:e-?\d+)?$/.test(line), body) && lines[0].includes(" ")
  ) {
    return { state: "the lines end in a space and a number", options: spaces };
  }
  if (most((line) => /^ *\d+ +\S+$/.test(line), body) && lines[0].includes(" ")) {
    const options = notice`${spaces} ${option("trim", true)} ${option("key", 2)}`;
    return { state: "the lines start with a number and a space", options };
  }
  return undefined;
}
