import { ConvertError, ifSo, notice, option } from "../notice.ts";
import { findColumns } from "./columnar.ts";
import { COMMENTED, type Doubt, Doubts, PADDED } from "./doubts.ts";
import { Lookahead, type Window } from "./lookahead.ts";
import type { Reading, TextReading } from "./reader.ts";
import { eachLine, isPadded, type Passage, skipLines } from "./text.ts";

/** How much text a list is judged by. */
const HEAD_LENGTH = 1 << 14;

/** A Hunspell dictionary starts with its number of words, and has affix flags after slashes. */
const HUNSPELL_COUNT = /^\s*\d+\s*$/;
const HUNSPELL_WORD = /^[^\s/\d][^/]*\/[^\s/]+(?:$|\s)/;

const TABBED: Doubt = (place) =>
  ifSo(
    `kept a tab inside a key (${place})`,
    "it is a table",
    option("kind", "tsv"),
    option("kind", "lines"),
  );

/** A key a line. */
export async function read(passages: AsyncIterable<Passage>, reading: Reading): Promise<void> {
  const { options, normalizer, into, warn } = reading;
  const { guessed, trim, comment } = options;
  const doubts = new Doubts();
  const take = (text: string, line: number): void => {
    if (comment === undefined) {
      if (text[0] === "#" && text[1] === " ") doubts.add(COMMENTED, line);
    } else if (comment !== "none" && text.startsWith(comment)) return;
    if (!trim && isPadded(text)) doubts.add(PADDED, line);
    into.add(normalizer.text(text), null, line);
  };
  const takeTabbed = (text: string, line: number): void => {
    if (text.trim().includes("\t")) doubts.add(TABBED, line);
    take(text, line);
  };

  const input = new Lookahead(skipLines(passages, options.skipLines ?? 0));
  try {
    checkList(await input.peek(HEAD_LENGTH), reading);
    for (let passage; (passage = await input.next());) {
      eachLine(passage, guessed && passage.text.includes("\t") ? takeTabbed : take);
    }
  } finally {
    await input.close();
  }
  doubts.report(warn);
}

/** Says so if the first lines are those of some other kind of file. */
function checkList(head: Window, { options, warn }: TextReading): void {
  const lines: string[] = [];
  let first = 0;
  eachLine(head, (text, line) => {
    if (options.comment && options.comment !== "none" && text.startsWith(options.comment)) return;
    first ||= line;
    lines.push(text);
  });
  if (lines.length === 0) return;
  const isCounted = head.isLast && Number(lines[0]) === lines.length - 1 && lines.length > 2 &&
    !lines.slice(1).some((text) => HUNSPELL_COUNT.test(text));
  // The count is often rough, but a sorted list that starts with `0` or `1` has far more lines.
  const mayBeCount = HUNSPELL_COUNT.test(lines[0]) && 2 * Number(lines[0]) >= lines.length - 1;
  if (mayBeCount && (isCounted || lines.some((text) => HUNSPELL_WORD.test(text)))) {
    return warn(
      `line ${first} starts a Hunspell dictionary, whose count and affix flags were kept in the ` +
        "keys; expand its affixes first, as Hunspell's unmunch does",
    );
  }
  if (!options.guessed) return;
  const asList = option("kind", "lines");
  // Spreadsheets save their tables with tabs as `.txt` too.
  if (lines.every((text) => text.trim().includes("\t"))) {
    const wayOut = notice`choose ${option("kind", "tsv")} or ${asList}`;
    throw new ConvertError(
      notice`Cannot read input: from line ${first} on, every line has a tab; ${wayOut}`,
      first,
    );
  }
  if (lines.every((text) => /^\{\s*".*\}\s*$/.test(text))) {
    return warn(
      ifSo(
        `took each line as a key, but line ${first} is JSON`,
        "it is JSON Lines",
        option("kind", "jsonl"),
        asList,
      ),
    );
  }
  const found = findColumns(lines);
  if (!found) return;
  const asTable = notice`${option("kind", "csv")} ${found.options} ${option("header", false)}`;
  warn(
    ifSo(
      `took each line as a key, but from line ${first} on ${found.state}`,
      "it is a table",
      asTable,
      asList,
    ),
  );
}
