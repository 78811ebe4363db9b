import type { Reader } from "./reader.ts";
import { eachLine } from "./text.ts";

/** A key a line. */
export const read: Reader = async (passages, { options, normalizer, into }) => {
  let lines = 0;
  let tabbed = 0;
  for await (const passage of passages) {
    eachLine(passage, (text, line) => {
      if (lines++ === tabbed && text.trim().includes("\t")) tabbed++;
      into.add(normalizer.text(text, line), null, line);
    });
  }
  // Spreadsheets save their tables with tabs as `.txt` too.
  if (options.guessed && lines > 0 && tabbed === lines) {
    throw new Error("Cannot read input: every line has a tab; choose --from tsv or --from lines");
  }
};
