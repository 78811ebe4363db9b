import { run } from "../../core/task.ts";
import { textAt } from "../../json/read/lookup.ts";
import { JsonReader } from "../../json/read/reader.ts";
import type { Args } from "../args.ts";
import { type Command, MAX_BYTES_FLAG, OUTPUT_FLAG, PRETTY_FLAG } from "../command.ts";
import { inFile, UsageError } from "../errors.ts";
import { loadFile } from "../io/open.ts";
import { checkApart, isStandardOutput, writeText } from "../io/output.ts";
import { Progress } from "../io/progress.ts";
import { type Kind, kindOf, KINDS } from "../../convert/kinds.ts";
import { flatObject, jsonLines, plainLines } from "../../convert/write/lines.ts";
import { tableRows } from "../../convert/write/table.ts";

/** Text that is written as it is read takes no memory, so its default cap is far above that of a document. */
const LEAST_CAP = 2 ** 30;
const CAP_PER_FILE_BYTE = 1000;

export const command: Command = {
  operands: ["FILE"],
  flags: {
    ...OUTPUT_FLAG,
    to: { value: "KIND", help: `${KINDS.join(", ")}; by -o's extension (not .txt), else json` },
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
    checkApart(output, path);
    const kind = args.choice("to", KINDS) ?? defaultKind(args);
    for (const [flag, needs] of [["pretty", "json"], ["json", "json"], ["types", "jsonl"]]) {
      if (!args.has(flag) || kind === needs) continue;
      throw new UsageError(`Cannot use --${flag} on ${kind}: it needs --to ${needs}`);
    }
    const maxBytes = args.integer("max-bytes");
    const reader = new JsonReader((await loadFile(path, shell)).source, maxBytes);
    const toFile = !isStandardOutput(output);
    // On standard output, a line of progress would get in the way of the text, or of a pager.
    const progress = toFile ? new Progress(shell) : undefined;
    function* text(): Generator<string> {
      const indent = args.has("pretty") ? "  " : "";
      if (kind === "json" && !reader.plain) yield run(textAt(reader, [], { indent }))!.json;
      else yield* capped(piecesOf(reader, kind, indent, args.has("types")), reader, progress);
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

function piecesOf(
  reader: JsonReader,
  kind: Kind,
  indent: string,
  types: boolean,
): Iterable<string> {
  if (kind === "json") return flatObject(reader, indent);
  if (kind === "jsonl") return jsonLines(reader, types);
  if (kind === "lines") return plainLines(reader);
  return tableRows(reader, kind === "csv" ? "," : "\t");
}

/** A small file can describe more text than a disk holds. */
function* capped(
  pieces: Iterable<string>,
  { source, maxBytes }: JsonReader,
  progress: Progress | undefined,
): Generator<string> {
  const cap = maxBytes ?? Math.max(LEAST_CAP, source.store.info.bytes * CAP_PER_FILE_BYTE);
  const encoder = new TextEncoder();
  let bytes = 0;
  for (const piece of pieces) {
    bytes += maxBytes === undefined ? piece.length : encoder.encode(piece).length;
    if (bytes > cap) {
      throw new Error(`Cannot decode file: it takes more than ${cap} bytes; raise --max-bytes`);
    }
    progress?.show("Decoding", bytes, undefined);
    yield piece;
  }
}
