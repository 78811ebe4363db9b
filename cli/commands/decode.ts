import { type Kind, kindOf, KINDS } from "../../convert/kinds.ts";
import type { WriteOptions } from "../../convert/options.ts";
import { Cap } from "../../convert/write/cap.ts";
import { decodeTo } from "../../convert/write/mod.ts";
import { jsonArray, jsonLines, tableText } from "../../convert/write/rows.ts";
import { isTable, iterate, run, type Store } from "../../core/internal.ts";
import { JsonReader, readSource } from "../../json/internal.ts";
import { hasSuggestions } from "../../suggest/layout.ts";
import { scanItemJson } from "../../suggest/read/items.ts";
import { TableReader } from "../../table/internal.ts";
import type { Args } from "../args.ts";
import { type Command, OUTPUT_FLAG, PRETTY_FLAG } from "../command.ts";
import { displayName, inFile, UsageError } from "../errors.ts";
import { openLocalStore } from "../io/open.ts";
import { checkApart, isStandardOutput, writeText } from "../io/output.ts";
import { Progress } from "../io/progress.ts";

/** A smaller file is read whole, so that damage to it shows before any text is written. */
const PAGED_BYTES = 32 << 20;

const OUTPUT_KINDS = [...KINDS, "items"] as const;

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
    to: { value: "KIND", help: `${OUTPUT_KINDS.join(", ")}; defaults to json` },
    ...PRETTY_FLAG,
    types: { help: 'With --to jsonl, give every line its "type"' },
    json: { help: "The same as --to json" },
    "no-formula-guard": { help: "With --to csv or tsv, write every cell as it is stored" },
    "max-bytes": { value: "N", help: "Allow this much text to be written" },
  },
  details: `Without --to, an output named .csv, .tsv or .jsonl gets that kind. lines gives the keys
alone. A table gives its rows, with the columns in their order. items gives the items of a file of suggestions, which 'trp encode --suggest' reads back.

In csv and tsv, text that a spreadsheet would run as a formula gets an apostrophe in front, which
'trp encode' takes off again.`,
  async run(args, shell) {
    const [path] = args.operands;
    const output = args.text("output");
    checkApart(output, path);
    const asked = args.choice("to", OUTPUT_KINDS) ?? defaultKind(args);
    for (const [flag, kinds] of Object.entries(APPLIES_TO)) {
      if (!args.has(flag) || kinds.includes(asked)) continue;
      throw new UsageError(`Cannot use --${flag} on ${asked}: it needs --to ${kinds.join("|")}`);
    }
    const toFile = !isStandardOutput(output);
    const progress = new Progress(shell);
    const options: WriteOptions = {
      // Items are written in the form that 'encode' expects of a file of this name.
      kind: asked !== "items" ? asked : kindOf(output ?? "") === "jsonl" ? "jsonl" : "json",
      indent: args.has("pretty") ? "  " : "",
      types: args.has("types"),
      formulaGuard: !args.has("no-formula-guard"),
      maxBytes: args.integer("max-bytes"),
      // On a terminal, a line of progress would get in the way of the text; in a pipe, of a pager.
      onProgress: toFile ? (...done) => progress.show(...done, "values") : undefined,
    };

    function* text(store: Store): Generator<string> {
      yield* asked === "items" ? itemsText(store, options) : contentsText(store, options);
      // As in the C reference, only standard output gets a last line end.
      if (options.kind === "json" && !toFile) yield "\n";
    }
    await inFile(path, async () => {
      using file = await openLocalStore(path, shell, { pagedBytes: PAGED_BYTES });
      await writeText(output, text(file.store), shell);
      if (asked === "items" || !hasSuggestions(file.store.info)) return;
      const state = "these are the entries that serve suggestions";
      shell.note(`trp: ${displayName(path)}: ${state}; --to items gives the items themselves`);
    });
  },
};

/** A name that ends in `.txt` does not choose `lines`, which would drop the values unasked. */
function defaultKind(args: Args): Kind {
  const kind = kindOf(args.text("output") ?? "");
  return !kind || kind === "lines" || args.has("json") || args.has("pretty") ? "json" : kind;
}

function contentsText(store: Store, options: WriteOptions): Iterable<string> {
  if (isTable(store.info)) return tableText(run(TableReader.open(store)), options);
  return decodeTo(new JsonReader(readSource(store), undefined), options);
}

function itemsText(store: Store, { kind, maxBytes }: WriteOptions): Iterable<string> {
  if (!hasSuggestions(store.info)) {
    throw new Error("Cannot use --to items: the file has no suggestions; use --to json or jsonl");
  }
  const items = iterate(scanItemJson(store));
  const pieces = kind === "jsonl" ? jsonLines(items, String) : jsonArray(items, String, "\n");
  return new Cap(store.info.bytes, maxBytes).limit(pieces);
}
