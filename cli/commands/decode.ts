import { type Kind, kindOf, KINDS } from "../../convert/kinds.ts";
import { decodeTo } from "../../convert/write/mod.ts";
import { JsonReader } from "../../json/internal.ts";
import type { Args } from "../args.ts";
import { type Command, OUTPUT_FLAG, PRETTY_FLAG } from "../command.ts";
import { inFile, UsageError } from "../errors.ts";
import { openFile } from "../io/open.ts";
import { checkApart, isStandardOutput, writeText } from "../io/output.ts";
import { Progress } from "../io/progress.ts";

/** A smaller file is read whole, so that damage to it shows before any text is written. */
const PAGED_BYTES = 32 << 20;

/** The flags that only some kinds of output have a use for. */
const APPLIES_TO: Readonly<Record<string, readonly string[]>> = {
  pretty: ["json"],
  json: ["json"],
  types: ["jsonl"],
  "no-formula-guard": ["csv", "tsv"],
};

export const command: Command = {
  operands: ["FILE"],
  flags: {
    ...OUTPUT_FLAG,
    to: { value: "KIND", help: `${KINDS.join(", ")}; defaults to json` },
    ...PRETTY_FLAG,
    types: { help: 'With --to jsonl, give every line its "type"' },
    json: { help: "The same as --to json" },
    "no-formula-guard": { help: "With --to csv or tsv, write every cell as it is stored" },
    "max-bytes": { value: "N", help: "Allow this much text to be written" },
  },
  details:
    `Without --to, an output named .csv, .tsv or .jsonl gets that kind. lines gives the keys alone. In csv and tsv, text that a spreadsheet would run as a formula
gets an apostrophe in front, which 'trp encode' takes off again.`,
  async run(args, shell) {
    const [path] = args.operands;
    const output = args.text("output");
    checkApart(output, path);
    const kind = args.choice("to", KINDS) ?? defaultKind(args);
    for (const [flag, kinds] of Object.entries(APPLIES_TO)) {
      if (!args.has(flag) || kinds.includes(kind)) continue;
      throw new UsageError(`Cannot use --${flag} on ${kind}: it needs --to ${kinds.join("|")}`);
    }
    const maxBytes = args.integer("max-bytes");
    using file = await openFile(path, shell, { pagedBytes: PAGED_BYTES });
    const toFile = !isStandardOutput(output);
    const progress = new Progress(shell);
    // On a terminal, a line of progress would get in the way of the text; in a pipe, of a pager.
    const onProgress = toFile
      ? (stage: string, done: number, total: number): void =>
        progress.show(stage, done, total, "values")
      : undefined;
    const options = {
      kind,
      indent: args.has("pretty") ? "  " : "",
      types: args.has("types"),
      formulaGuard: !args.has("no-formula-guard"),
      maxBytes,
      onProgress,
    };
    function* text(): Generator<string> {
      yield* decodeTo(new JsonReader(file.source, undefined), options);
      // As in the C reference, only standard output gets a last line end.
      if (kind === "json" && !toFile) yield "\n";
    }
    await inFile(path, () => writeText(output, text(), shell));
  },
};

/** A name that ends in `.txt` does not choose `lines`, which would drop the values unasked. */
function defaultKind(args: Args): Kind {
  const kind = kindOf(args.text("output") ?? "");
  return !kind || kind === "lines" || args.has("json") || args.has("pretty") ? "json" : kind;
}
