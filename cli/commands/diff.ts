import { changeLine } from "../../convert/write/changes.ts";
import { diff, type Input } from "../../json/internal_write.ts";
import { type Command, MAX_BYTES_FLAG, OUTPUT_FLAG } from "../command.ts";
import { areTables, asInput, withInputs } from "../io/inputs.ts";
import { checkApart, isStandardOutput, writeText } from "../io/output.ts";
import { Progress } from "../io/progress.ts";
import { type DiffOptions, type Paint, shownChange } from "../print/changes.ts";

export const command: Command = {
  operands: ["OLD", "NEW"],
  flags: {
    json: { help: "Print a line of JSON for each change, as 'trp patch' reads" },
    ...OUTPUT_FLAG,
    ...MAX_BYTES_FLAG,
  },
  details: `Prints the keys that were added (+), changed (~) and removed (-), in order. In a JSON
document those are the top-level members; if it keeps their order, also those that moved (>).
Two tables are compared row by row, and need the same key. The exit code is 0 whether or not
the files differ.`,
  run(args, shell) {
    const output = args.text("output");
    for (const path of args.operands) checkApart(output, path);
    const progress = new Progress(shell);
    const asJson = args.has("json");
    // `writeText` would spell out the codes of colours, so a terminal gets its lines directly.
    const isShown = !asJson && isStandardOutput(output) && shell.isTerminal;
    const paint: Paint = (style, text) => isShown ? shell.paint(style, text) : text;
    const maxBytes = args.integer("max-bytes");
    const options = { asJson, paint, progress };

    return withInputs(args.operands, shell, async (stores) => {
      const lines = areTables(stores)
        ? await (await import("../table/diff.ts")).diffTables(stores, options)
        : diffMembers(stores.map((store) => asInput(store, maxBytes)), options);
      if (!isShown) return await writeText(output, lines, shell);
      for (const line of lines) if (line !== "") shell.write(line);
    });
  },
};

function* diffMembers(
  [older, newer]: readonly Input[],
  { asJson, paint, progress }: DiffOptions,
): Generator<string> {
  for (const change of diff(older, newer)) {
    if (change.kind === "progress") {
      progress.show("Comparing", change.done, change.total);
      yield "";
      continue;
    }
    const line = asJson ? changeLine(change, newer.reader.plain) : shownChange(change, paint);
    yield `${line}\n`;
  }
}
