import { run } from "../../core/task.ts";
import { textAt } from "../../json/lookup.ts";
import { Budget } from "../../json/read/budget.ts";
import { JsonReader } from "../../json/reader.ts";
import { type Command, MAX_BYTES_FLAG, OUTPUT_FLAG, PRETTY_FLAG } from "../command.ts";
import { inFile, UsageError } from "../errors.ts";
import { loadFile } from "../io/open.ts";
import { isStandardOutput, writeText } from "../io/output.ts";
import { KINDS } from "../kinds.ts";
import { jsonLines, plainLines } from "../writers/lines.ts";
import { tableRows } from "../writers/table.ts";

/** Lines take no memory, so their default cap is far above that of a document. */
const LEAST_LINES_CAP = 2 ** 30;
const LINES_CAP_PER_FILE_BYTE = 1000;

export const command: Command = {
  operands: ["FILE"],
  flags: {
    ...OUTPUT_FLAG,
    to: { value: "KIND", help: `${KINDS.join(", ")}; json unless told` },
    ...PRETTY_FLAG,
    types: { help: 'With --to jsonl, give every line its "type"' },
    json: { help: "The same as --to json" },
    ...MAX_BYTES_FLAG,
  },
  details:
    `lines gives the keys alone. In csv and tsv, text that a spreadsheet would run as a formula
gets an apostrophe in front, which 'trp encode' takes off again.`,
  async run(args, shell) {
    const [path] = args.operands;
    const output = args.text("output");
    const kind = args.choice("to", KINDS) ?? "json";
    for (const [flag, needs] of [["pretty", "json"], ["json", "json"], ["types", "jsonl"]]) {
      if (!args.has(flag) || kind === needs) continue;
      throw new UsageError(`Cannot use --${flag} on ${kind}: it needs --to ${needs}`);
    }
    const maxBytes = args.integer("max-bytes");
    const reader = new JsonReader((await loadFile(path, shell)).source, maxBytes);
    await inFile(path, () => {
      if (kind === "json") {
        const { json } = run(textAt(reader, [], { indent: args.has("pretty") ? 2 : 0 }))!;
        // As in the C reference, only standard output gets a last line end.
        return writeText(output, [json, isStandardOutput(output) ? "\n" : ""], shell);
      }
      const lines = kind === "jsonl"
        ? jsonLines(reader, args.has("types"))
        : kind === "lines"
        ? plainLines(reader)
        : tableRows(reader, kind === "csv" ? "," : "\t");
      return writeText(output, capped(lines, reader), shell);
    });
  },
};

/** A small file can describe more lines than a disk holds. */
function* capped(lines: Iterable<string>, { source, maxBytes }: JsonReader): Generator<string> {
  const cap = Math.max(LEAST_LINES_CAP, source.store.info.bytes * LINES_CAP_PER_FILE_BYTE);
  const budget = new Budget(source, maxBytes ?? cap);
  for (const line of lines) {
    budget.spend(maxBytes === undefined ? line.length : new TextEncoder().encode(line).length);
    yield line;
  }
}
