import { isTable } from "../../core/internal.ts";
import { hasSuggestions } from "../../suggest/layout.ts";
import { type Command, JSON_FLAG } from "../command.ts";
import { displayName, isUrl } from "../errors.ts";
import { asDocument, withStore } from "../io/open.ts";
import { factsOf, printField, printSections } from "../print/facts.ts";
import { escapeControls } from "../shell.ts";

export const command: Command = {
  operands: ["FILE"],
  flags: JSON_FLAG,
  run(args, shell) {
    const [path] = args.operands;
    const file = isUrl(path) ? displayName(path) : path;
    return withStore(path, shell, async (opened) => {
      const checksum = `CRC-32 (${opened.isPaged ? "valid in the pages read" : "valid"})`;
      if (isTable(opened.store.info)) {
        const { printTableInfo } = await import("../table/info.ts");
        return await printTableInfo(
          opened,
          { name: file, checksum, asJson: args.has("json") },
          shell,
        );
      }
      const { source, bytes } = await asDocument(opened);
      const facts = factsOf(source.store.info, bytes);
      const isRanked = hasSuggestions(source.store.info);
      const content = isRanked
        ? "suggestions"
        : source.spelling === "flat"
        ? "dictionary"
        : "document";
      if (args.has("json")) {
        return shell.print(escapeControls(JSON.stringify({ file, content, ...facts })));
      }
      const isClassic = facts.format === "classic";
      printField(shell, "File", escapeControls(file));
      printField(shell, "Format", `TRP v${facts.version}`);
      printField(shell, "Keys", facts.keys);
      printField(shell, "Size", `${facts.bytes} bytes`);
      printField(shell, "Checksum", checksum);
      printField(shell, "Trie mode", isClassic ? "bit" : "byte");
      printField(shell, "Value mode", "byte");
      printField(shell, "BPS", facts.bps);
      if (isClassic) { for (const label of ["Suffix", "Compact"]) printField(shell, label, "no"); }
      printField(shell, "Layout", facts.format);
      const dictionary = facts.hasValues ? "keys and values" : "keys only";
      const labels = { dictionary, document: "JSON document", suggestions: "ranked suggestions" };
      printField(shell, "Content", labels[content]);
      shell.print();
      printSections(shell, facts);
    });
  },
};
