import { TriePackError } from "../../bitstream/error.ts";
import { HEADER_BYTES } from "../../core/classic/layout.ts";
import { openStore } from "../../core/open.ts";
import { type Command, JSON_FLAG } from "../command.ts";
import { readInput } from "../io/input.ts";
import { type Facts, factsOf, printField, printSections } from "../print/facts.ts";
import { escapeControls, type Shell } from "../shell.ts";

const ROW_BYTES = 16;

export const command: Command = {
  operands: ["FILE"],
  flags: JSON_FLAG,
  details: "A damaged file is shown as far as it can be read; 'trp validate' judges it.",
  async run(args, shell) {
    const bytes = await readInput(args.operands[0], shell);
    const header = bytes.subarray(0, HEADER_BYTES);
    const facts = examine(bytes);
    if (args.has("json")) return shell.print(JSON.stringify({ header: header.toHex(), ...facts }));

    printHeader(shell, header);
    if ("error" in facts) {
      shell.print(`\n${shell.paint("bold", "Note:")} Could not parse structure: ${facts.error}`);
    } else printStructure(shell, facts);
  },
};

function examine(bytes: Uint8Array): Facts | { error: string } {
  try {
    return factsOf(openStore(bytes).info, bytes);
  } catch (error) {
    if (error instanceof TriePackError) return { error: error.message };
    throw error;
  }
}

function printHeader(shell: Shell, header: Uint8Array): void {
  shell.print(shell.paint("bold", `── Header (${header.length} bytes) ──`));
  for (let at = 0; at === 0 || at < header.length; at += ROW_BYTES) {
    shell.print(header.subarray(at, at + ROW_BYTES).toHex().replace(/../g, "$& "));
  }
  if (header.length < 4) return;
  const magic = String.fromCharCode(...header.subarray(0, 4)).replaceAll("\0", "\\0");
  shell.print(`\n${shell.paint("bold", "Magic:")} ${escapeControls(magic)}`);
}

function printStructure(shell: Shell, facts: Facts): void {
  shell.print(`\n${shell.paint("bold", "── Structure ──")}`);
  printField(shell, "Version", facts.version);
  printField(shell, "Keys", facts.keys);
  printField(shell, "BPS", facts.bps);
  printField(shell, "Trie mode", facts.format === "classic" ? "bit" : "byte");
  printField(shell, "Value mode", "byte");
  printField(shell, "Checksum", "CRC-32");
  printField(shell, "Has values", facts.hasValues ? "yes" : "no");
  printField(shell, "Total", `${facts.bytes} bytes`);
  shell.print();
  printSections(shell, facts);
}
