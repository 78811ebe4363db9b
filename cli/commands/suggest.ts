import { type Match, matchJson } from "../../suggest/handle.ts";
import { openAhead } from "../../suggest/read/open_ahead.ts";
import { search } from "../../suggest/read/search.ts";
import type { Command } from "../command.ts";
import { UsageError } from "../errors.ts";
import { withFile } from "../io/open.ts";
import { columns } from "../print/values.ts";
import { escapeControls, type Shell } from "../shell.ts";

/** Texts are padded to the longest, but one very long text must not push all the rest aside. */
const MAX_TEXT_WIDTH = 40;

export const command: Command = {
  operands: ["FILE", "QUERY"],
  flags: {
    correct: { help: "Compare whole texts, as a spelling checker does" },
    search: { help: "Match the words of the query in any order" },
    typos: { value: "N", help: "auto, 0, 1 or 2; defaults to auto, or with --correct 2" },
    limit: { value: "N", help: "Stop after this many; defaults to 10" },
    json: { help: 'Print one {"text":…,"weight":…,"data":…,"distance":…} a line' },
  },
  details: `FILE is one from 'trp encode --suggest', or its URL. The best match comes first: fewer
typos, then a text that equals the query, then higher weight. With --search, --json adds
"matches": the ranges of the text that matched, in UTF-16 units.`,
  run(args, shell) {
    const [path, query] = args.operands;
    if (args.has("correct") && args.has("search")) {
      throw new UsageError("Cannot use --correct with --search: choose one of them");
    }
    const kind = args.has("correct") ? "correct" : args.has("search") ? "search" : "suggest";
    const choice = args.choice("typos", ["auto", "0", "1", "2"]);
    const typos = choice === undefined || choice === "auto" ? choice : Number(choice) as 0 | 1 | 2;
    const options = { typos, limit: args.integer("limit") };
    return withFile(path, shell, async ({ source, run }) => {
      const file = await run(openAhead(source.store));
      const matches = await run(search(file, kind, query, options).task);
      if (matches.length === 0 && options.limit !== 0) {
        shell.note(`trp: nothing matches '${query}'`);
      }
      if (!args.has("json")) return printColumns(shell, matches);
      for (const match of matches) shell.print(escapeControls(matchJson(match)));
    });
  },
};

function printColumns(shell: Shell, matches: readonly Match[]): void {
  const texts = matches.map(({ text }) => escapeControls(text));
  const widths = texts.map((text) => columns(text, shell));
  const textWidth = widths.reduce((most, width) => Math.max(most, width), 0);
  const weightWidth = matches.reduce((most, { weight }) => Math.max(most, `${weight}`.length), 0);
  matches.forEach(({ weight, json, distance }, i) => {
    const padding = Math.max(0, Math.min(textWidth, MAX_TEXT_WIDTH) - widths[i]);
    const cells = [
      texts[i] + " ".repeat(padding),
      shell.paint("cyan", `${weight}`.padStart(weightWidth)),
    ];
    if (json !== undefined) cells.push(escapeControls(json));
    if (distance > 0) cells.push(shell.paint("dim", `(distance ${distance})`));
    shell.print(cells.join("  "));
  });
}
