import type { Warn } from "../../convert/notice.ts";
import { buildInput } from "../../convert/read/mod.ts";
import { type Command, formatFlag, OUTPUT_FLAG } from "../command.ts";
import { displayName, inFile } from "../errors.ts";
import { INPUT_FLAGS, readOptions } from "../input_flags.ts";
import { Destination } from "../io/destination.ts";
import { streamInput } from "../io/input.ts";
import { checkApart } from "../io/output.ts";
import { withFlags } from "../option_flags.ts";
import { encodeSuggestInput, SUGGEST_FLAGS, suggestOptions } from "../suggest/mod.ts";
import { WORKSPACE_FLAGS } from "../workspace.ts";

/** Past this size, a file that is classic only by default is worth a word about the others. */
const HINT_BYTES = 100_000;
const FORMAT_HINT =
  "Hint: this is the classic format; --format dense, or --table for rows, is far smaller.";

export const command: Command = {
  operands: ["INPUT"],
  flags: {
    ...OUTPUT_FLAG,
    ...formatFlag("classic (the default), or dense: smaller, and of any size"),
    ...INPUT_FLAGS,
    ...SUGGEST_FLAGS,
    ...WORKSPACE_FLAGS,
  },
  details: `With --table, every row of CSV, TSV, JSON Lines or a JSON array is kept, and cells are
typed by their column. --key names a column whose values are all different.

  trp encode cities.csv --table --index country,-population -o cities.trp

Otherwise the file has a value for each key, and of repeated keys the last wins. In CSV and TSV, the
first row is the header and the first column the key. Two columns give a plain dictionary, and more
a JSON record a key. With --key, so do the records of JSON Lines or of a JSON array.

  trp encode data.json --format dense -o data.trp

With --suggest, each line, row or record is an item for 'trp suggest', and texts
may repeat. --key names its text, and the other fields become its data. Aliases
in one cell are split at |. A JSON object of numbers gives texts and weights.`,
  async run(args, shell) {
    const [path] = args.operands;
    const input = readOptions(path, args);
    const suggest = suggestOptions(args, input);
    checkApart(args.text("output"), path);
    using destination = new Destination(args, shell);
    const { format = "classic", progress, workspace } = destination;
    const warn: Warn = (message) => shell.note(`trp: ${displayName(path)}: ${withFlags(message)}`);

    const chunks = streamInput(path, shell, (...read) => progress.show("Reading", ...read));
    if (suggest) {
      const report = (done: number): void => progress.show("Encoding", done, 1);
      const bytes = await inFile(
        path,
        () => encodeSuggestInput(chunks, input, suggest, warn, report),
      );
      return await destination.save({ length: bytes.length, chunks: () => [bytes] });
    }
    const build = { format, keepOrder: args.has("keep-order"), workspace };
    const { file } = await inFile(path, () => buildInput(chunks, input, build, warn));
    await destination.save(file);
    const isByDefault = destination.format === undefined && !input.table;
    if (isByDefault && file.length > HINT_BYTES) shell.note(FORMAT_HINT);
  },
};
