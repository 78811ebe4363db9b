import { TriePackError } from "../../bitstream/error.ts";
import { HEADER_BYTES, isTable, openStore } from "../../core/internal.ts";
import { readRange } from "../../fs/disk.ts";
import { FilePages } from "../../fs/pages.ts";
import { type Command, JSON_FLAG } from "../command.ts";
import { inFile } from "../errors.ts";
import { isStandardInput, openInput, readInput, readWhole } from "../io/input.ts";
import { formatOf, SIGNATURE_BYTES } from "../io/signature.ts";
import { type Facts, factsOf, printField, printSections } from "../print/facts.ts";
import { hexOf } from "../print/hex.ts";
import { escapeControls, type Shell } from "../shell.ts";

const ROW_BYTES = 16;

export const command: Command = {
  operands: ["FILE"],
  flags: JSON_FLAG,
  details: "A damaged file is shown as far as it can be read; 'trp validate' judges it.",
  async run(args, shell) {
    const [path] = args.operands;
    const { start, facts } = await inFile(path, () => examine(path, shell));
    const header = start.subarray(0, HEADER_BYTES);
    if (args.has("json")) return shell.print(JSON.stringify({ header: hexOf(header), ...facts }));

    printHeader(shell, header);
    if ("error" in facts) {
      shell.print(`\n${shell.paint("bold", "Note:")} Could not parse structure: ${facts.error}`);
    } else printStructure(shell, facts);
  },
};

interface Findings {
  readonly start: Uint8Array;
  readonly facts: Facts | { error: string };
}

/** Of a dense file on disk, only the head is read. */
async function examine(path: string, shell: Shell): Promise<Findings> {
  using file = isStandardInput(path) ? undefined : openInput(path);
  const start = file?.size
    ? readRange(file, 0, SIGNATURE_BYTES)
    : await (file ? readWhole(file) : readInput(path, shell));
  try {
    if (formatOf(start) === "dense" && file?.size) {
      return { start, facts: factsOf(new FilePages(file).container.info, undefined) };
    }
    const bytes = file?.size ? await readWhole(file) : start;
    return { start, facts: factsOf(openStore(bytes).info, bytes) };
  } catch (error) {
    if (error instanceof TriePackError) return { start, facts: { error: error.message } };
    throw error;
  }
}

function printHeader(shell: Shell, header: Uint8Array): void {
  shell.print(shell.paint("bold", `── Header (${header.length} bytes) ──`));
  for (let at = 0; at === 0 || at < header.length; at += ROW_BYTES) {
    shell.print(hexOf(header.subarray(at, at + ROW_BYTES)).replace(/../g, "$& "));
  }
  if (header.length < 4) return;
  const magic = String.fromCharCode(...header.subarray(0, 4)).replaceAll("\0", "\\0");
  shell.print(`\n${shell.paint("bold", "Magic:")} ${escapeControls(magic)}`);
}

function printStructure(shell: Shell, facts: Facts): void {
  shell.print(`\n${shell.paint("bold", "── Structure ──")}`);
  printField(shell, "Version", facts.version);
  // The trie of a table holds the entries of its key and indexes. 'trp info' has its rows.
  if (isTable(facts)) printField(shell, "Content", "table");
  printField(shell, isTable(facts) ? "Index keys" : "Keys", facts.keys);
  printField(shell, "BPS", facts.bps);
  printField(shell, "Trie mode", facts.format === "classic" ? "bit" : "byte");
  printField(shell, "Value mode", "byte");
  printField(shell, "Checksum", "CRC-32");
  printField(shell, "Has values", facts.hasValues ? "yes" : "no");
  printField(shell, "Total", `${facts.bytes} bytes`);
  shell.print();
  printSections(shell, facts);
}
